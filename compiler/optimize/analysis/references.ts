// What each function calls and mentions: all that pruning and the call graph need of its body.
//
// Invariant: an entry is forgotten when its function changes, so both are redone without a walk over the others.

import type { Body, Instruction, InstructionOf, IrFunction } from "../../ir/ir.ts";
import { UsedFunctions } from "../../ir/prune.ts";
import { forEachInContext, isFailure } from "../../ir/walk.ts";
import type { Analysis } from "../manager/pass.ts";

/** "cold" is on the way to a panic. */
export type Frequency = "cold" | "once" | "often";

/** How often the bodies nested in an instruction run, beside the instruction itself. */
export function frequencyWithin(each: Instruction, body: Body, outer: Frequency): Frequency {
  if (outer === "cold") return outer;
  if (each.op === "loop") return each.isFallback ? "once" : "often";
  return each.op !== "block" && isFailure(body) ? "cold" : outer;
}

export interface CallSite {
  readonly call: InstructionOf<"call">;
  readonly caller: IrFunction;
  /** Within one run of the caller. */
  readonly frequency: Frequency;
}

interface FunctionReferences {
  readonly calls: readonly CallSite[];
  /** The functions whose table index is an operand. */
  readonly mentioned: readonly IrFunction[];
  /** The functions that must stay if this one does. */
  readonly used: Set<IrFunction>;
}

function referencesOf(caller: IrFunction): FunctionReferences {
  const calls: CallSite[] = [];
  const mentioned: IrFunction[] = [];
  const used = new UsedFunctions();
  const note = (each: Instruction, frequency: Frequency): void => {
    used.note(each);
    for (let index = 0; index < each.args.length; index++) {
      const { constant } = each.args[index];
      if (typeof constant === "object" && constant.kind === "function") mentioned.push(constant);
    }
    if (each.op === "call") calls.push({ call: each, caller, frequency });
  };
  forEachInContext<Frequency>(caller.body, "once", note, frequencyWithin);
  return { calls, mentioned, used: used.all };
}

export class References {
  readonly known = new Map<IrFunction, FunctionReferences>();

  of(fn: IrFunction): FunctionReferences {
    const references = this.known.get(fn) ?? referencesOf(fn);
    this.known.set(fn, references);
    return references;
  }
}

export const REFERENCES: Analysis<References> = {
  name: "references",
  compute: () => new References(),
  forget: (references, fn) => references.known.delete(fn),
  findStale: ({ known }, module) =>
    module.functions.find((fn) => {
      const cached = known.get(fn)?.used;
      if (!cached) return false;
      const { used } = referencesOf(fn);
      return used.size !== cached.size || [...used].some((other) => !cached.has(other));
    }),
};
