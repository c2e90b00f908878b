// The least or greatest of a vector loop's terms. Each lane keeps how far its best term is from the worst that a term
// can be, so that all start at zero and want the unsigned maximum.
import type { Builder } from "../../../ir/builder.ts";
import type { Value } from "../../../ir/ir.ts";
import { OPCODES, opcodeFor } from "../../../ir/opcodes.ts";
import { i64, operandsOf, sameValue } from "../../../ir/values.ts";
import { operationOf } from "../induction.ts";
import type { Lanes } from "./lanes.ts";
import { FAMILIES, halves, splat, unsignedRange, type Width } from "./widths.ts";

/** A loop value that gives way to a term whenever that is greater, or less. */
export interface Extreme {
  readonly value: Value;
  readonly term: Value;
  readonly isGreatest: boolean;
}

export function extremeOf(value: Value, next: Value): Extreme | undefined {
  const [yes, no, condition] = (value.type === "i64" && operandsOf(next, "select")) || [];
  const { opcode, args: [left, right] = [] } = (condition && operationOf(condition)) ?? {};
  const { order, isUnsigned } = (opcode && OPCODES[opcode].relation) ?? {};
  if (!order || order === "eq" || order === "ne" || isUnsigned || (yes === value) === (no === value)) return undefined;
  const [lesser, greater] = order === "lt" || order === "le" ? [left, right] : [right, left];
  const isGreatest = sameValue(yes, greater) && sameValue(no, lesser);
  const isLeast = sameValue(yes, lesser) && sameValue(no, greater);
  return isGreatest || isLeast ? { value, term: yes === value ? no : yes, isGreatest } : undefined;
}

export function improve(code: Builder, width: Width, extreme: Extreme, term: Lanes, best: Value): Value | undefined {
  const { vector, range } = term;
  if (!vector || width === 8 || range.max - range.min > unsignedRange(8 * width).max) return undefined;
  const apply = (operator: "sub" | "max_u", a: Value, b: Value): Value =>
    code.primitive(opcodeFor(FAMILIES[width], operator), a, b);
  if (!extreme.isGreatest) return apply("max_u", best, apply("sub", splat(code, width, range.max), vector));
  return apply("max_u", best, range.min === 0n ? vector : apply("sub", vector, splat(code, width, range.min)));
}

/** The best term of all, provided that there was one. */
export function bestTerm(code: Builder, width: Width, { isGreatest }: Extreme, { range }: Lanes, best: Value): Value {
  let vector = best;
  for (const from of [1, 2, 4] as const) {
    if (from >= width)
      vector = code.primitive(from === 1 ? "i16x8.max_u" : "i32x4.max_u", ...halves(code, vector, from, "u"));
  }
  const [low, high] = [code.primitive("i64x2.extract_low", vector), code.primitive("i64x2.extract_high", vector)];
  const distance = better(code, true, low, high);
  return isGreatest
    ? code.primitive("i64.add", distance, i64(range.min))
    : code.primitive("i64.sub", i64(range.max), distance);
}

export function better(code: Builder, isGreatest: boolean, a: Value, b: Value): Value {
  return code.primitive("select", a, b, code.primitive(isGreatest ? "i64.gt_s" : "i64.lt_s", a, b));
}
