// Lends a list to a function that only changes its items, as a search does its board. The caller makes the list unique,
// which it can mostly do once for many calls, and keeps its name, so its length and items are known across the call.
//
// Invariant: the function and those that it lends the list to neither share it nor change its header, and every return
// hands it back. So it stays unique, and the same object. Such a function does write items that its caller holds, and
// `writesLent` tells effects.ts which. As in licm.ts, being unique early costs at most a copy that no one can observe.
//
// Before:
//   func mark(owned %xs: list, %at: i32) -> list {
//     %mine: list = unique %xs
//     store [items+0] %mine, %at, 1
//     br return %mine
//   }
//   func f(owned %xs: list, %at: i32) -> list {
//     %once: list = call mark %xs, %at
//     br return %once
//   }
// After in-place-calls:
//   func mark(%xs: list, %at: i32) -> list {
//     store [items+0] %xs, %at, 1
//     br return %xs
//   }
//   func f(owned %xs: list, %at: i32) -> list {
//     %mine: list = unique %xs
//     %once: list = call mark %mine, %at
//     br return %mine
//   }
import { type Instruction, type IrFunction, type IrModule, instruction, newValue } from "../../ir/ir.ts";
import { rewriteBody } from "../../ir/walk.ts";
import { CALL_GRAPH } from "../analysis/call-graph.ts";
import { EFFECTS } from "../analysis/effects.ts";
import type { PassContext } from "../manager/pass.ts";
import { findLoans, type Loan } from "./loans.ts";

export function lendInPlace(module: IrModule, context: PassContext): boolean {
  // A profile blames each copy on the change that needed it.
  if (context.options.inlineObserver) return false;
  const graph = context.get(CALL_GRAPH);
  const loans = findLoans(module, graph, context.get(EFFECTS));
  const lent = new Set(loans.flatMap(({ names }) => [...names]));
  const before = new Map<Instruction, Instruction[]>();
  const affected = new Set<IrFunction>();
  for (const { fn, position, result } of loans) {
    affected.add(fn);
    for (const { call, caller } of graph.sitesOf(fn)) {
      const list = call.args[position];
      const handedBack = call.results[result];
      // The result stays until `signatures` finds it unused.
      call.results[result] = Object.assign(newValue(handedBack.type), { definition: call });
      if (lent.has(list)) continue;
      const unique = newValue(handedBack.type);
      before.set(call, [...(before.get(call) ?? []), instruction({ op: "unique" }, [list], [unique], call.span)]);
      call.args[position] = handedBack.replacement = unique;
      affected.add(caller);
    }
  }
  for (const loan of loans) rename(loan);
  const isSpare = ({ op, results }: Instruction): boolean => op === "unique" && lent.has(results[0]);
  for (const fn of affected) {
    fn.body = rewriteBody(fn.body, (each, out) => {
      if (!isSpare(each)) out.push(...(before.get(each) ?? []), each);
    });
    context.noteChange(fn);
    context.runOn(fn, "simplify");
  }
  return loans.length > 0;
}

function rename({ fn, position, names, written }: Loan): void {
  const param = fn.params[position];
  for (const name of names) if (name !== param) name.replacement = param;
  fn.owned.delete(position);
  fn.writesLent = [...(fn.writesLent ?? []), ...written];
}
