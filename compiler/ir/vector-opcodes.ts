// The rows of the table of opcodes for SIMD128. The vectoriser takes every operator that has a row for its lanes, so
// those that processors lack and engines emulate slowly, such as `i64x2.mul`, are left out. The IR has no immediates, so
// `extract_low`, `extract_high` and `replace_high` stand for `extract_lane` and `replace_lane`.
import type { Scalar } from "./memory.ts";
import type { Family, OpcodeInfo } from "./opcode-info.ts";
import type { Operator } from "./operators.ts";

function rows<F extends Family, const O extends Operator>(
  family: F,
  operators: readonly O[],
  operands: Scalar[],
  result: Scalar = "v128",
): Record<`${F}.${O}`, OpcodeInfo> {
  const entries = operators.map((operator) => [
    `${family}.${operator}`,
    { family, operator, operands, result, isPure: true },
  ]);
  return Object.fromEntries(entries);
}

const UNARY: Scalar[] = ["v128"];
const BINARY: Scalar[] = ["v128", "v128"];
const SHIFT: Scalar[] = ["v128", "i32"];

const AT_ANY_WIDTH = ["add", "sub", "eq", "ne", "lt_s", "le_s", "gt_s", "ge_s"] as const;
const UP_TO_32_BITS = [...AT_ANY_WIDTH, "lt_u", "le_u", "gt_u", "ge_u", "min_s", "max_s", "min_u", "max_u"] as const;

export const VECTOR_OPCODES = {
  ...rows("v128", ["and", "or", "xor"], BINARY),
  ...rows("v128", ["not"], UNARY),
  ...rows("v128", ["bitselect"], ["v128", "v128", "v128"]),
  ...rows("v128", ["any_true"], UNARY, "i32"),

  ...rows("i8x16", ["splat"], ["i32"]),
  ...rows("i8x16", ["bitmask", "all_true"], UNARY, "i32"),
  ...rows("i8x16", ["abs", "neg"], UNARY),
  ...rows("i8x16", ["swizzle", "sub_sat_u"], BINARY),
  ...rows("i8x16", [...UP_TO_32_BITS, "narrow_i16x8_s", "narrow_i16x8_u"], BINARY),

  ...rows("i16x8", ["splat"], ["i32"]),
  ...rows("i16x8", ["abs", "neg", "extend_low_i8x16_s", "extend_low_i8x16_u"], UNARY),
  ...rows("i16x8", ["extend_high_i8x16_s", "extend_high_i8x16_u"], UNARY),
  ...rows("i16x8", [...UP_TO_32_BITS, "mul", "narrow_i32x4_s", "narrow_i32x4_u"], BINARY),
  ...rows("i16x8", ["shl", "shr_s", "shr_u"], SHIFT),

  ...rows("i32x4", ["splat"], ["i32"]),
  ...rows("i32x4", ["abs", "neg", "extend_low_i16x8_s", "extend_low_i16x8_u"], UNARY),
  ...rows("i32x4", ["extend_high_i16x8_s", "extend_high_i16x8_u"], UNARY),
  // `wrap_i64x2` stands for the `i8x16.shuffle` that takes the low half of each lane of two vectors.
  ...rows("i32x4", [...UP_TO_32_BITS, "mul", "dot_i16x8_s", "wrap_i64x2"], BINARY),
  ...rows("i32x4", ["shl", "shr_s", "shr_u"], SHIFT),

  ...rows("i64x2", ["splat"], ["i64"]),
  ...rows("i64x2", ["extract_low", "extract_high"], UNARY, "i64"),
  ...rows("i64x2", ["abs", "neg", "extend_low_i32x4_s", "extend_low_i32x4_u"], UNARY),
  ...rows("i64x2", ["extend_high_i32x4_s", "extend_high_i32x4_u"], UNARY),
  ...rows("i64x2", AT_ANY_WIDTH, BINARY),
  ...rows("i64x2", ["shl", "shr_u"], SHIFT),

  ...rows("f64x2", ["splat"], ["f64"]),
  ...rows("f64x2", ["extract_low", "extract_high"], UNARY, "f64"),
  ...rows("f64x2", ["replace_high"], ["v128", "f64"]),
  ...rows("f64x2", ["neg", "abs", "sqrt", "floor", "ceil", "trunc"], UNARY),
  ...rows("f64x2", ["add", "sub", "mul", "div", "eq", "ne", "lt", "le", "gt", "ge"], BINARY),
};
