// Function specialisation: a function that is handed a known closure gets a copy of its own, in which that closure is
// called directly, and can then be inlined.
//
// Invariant: a copy is called only with the constants that it was made for. It keeps the original's parameters, so a
// call changes nothing but its callee.
//
// Before:
//   func apply(%g: i32) {
//     callIndirect 7, %g
//     br return
//   }
//   func f() {
//     call apply &print
//     br return
//   }
// After specialize:
//   func apply(%g: i32) {
//     call print 7
//     br return
//   }
//   func f() {
//     call apply &print
//     br return
//   }

import { Cloner } from "../ir/clone.ts";
import { type IrFunction, type IrModule, newFunction, type Value } from "../ir/ir.ts";
import { typesOf } from "../ir/values.ts";
import { forEachInstruction, sizeOf, someInstruction } from "../ir/walk.ts";
import type { PassContext } from "./manager/pass.ts";

const MAX_COPIED_SIZE = 1500;
const MAX_COPIES_OF_ONE = 32;

function functionIn({ constant }: Value): IrFunction | undefined {
  return typeof constant === "object" && constant.kind === "function" ? constant : undefined;
}

export function specializeCalls(module: IrModule, context: PassContext): boolean {
  const copies = new Map<IrFunction, Map<string, IrFunction>>();
  const pending = [...module.functions];
  for (let fn = pending.pop(); fn; fn = pending.pop()) {
    const caller = fn;
    forEachInstruction(fn.body, (each) => {
      if (each.op !== "call" || each.callee.host || !each.args.some(functionIn)) return;
      const { callee } = each;
      const known = each.args.map((arg, index) =>
        functionIn(arg) && isCalledOrPassed(callee, index) ? arg : undefined,
      );
      if (!known.some(Boolean)) return;
      const versions = copies.get(callee) ?? new Map<string, IrFunction>();
      const key = known.map((arg) => arg && functionIn(arg)?.id).join();
      if (!versions.has(key)) {
        if (versions.size >= MAX_COPIES_OF_ONE || sizeOf(callee.body) > MAX_COPIED_SIZE) return;
        const copy = copyWith(callee, known);
        context.runOn(copy, "simplify");
        copies.set(callee, versions.set(key, copy));
        pending.push(copy);
      }
      each.callee = versions.get(key) ?? callee;
      context.noteChange(caller);
    });
  }
  // That is what lists the copies in the module.
  if (copies.size > 0) context.prune();
  return copies.size > 0;
}

function isCalledOrPassed(fn: IrFunction, index: number): boolean {
  const param = fn.params[index];
  return someInstruction(fn.body, ({ op, args }) => (op === "call" || op === "callIndirect") && args.includes(param));
}

/** The known parameters stay, unused, for the removal of dead arguments to find. */
function copyWith(original: IrFunction, known: readonly (Value | undefined)[]): IrFunction {
  const { name, qualifiedName, params, exit, inlining, isStdlib, yields, span } = original;
  const copy = newFunction(name, typesOf(params), typesOf(exit.values), {
    qualifiedName,
    inlining,
    isStdlib,
    yields,
    span,
  });
  const cloner = new Cloner().bind(
    params,
    copy.params.map((param, index) => known[index] ?? param),
  );
  cloner.labels.set(exit, copy.exit);
  copy.body = cloner.body(original.body);
  return copy;
}
