import { type IrFunction, newFunction } from "../../ir/ir.ts";
import type { Frame } from "../frame.ts";
import type { Unit } from "../unit.ts";
import { checkForLeaks, type EntryPoints, run, startModules } from "./entry.ts";
import { defineEntries, defineServices, startEntry } from "./javascript.ts";

/** A program: `_start` runs the top-level statements and `main`. */
export function commandEntry(unit: Unit, flush: IrFunction): EntryPoints {
  const { main } = unit.program;
  return commandThatRuns(unit, flush, (frame) => main && run(frame, main));
}

/** A WASI command that does `work` after the top-level statements. */
export function commandThatRuns(unit: Unit, flush: IrFunction, work: (frame: Frame) => void): EntryPoints {
  const finish = newFunction("finish", [], []);
  const start = startEntry(unit, "_start", (frame) => {
    startModules(frame);
    work(frame);
    frame.code.call(flush, []);
    frame.code.call(finish, []);
  });
  const entries = defineEntries(unit);
  const services = defineServices(unit);
  unit.drain();
  unit.define(finish, (frame) => {
    // A task cannot drop the scheduler from under itself.
    if (unit.options.checkHeap && !unit.boundary.startsAsync) checkForLeaks(frame);
    return [];
  });
  return { exports: new Map([["_start", start], ...entries, ...services]), start, entries: [...entries.values()] };
}
