import { type IrFunction, newFunction } from "../../ir/ir.ts";
import type { Frame } from "../frame.ts";
import type { Unit } from "../unit.ts";
import { checkForLeaks, type EntryPoints, procedure, run, startModules } from "./entry.ts";

/** A program: `_start` runs the top-level statements and `main`. */
export function commandEntry(unit: Unit, flush: IrFunction): EntryPoints {
  const { main } = unit.program;
  return commandThatRuns(unit, flush, (frame) => main && run(frame, main));
}

/** A WASI command that does `work` after the top-level statements. */
export function commandThatRuns(unit: Unit, flush: IrFunction, work: (frame: Frame) => void): EntryPoints {
  const finish = newFunction("finish", [], []);
  const start = procedure(unit, "_start", (frame) => {
    startModules(frame);
    work(frame);
    frame.code.call(flush, []);
    frame.code.call(finish, []);
  });
  unit.drain();
  unit.define(finish, (frame) => {
    if (unit.options.checkHeap) checkForLeaks(frame);
    return [];
  });
  return { exports: new Map([["_start", start]]), start, entries: [] };
}
