// Vectorisation: runs a loop over neighbouring items a vector at a time, in front of the original, which does what is
// left. It takes maps, stencils and pushes of bytes, ints and floats, sums, counts, extremes and searches. plan.ts
// takes the loop apart, lanes.ts does its arithmetic, and vector-loop.ts puts it together under guards.
//
// Invariant: each lane does what one iteration does, in the same order, so no result changes; floats
// are still added one by one. No store comes within a vector of another access, which is tested first. Checks are proved to
// pass from the range of the inputs. If an input is outside that range, or any lane would leave the loop, the original
// takes over before anything has been stored, so it is the original that panics.
//
// Before:
//   func f(%xs: list) {
//     loop @next(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, 9
//       when %over { br return }
//       %small: i32 = i32.wrap_i64 %i
//       %at: i32 = i32.mul %small, 8
//       %x: f64 = load [items+0] %xs, %at
//       %y: f64 = f64.neg %x
//       store [items+0] %xs, %at, %y
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }
// After vectorize:
//   func f(%xs: list) {
//     %rest: i64 = block @pairs {
//       loop @pair(%k: i64 = 0, %pointer: i32 = 0) {
//         %xx: v128 = load [items+0] %xs, %pointer
//         %yy: v128 = f64x2.neg %xx
//         store [items+0] %xs, %pointer, %yy
//         %l: i64 = i64.add %k, 2
//         %further: i32 = i32.add %pointer, 16
//         %more: i32 = i64.lt_s %l, 8
//         when %more { br @pair %l, %further }
//         br @pairs %l
//       }
//     }
//     loop @next(%i: i64 = %rest) {
//       %over: i32 = i64.ge_s %i, 9
//       when %over { br return }
//       %small: i32 = i32.wrap_i64 %i
//       %at: i32 = i32.mul %small, 8
//       %x: f64 = load [items+0] %xs, %at
//       %y: f64 = f64.neg %x
//       store [items+0] %xs, %at, %y
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }
import type { IrFunction } from "../../../ir/ir.ts";
import { append, hasOperation, rewriteBody } from "../../../ir/walk.ts";
import { tripsOf } from "../counter.ts";
import { type Plan, planFor } from "./plan.ts";
import { type Attempt, buildVectorLoop } from "./vector-loop.ts";
import { signedRange, unsignedRange, VECTOR_BYTES } from "./widths.ts";

/** The most lanes that need no guard; then the widest range, which is the likeliest to hold. */
const ATTEMPTS: readonly Attempt[] = [
  { width: 1 },
  { width: 1, assumed: unsignedRange(8) },
  { width: 2 },
  { width: 2, assumed: signedRange(16) },
  { width: 4 },
  { width: 8 },
  { width: 8, assumed: signedRange(57) },
  { width: 8, assumed: signedRange(32) },
  ...[32, 28, 24, 16].map((bits): Attempt => ({ width: 4, assumed: signedRange(bits) })),
  ...[16, 12, 8].map((bits): Attempt => ({ width: 4, assumed: unsignedRange(bits) })),
];

export function vectorizeLoops(fn: IrFunction): boolean {
  if (!hasOperation(fn.body, "loop")) return false;
  let changed = false;
  fn.body = rewriteBody(fn.body, (each, out) => {
    const plan = each.op === "loop" ? planFor(each) : undefined;
    for (const attempt of plan ? ATTEMPTS : []) {
      const built = plan && isProfitable(plan, attempt) ? buildVectorLoop(plan, attempt) : undefined;
      if (!built) continue;
      append(out, built.code);
      each.args = built.values;
      changed = true;
      break;
    }
    out.push(each);
  });
  return changed;
}

function isProfitable({ loop, sums, extremes, work, addresses }: Plan, { width }: Attempt): boolean {
  const count = VECTOR_BYTES / width;
  if ((tripsOf(loop) ?? Infinity) < 2 * count) return false;
  // A sum of floats waits for each term in turn, so only slow terms gain.
  const hasSlowTerms = work.some(({ opcode }) => opcode === "f64.div" || opcode === "f64.sqrt");
  if (sums.some(({ value }) => value.type === "f64")) return hasSlowTerms && width === 8;
  if (addresses.size === 0) return false;
  if (extremes.length > 0) return true;
  // Splitting wide items into narrow lanes pays only for arithmetic that wide lanes lack.
  const isAllWide = [...addresses.keys()].every(({ access }) => access.bytes === 8);
  if (isAllWide && width === 4 && work.length - addresses.size < 3) return false;
  // A search often ends at once, and two lanes do not make up for that.
  return sums.length > 0 || work.some(({ op }) => op === "store") || count > 4;
}
