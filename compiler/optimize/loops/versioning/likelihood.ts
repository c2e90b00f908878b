// Whether a guard in front of a loop is likely to pass. One that covers every iteration for the sake of code that only
// some of them reach, such as `if i > 0 { xs[i - 1] }`, would fail each time, and the fast loop would never run.
import type { InstructionOf } from "../../../ir/ir.ts";
import { isFailure } from "../../../ir/walk.ts";
import { affineOf } from "../affine.ts";
import { type Induction, operationOf } from "../induction.ts";
import type { Loop } from "../loop.ts";
import type { EntryAssumption } from "./assumptions.ts";

/** Which iterations get to a point: all, those that the data choose, or those in some range of the counter. */
export type Reach = "always" | "by data" | "by counter";

/** Both within a test and after it. */
export function reachPast(test: InstructionOf<"when">, before: Reach, loop: Loop, induction: Induction): Reach {
  const [condition] = test.args;
  if (!induction.isPastTest || loop.isInvariant(condition) || isFailure(test.body)) return before;
  const operands = operationOf(condition)?.args ?? [];
  if (operands.length > 0 && operands.every((each) => each.type === "i64" && induction.boundsOf(each)))
    return "by counter";
  return before === "always" && !loop.isExit(test.body) ? "by data" : before;
}

export function isLikely(assumption: EntryAssumption, reach: Reach, loop: Loop): boolean {
  if (reach === "always") return true;
  // The bounds of a product are guarded not to be negative.
  if (assumption.kind === "no overflow") return reach === "by data" || assumption.check.opcode !== "i64.mul";
  if (assumption.kind !== "index in range" || !assumption.bounds) return true;
  const [index] = assumption.check.args;
  return reach === "by data" && affineOf(index, (term) => loop.isInvariant(term)).constant === 0;
}
