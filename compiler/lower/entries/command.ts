import { type IrFunction, newFunction } from "../../ir/ir.ts";
import { checkForLeaks, type EntryPoints, procedure, run, startModules } from "../entry.ts";
import type { Unit } from "../unit.ts";

/** A WASI command: `_start` runs the top-level statements and `main`. */
export function commandEntry(unit: Unit, flush: IrFunction): EntryPoints {
  const { program, options } = unit;
  const finish = newFunction("finish", [], []);
  const start = procedure(unit, "_start", (frame) => {
    startModules(frame);
    if (program.main) run(frame, program.main);
    frame.code.call(flush, []);
    frame.code.call(finish, []);
  });
  unit.drain();
  unit.define(finish, (frame) => {
    if (options.checkHeap) checkForLeaks(frame);
    return [];
  });
  return { exports: new Map([["_start", start]]), start, entries: [] };
}
