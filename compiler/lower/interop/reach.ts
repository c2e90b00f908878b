// Which entries can reach an import, and so which of them return a promise.
//
// Invariant: the answer is no only if no run of the entry calls the import. It is rapid type analysis: a call through a
// function value counts as a call of each closure of that type that the entry can make. A closure that was made in
// another call can come only from a global or through JavaScript, and for the types that can, every closure counts.
import { calleesOf } from "../../ir/callees.ts";
import type { IrFunction, Signature } from "../../ir/ir.ts";
import { functionsUsedBy } from "../../ir/prune.ts";
import { isInCore, stdlibModuleOf } from "../analysis/own-code.ts";
import { mentionsSpawn } from "../analysis/spawning.ts";
import { type Holder, holdingGraph } from "../cycles/anchors.ts";
import type { Unit } from "../unit.ts";
import { isTaskBody } from "./tasks.ts";
import { EXTERN_IMPORTS, LIBRARY_IMPORTS } from "./wire.ts";

type Host = NonNullable<IrFunction["host"]>;

/** The types of the closures that may outlast the call that made them. */
function lastingSignatures(unit: Unit): Set<Signature> {
  const holders = new Set<Holder>(unit.boundary.outgoingTypes().map((type) => unit.layouts.of(type)));
  for (const [{ name, span }, { layout }] of unit.globals) {
    // The core keeps none of the program's closures but the bodies of its threads.
    if (!isInCore(span) || (name === "tasks" && mentionsSpawn(unit.program))) holders.add(layout);
  }
  const heldBy = holdingGraph(unit);
  for (const holder of holders) for (const held of heldBy(holder)) holders.add(held);
  return new Set([...unit.signatures].flatMap(([layout, signature]) => (holders.has(layout) ? [signature] : [])));
}

/** The wire calls only closures of its own, and another call's waiting is no concern of a thread that gives it a turn. */
function isApart(fn: IrFunction): boolean {
  const isWire = fn.span?.file.isStdlib && stdlibModuleOf(fn.span.file) === "core/wire";
  return isWire || fn.isPanic || isTaskBody(fn);
}

/** All that the functions in question may call must have been lowered. */
function reaching(unit: Unit, isWanted: (host: Host) => boolean): (entry: IrFunction) => boolean {
  const lasting = lastingSignatures(unit);
  return (entry) => {
    const reached = new Set([entry]);
    const made = new Set<IrFunction>();
    const called = new Set<Signature>();
    for (const fn of reached) {
      if (fn.host && isWanted(fn.host)) return true;
      if (isApart(fn)) continue;
      for (const used of functionsUsedBy(fn)) {
        made.add(used);
        if (used.signature && called.has(used.signature)) reached.add(used);
      }
      for (const callee of calleesOf(fn)) {
        if (!("members" in callee)) reached.add(callee);
        else if (!called.has(callee)) {
          called.add(callee);
          for (const member of callee.members) if (lasting.has(callee) || made.has(member)) reached.add(member);
        }
      }
    }
    return false;
  };
}

export function reachingExterns(unit: Unit): (entry: IrFunction) => boolean {
  return reaching(unit, ({ module }) => module === EXTERN_IMPORTS);
}

export function reachingAsyncExterns(unit: Unit): (entry: IrFunction) => boolean {
  return reaching(unit, ({ module, name }) => module === LIBRARY_IMPORTS && name === "finish");
}
