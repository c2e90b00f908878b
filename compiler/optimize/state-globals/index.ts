// Keeps the state of a recursion in globals. A method of a parser or an interpreter takes every field of `self` and hands
// most of them back, which V8 does through the stack at each call. Here each such field gets a global as its _home_, and
// stays there until it is used or changed: what C does with a pointer to a struct.
//
// Invariant: at a call, a jump or a return, each value that has a home is in it; and a function that takes a parameter
// in a home, but gives no result there, leaves it as it found it. The walk knows which value each home holds. It reads a
// value from there only while that is so, and otherwise uses a copy that was loaded where the value was defined. Calls
// that may write a home, through JavaScript too, make it unknown. A program with threads is left alone.
//
// Before:
//   func walk(%n: i64, %a: i64, %b: i64) -> i64, i64, i64 {
//     %done: i32 = i64.eq %n, 0
//     when %done {
//       br return 0, %a, %b
//     }
//     %m: i64 = i64.sub %n, 1
//     %more: i64 = i64.add %a, 1
//     %r: i64, %c: i64, %d: i64 = call walk %m, %more, %b
//     br return %r, %c, %d
//   }
//   func f(%x: i64) -> i64 {
//     %r: i64, %a: i64, %b: i64 = call walk %x, 1, 2
//     br return %a
//   }
// After state-globals:
//   func walk(%n: i64) -> i64 {
//     %done: i32 = i64.eq %n, 0
//     when %done {
//       br return 0
//     }
//     %m: i64 = i64.sub %n, 1
//     %a: i64 = load [state.0+0]
//     %more: i64 = i64.add %a, 1
//     store [state.0+0] %more
//     %r: i64 = call walk %m
//     br return %r
//   }
//   func f(%x: i64) -> i64 {
//     store [state.0+0] 1
//     store [state.1+0] 2
//     %r: i64 = call walk %x
//     %a: i64 = load [state.0+0]
//     br return %a
//   }

import type { IrFunction, IrModule, Value } from "../../ir/ir.ts";
import { TransitiveClosure } from "../../ir/transitive.ts";
import { forEachInstruction, overwrite } from "../../ir/walk.ts";
import { CALL_GRAPH, targetsOf } from "../analysis/call-graph.ts";
import type { PassContext } from "../manager/pass.ts";
import { chooseHomes } from "./homes.ts";
import { Rewriter } from "./rewriter.ts";

const EVERY_HOME = -1n;

export function keepStateInGlobals(module: IrModule, context: PassContext): boolean {
  if (module.functions.some(({ stackRole }) => stackRole)) return false;
  const graph = context.get(CALL_GRAPH);
  const homes = chooseHomes(module, graph);
  if (homes.of.size === 0) return false;

  const mayBeReentered = module.externs !== undefined || module.entries.length > 0;
  const writes = new TransitiveClosure<IrFunction>((fn) => {
    let bits = fn.host && mayBeReentered ? EVERY_HOME : 0n;
    for (const value of [...fn.params, ...fn.exit.values]) bits |= homes.of.get(value)?.bit ?? 0n;
    const edges = new Set<IrFunction>();
    forEachInstruction(fn.body, (each) => {
      for (const callee of targetsOf(each)) edges.add(callee);
    });
    return { bits, edges: [...edges] };
  });
  const affected = new Set(homes.functions);
  for (const fn of homes.functions) for (const { caller } of graph.sitesOf(fn)) affected.add(caller);
  const written = new Map(module.functions.map((fn) => [fn, writes.bitsOf(fn)]));
  for (const fn of affected) new Rewriter(fn, homes.of, written).run();

  const isPassed = (value: Value): boolean => !homes.of.has(value);
  for (const fn of homes.functions) {
    fn.params = fn.params.filter(isPassed);
    overwrite(fn.exit.values, fn.exit.values.filter(isPassed));
  }
  return true;
}
