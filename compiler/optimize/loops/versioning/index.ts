// Loop versioning: puts a fast loop, without checks, slow paths, fixed divisions or reloads of an accumulator, in front
// of the original, which becomes the fallback loop. assumptions.ts finds what could be assumed, fast-loop.ts rewrites a
// copy under guards, and benefit.ts says whether to keep it.
//
// Invariant: a guard fails only in front of the fast loop, or in an iteration that has had no effect yet, and hands
// over the values with which that iteration began. The fallback loop then does exactly what the original would have, so
// a panic keeps its place and time. After a slow path, such as growing a list, it hands back at the end of the
// iteration.
//
// Before:
//   func f(%k: i64, %n: i64) {
//     loop @next() {
//       %at: i64 = index %k, %n, 0
//       store [last+0] %at
//       br @next
//     }
//   }
// After loop-versioning:
//   func f(%k: i64, %n: i64) {
//     %inside: i32 = i64.lt_u %k, %n
//     when %inside {
//       loop @fast() {
//         store [last+0] %k
//         br @fast
//       }
//     }
//     fallback loop @next() {
//       %at: i64 = index %k, %n, 0
//       store [last+0] %at
//       br @next
//     }
//   }
import { type Body, type InstructionOf, type IrFunction, instruction, newLabel } from "../../../ir/ir.ts";
import { promoteLocals } from "../../../ir/promote.ts";
import { replaceAll, typesOf } from "../../../ir/values.ts";
import { append, hasOperation, rewriteBody } from "../../../ir/walk.ts";
import type { PassContext } from "../../manager/pass.ts";
import { isCandidate, isProfitable } from "./benefit.ts";
import { buildFastLoop } from "./fast-loop.ts";

export function versionLoops(fn: IrFunction, context: PassContext): boolean {
  if (!hasOperation(fn.body, "loop")) return false;
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const versions = each.op === "loop" && isCandidate(each) ? versionsOf(each, context) : undefined;
    changed ||= versions !== undefined;
    append(out, versions ?? [each]);
  });
  if (changed) promoteLocals(fn);
  return changed;
}

/** The original becomes the fallback loop. */
function versionsOf(original: InstructionOf<"loop">, context: PassContext): Body | undefined {
  const again = newLabel(typesOf(original.args));
  const fast = buildFastLoop(original, again.values, context);
  if (!isProfitable(fast)) return undefined;
  const first = original.args;
  const [resumes, ...values] = fast.block.results;
  Object.assign(original, { args: values, isFallback: true });
  if (!fast.hasSlowPaths) {
    replaceAll(again.values, first);
    return [fast.block, original];
  }
  original.body = rewriteBody(original.body, (each, out) => {
    if (each.op === "br" && each.label === original.label) {
      out.push(instruction({ op: "when", body: [instruction({ op: "br", label: again }, [...each.args])] }, [resumes]));
    }
    out.push(each);
  });
  return [instruction({ op: "loop", label: again, body: [fast.block, original] }, first)];
}
