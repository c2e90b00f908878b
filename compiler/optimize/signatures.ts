// Interprocedural constant propagation and dead argument elimination. A parameter that is always given one constant
// becomes that constant, and a result that is always a parameter handed back (a field of `self` that a method leaves
// alone) is taken from the argument. What is then unused is removed.
//
// Invariant: a signature changes only if every call is in sight, so never that of an export or of a function in the
// table. The search for results that are handed back starts by assuming that all are, and so finds them through
// recursion; it is sound by induction on the depth of a call that returns.
//
// Before:
//   func step(%x: i64, %by: i64) -> i64, i64 {
//     %sum: i64 = i64.add %x, %by
//     br return %sum, %x
//   }
//   func f(%a: i64) -> i64, i64 {
//     %b: i64, %same: i64 = call step %a, 2
//     br return %b, %same
//   }
// After signatures:
//   func step(%x: i64) -> i64 {
//     %sum: i64 = i64.add %x, 2
//     br return %sum
//   }
//   func f(%a: i64) -> i64, i64 {
//     %b: i64 = call step %a
//     br return %b, %a
//   }

import type { IrFunction, IrModule, Value } from "../ir/ir.ts";
import { isConstant, resolved, sameValue } from "../ir/values.ts";
import { jumpsIn } from "../ir/walk.ts";
import { CALL_GRAPH, type CallGraph } from "./analysis/call-graph.ts";
import { removeDeadArguments } from "./dead-code.ts";
import type { PassContext } from "./manager/pass.ts";

export function narrowSignatures(module: IrModule, context: PassContext): boolean {
  const graph = context.get(CALL_GRAPH);
  const returned = findReturnedParameters(module.functions.filter((fn) => !fn.host));
  const changed = new Set<IrFunction>();
  for (const [fn, positions] of returned) {
    for (const [index, position] of positions.entries()) {
      if (position < 0) continue;
      for (const { call, caller } of graph.sitesOf(fn)) {
        call.results[index].replacement = call.args[position];
        changed.add(caller);
      }
    }
  }
  // Callers first, so that a constant travels all the way down.
  for (const fn of module.functions.toReversed()) {
    if (graph.hasKnownArguments(fn) && propagateConstants(fn, graph)) changed.add(fn);
  }
  for (const fn of module.functions) if (changed.has(fn)) context.runOn(fn, "simplify");
  context.prune();
  for (const fn of removeDeadArguments(module, context.get(CALL_GRAPH))) context.noteChange(fn);
  return true;
}

/** Says whether a parameter has become a constant. */
function propagateConstants(fn: IrFunction, graph: CallGraph): boolean {
  for (const [index, param] of fn.params.entries()) {
    const [first, ...rest] = graph
      .sitesOf(fn)
      .map(({ call }) => resolved(call.args[index]))
      .filter((arg) => arg !== param);
    if (first && isConstant(first) && rest.every((arg) => sameValue(arg, first))) param.replacement = first;
  }
  return fn.params.some(({ replacement }) => replacement);
}

/** Optimistic, so that recursion does not hide a result that is only ever handed back. */
const UNDECIDED = -1;
const COMPUTED = -2;

/** For each result of each function, the position of the parameter that it is, or a negative number. */
function findReturnedParameters(functions: readonly IrFunction[]): Map<IrFunction, number[]> {
  const returned = new Map(functions.map((fn) => [fn, fn.exit.values.map(() => UNDECIDED)]));
  const sources = new Map<Value, Value[]>();
  for (const fn of functions) {
    if (fn.exit.values.length === 0) continue;
    for (const [label, jumps] of jumpsIn(fn.body)) {
      for (const [index, value] of label.values.entries())
        sources.set(
          value,
          jumps.map(({ args }) => args[index]),
        );
    }
  }
  const originOf = (fn: IrFunction, result: Value): number => {
    let origin = UNDECIDED;
    const seen = new Set(sources.get(result));
    for (const value of seen) {
      const { definition } = value;
      const through =
        definition?.op === "call" ? returned.get(definition.callee)?.[definition.results.indexOf(value)] : undefined;
      const position = fn.params.indexOf(value);
      if (sources.has(value)) for (const source of sources.get(value) ?? []) seen.add(source);
      else if (definition && through !== undefined && through >= 0) seen.add(definition.args[through]);
      else if (position >= 0 && (origin === UNDECIDED || origin === position)) origin = position;
      else if (through !== UNDECIDED) return COMPUTED;
    }
    return origin;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (const [fn, positions] of returned) {
      for (const [index, known] of positions.entries()) {
        const origin = known === COMPUTED ? known : originOf(fn, fn.exit.values[index]);
        if (origin === known) continue;
        positions[index] = known === UNDECIDED ? origin : COMPUTED;
        changed = true;
      }
    }
  }
  return returned;
}
