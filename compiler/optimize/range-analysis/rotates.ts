// Finds the 32-bit rotations that hashes and generators spell with shifts and a mask, since an int has 64 bits.
//
// Invariant: the operand is known to fit 32 bits, so the two shifts give the two parts of its rotation, and the mask
// takes off what the left shift moved past them.
//
// Before:
//   func f(%x: i64 in 0..4294967295) -> i64 {
//     %high: i64 = i64.shl %x, 7
//     %low: i64 = i64.shr_s %x, 25
//     %both: i64 = i64.or %high, %low
//     %turned: i64 = i64.and %both, 4294967295
//     br return %turned
//   }
// After check-elimination:
//   func f(%x: i64 in 0..4294967295) -> i64 {
//     %word: i32 = i32.wrap_i64 %x
//     %rotated: i32 = i32.rotl %word, 7
//     %turned: i64 = i64.extend_i32_u %rotated
//     br return %turned
//   }
import type { Value } from "../../ir/ir.ts";
import { integerOf, operandsOf } from "../../ir/values.ts";
import type { Facts } from "./facts.ts";
import { contains, WORD_MAX } from "./intervals.ts";

export interface Rotation {
  readonly operand: Value;
  /** To the left. */
  readonly count: bigint;
}

/** The mask may be on the whole, or on the left shift alone. */
export function rotationOf(value: Value, facts: Facts): Rotation | undefined {
  const whole = unmasked(value);
  const parts = operandsOf(whole ?? value, "i64.or") ?? operandsOf(whole ?? value, "i64.xor");
  for (const [high, low] of parts ? [parts, parts.toReversed()] : []) {
    const shifted = unmasked(high) ?? (whole && high);
    const [operand, left] = (shifted && operandsOf(shifted, "i64.shl")) ?? [];
    const [same, right] = operandsOf(low, "i64.shr_s") ?? operandsOf(low, "i64.shr_u") ?? [];
    if (!operand || operand !== same || !contains({ min: 0n, max: WORD_MAX }, facts.intervalOf(operand))) continue;
    const count = integerOf(left) ?? 0n;
    if (count > 0n && count < 32n && integerOf(right) === 32n - count) return { operand, count };
  }
  return undefined;
}

function unmasked(value: Value): Value | undefined {
  const [operand, mask] = operandsOf(value, "i64.and") ?? [];
  return mask && integerOf(mask) === WORD_MAX ? operand : undefined;
}
