import type { Program } from "../check/symbols.ts";
import type { Heap, IrFunction, IrModule } from "../ir/ir.ts";
import { holdsHandle, type ValueType } from "../ir/memory.ts";
import { promoteLocals } from "../ir/promote.ts";
import { pruneFunctions } from "../ir/prune.ts";
import { i32 } from "../ir/values.ts";
import { rewriteBody } from "../ir/walk.ts";
import { cached } from "../support/memo.ts";
import { stdlibInstance } from "./calls/monomorphize.ts";
import { benchesEntry, testsEntry } from "./entries/blocks.ts";
import { commandEntry } from "./entries/command.ts";
import { type EntryPoints, procedure, run } from "./entries/entry.ts";
import { interopEntry } from "./entries/interop.ts";
import { describeExterns } from "./interop/description.ts";
import { type EntryKind, type LowerOptions, Unit } from "./unit.ts";

export type { EntryKind, LowerOptions };

const ENTRY_POINTS: Readonly<Record<EntryKind, (unit: Unit, flush: IrFunction) => EntryPoints>> = {
  command: commandEntry,
  interop: interopEntry,
  tests: testsEntry,
  benches: benchesEntry,
};

export function lowerProgram(program: Program, options: LowerOptions): IrModule {
  const unit = new Unit(program, options);
  const flush = procedure(unit, "flush", (frame) => run(frame, unit.stdlibFunction("core/output", "flush")));
  const { exports, start, entries } = ENTRY_POINTS[options.entry ?? "command"](unit, flush);
  const heap = heapOf(unit);
  unit.drain();
  unit.cycles.settle();
  const all = new Map([...exports, ["mux_flush", flush]]);
  const { boundary, layouts } = unit;
  const externs = boundary.isLibrary || boundary.usedExterns.length === 0 ? undefined : describeExterns(boundary);
  return complete(unit, { functions: [], exports: all, start, entries, heap, shapes: layouts.shapes, externs });
}

function heapOf(unit: Unit): Heap {
  const named = (name: string): IrFunction => stdlibInstance(unit, "core/memory", name);
  const heap = { allocate: named("allocate"), free: named("free") };
  return unit.options.checkHeap ? { ...heap, checkAlive: named("check_alive") } : heap;
}

/** Only now is it known which closures, references and `dyn`s can hold a handle. */
function complete(unit: Unit, module: IrModule): IrModule {
  const known = new Map<ValueType, boolean>();
  const mustOutlive = (type: ValueType): boolean => {
    return cached(known, type, () => holdsHandle(type));
  };
  for (const [answer, types] of unit.handleQuestions) answer.replacement = i32(!types.some(mustOutlive));
  unit.hasStringIndex.replacement ??= i32(false);
  pruneFunctions(module);
  for (const fn of module.functions) {
    fn.body = rewriteBody(fn.body, (each, out) => {
      if (each.op !== "keep" || !each.forHandle || mustOutlive(each.args[0].type)) out.push(each);
    });
    unit.cycles.clearHoles(fn);
    promoteLocals(fn);
    unit.rawLists.mark(fn);
  }
  return module;
}
