import type { Program } from "../check/symbols.ts";
import { type Heap, type IrFunction, type IrModule, newFunction } from "../ir/ir.ts";
import { holdsHandle, type ValueType } from "../ir/memory.ts";
import { promoteLocals } from "../ir/promote.ts";
import { pruneFunctions, rewriteBody } from "../ir/walk.ts";
import { checkForLeaks, run, startModules } from "./entry.ts";
import type { Frame } from "./frame.ts";
import { libraryInstance } from "./functions.ts";
import { type LowerOptions, Unit } from "./unit.ts";

export type { LowerOptions };

/** Translates a checked program into a WASI command. */
export function lowerProgram(program: Program, options: LowerOptions): IrModule {
  const unit = new Unit(program, options);
  const procedure = (name: string, build: (frame: Frame) => void): IrFunction =>
    unit.define(newFunction(name, [], [], { pinned: true }), (frame) => {
      build(frame);
      return [];
    });
  const flush = procedure("flush", (frame) => run(frame, unit.libraryFunction("core/output", "flush")));
  const finish = newFunction("finish", [], []);
  const start = procedure("_start", (frame) => {
    startModules(frame);
    if (program.main) run(frame, program.main);
    frame.code.call(flush, []);
    frame.code.call(finish, []);
  });
  const heap = heapOf(unit);
  unit.drain();
  unit.define(finish, (frame) => {
    if (options.checkHeap) checkForLeaks(frame);
    return [];
  });
  unit.drain();
  const exports = new Map([
    ["_start", start],
    ["mux_flush", flush],
  ]);
  return complete({ functions: [], exports, start, entries: [], heap, shapes: unit.layouts.shapes });
}

function heapOf(unit: Unit): Heap {
  const named = (name: string): IrFunction => libraryInstance(unit, "core/memory", name);
  const heap = { allocate: named("allocate"), free: named("free") };
  return unit.options.checkHeap ? { ...heap, checkAlive: named("check_alive") } : heap;
}

/** Only now is it known which closures, references and `dyn`s can hold a handle. */
function complete(module: IrModule): IrModule {
  const known = new Map<ValueType, boolean>();
  const mustOutlive = (type: ValueType): boolean => {
    const holds = known.get(type) ?? holdsHandle(type);
    known.set(type, holds);
    return holds;
  };
  pruneFunctions(module);
  for (const fn of module.functions) {
    fn.body = rewriteBody(fn.body, (each, out) => {
      if (each.op !== "keep" || !each.forHandle || mustOutlive(each.args[0].type)) out.push(each);
    });
    promoteLocals(fn);
  }
  return module;
}
