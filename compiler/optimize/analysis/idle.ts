import type { Instruction, IrFunction } from "../../ir/ir.ts";
import { isConstant, resolved } from "../../ir/values.ts";
import { someInstruction } from "../../ir/walk.ts";

/** These matter only if something else uses what they give, so an engine is free to skip them. */
const SKIPPABLE: ReadonlySet<Instruction["op"]> = new Set([
  "block",
  "when",
  "loop",
  "switch",
  "br",
  "primitive",
  "load",
  "keep",
  "own",
  "retain",
  "release",
] as const);

/** Whether an optimised function, with all that it calls, has no work left in it that is worth timing. */
export function isIdle(root: IrFunction): boolean {
  const reached = new Set([root]);
  const doesWork = (each: Instruction): boolean => {
    if (each.op === "opaque") return !isConstant(resolved(each.args[0]));
    if (each.op !== "call") return !SKIPPABLE.has(each.op);
    reached.add(each.callee);
    return false;
  };
  for (const fn of reached) if (fn.host || someInstruction(fn.body, doesWork)) return false;
  return true;
}
