// Sums in a vector loop. Ints are added lane by lane, in 64 bits, and joined at the end. Floats would then round
// differently, so each lane is added to the one total in its turn.
import type { Builder } from "../../../ir/builder.ts";
import type { Value } from "../../../ir/ir.ts";
import { opcodeFor } from "../../../ir/opcodes.ts";
import { zeroOf } from "../../../ir/values.ts";
import { contains } from "../../range-analysis/intervals.ts";
import type { Lanes } from "./lanes.ts";
import type { Sum } from "./plan.ts";
import { FAMILIES, halves, signedRange, signOf, type Width } from "./widths.ts";

// So many terms of this size, on top of such a first value, stay within ±2^61.
export const MAX_ITERATIONS = 1n << 28n;
const TERM = signedRange(33);
export const FIRST_SUM = signedRange(61);
export const RUNNING_SUM = signedRange(62);

export function initialSum(first: Value): Value {
  return first.type === "f64" ? first : zeroOf("v128");
}

export function accumulate(code: Builder, width: Width, { step }: Sum, term: Lanes, total: Value): Value | undefined {
  let { vector } = term;
  if (vector && total.type === "f64") {
    const opcode = step.opcode === "f64.sub" ? "f64.sub" : "f64.add";
    const half = code.primitive(opcode, total, code.primitive("f64x2.extract_low", vector));
    return code.primitive(opcode, half, code.primitive("f64x2.extract_high", vector));
  }
  const sign = signOf(term.range, width);
  if (!vector || !sign || !contains(TERM, term.range)) return undefined;
  for (const from of [1, 2, 4] as const) {
    if (from < width) continue;
    vector = code.primitive(opcodeFor(FAMILIES[(2 * from) as Width], "add"), ...halves(code, vector, from, sign));
  }
  return code.primitive("i64x2.add", total, vector);
}

export function finalSum(code: Builder, { step }: Sum, first: Value, total: Value): Value {
  if (total.type === "f64") return total;
  const [low, high] = [code.primitive("i64x2.extract_low", total), code.primitive("i64x2.extract_high", total)];
  return code.primitive(step.opcode === "i64.sub" ? "i64.sub" : "i64.add", first, code.primitive("i64.add", low, high));
}
