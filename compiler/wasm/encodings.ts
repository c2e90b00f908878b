// The numbers that the binary format gives to instructions and types.
import type { Scalar } from "../ir/memory.ts";
import type { Op } from "./code.ts";

export const TYPE_CODES: Readonly<Record<Scalar, number>> = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b };

/** An instruction's bytes, but for its operand. */
type Encoding = readonly number[];

/** Instructions with numbers that follow each other. */
function run<const Family extends string, const Operator extends string>(
  first: number,
  family: Family,
  operators: readonly Operator[],
): Record<`${Family}.${Operator}`, Encoding> {
  const encode = (code: number): Encoding => (code < VECTOR ? [code] : vector(code - VECTOR));
  const rows = operators.map((operator, index) => [`${family}.${operator}`, encode(first + index)]);
  return Object.fromEntries(rows);
}

/** Added to the number of a vector instruction, which comes after a prefix. */
const VECTOR = 0x100;

function vector(code: number, ...immediates: number[]): Encoding {
  return code < 0x80 ? [0xfd, code, ...immediates] : [0xfd, code, 1, ...immediates];
}

const INTEGER_ORDERS = ["eq", "ne", "lt_s", "lt_u", "gt_s", "gt_u", "le_s", "le_u", "ge_s", "ge_u"] as const;
const FLOAT_ORDERS = ["eq", "ne", "lt", "gt", "le", "ge"] as const;
const ARITHMETIC = ["clz", "ctz", "popcnt", "add", "sub", "mul", "div_s", "div_u", "rem_s", "rem_u"] as const;
const BITWISE = ["and", "or", "xor", "shl", "shr_s", "shr_u", "rotl", "rotr"] as const;
const SHIFTS_AND_SUM = ["shl", "shr_s", "shr_u", "add"] as const;
const EXTREMES = ["min_s", "min_u", "max_s", "max_u"] as const;
const LOW_HALVES = [0, 8, 16, 24].flatMap((first) => [first, first + 1, first + 2, first + 3]);

function extensions<const From extends string>(from: From): `extend_${"low" | "high"}_${From}_${"s" | "u"}`[] {
  return [`extend_low_${from}_s`, `extend_high_${from}_s`, `extend_low_${from}_u`, `extend_high_${from}_u`];
}

export const RETURN = 0x0f;

export const ENCODINGS: Readonly<Record<Exclude<Op["name"], "resume" | "paused">, Encoding>> = {
  unreachable: [0x00],
  nop: [0x01],
  block: [0x02],
  loop: [0x03],
  if: [0x04],
  else: [0x05],
  end: [0x0b],
  br: [0x0c],
  br_if: [0x0d],
  br_table: [0x0e],
  call: [0x10],
  call_indirect: [0x11],
  drop: [0x1a],
  select: [0x1b],
  ...run(0x20, "local", ["get", "set", "tee"]),
  ...run(0x23, "global", ["get", "set"]),

  "i32.load": [0x28],
  "i64.load": [0x29],
  "f64.load": [0x2b],
  ...run(0x2c, "i32", ["load8_s", "load8_u", "load16_s", "load16_u"]),
  ...run(0x30, "i64", ["load8_s", "load8_u", "load16_s", "load16_u", "load32_s", "load32_u"]),
  "i32.store": [0x36],
  "i64.store": [0x37],
  "f64.store": [0x39],
  ...run(0x3a, "i32", ["store8", "store16"]),
  ...run(0x3c, "i64", ["store8", "store16", "store32"]),
  "memory.size": [0x3f, 0],
  "memory.grow": [0x40, 0],
  "memory.copy": [0xfc, 10, 0, 0],
  "memory.fill": [0xfc, 11, 0],

  "i32.const": [0x41],
  "i64.const": [0x42],
  "f64.const": [0x44],
  ...run(0x45, "i32", ["eqz", ...INTEGER_ORDERS]),
  ...run(0x50, "i64", ["eqz", ...INTEGER_ORDERS]),
  ...run(0x61, "f64", FLOAT_ORDERS),
  ...run(0x67, "i32", [...ARITHMETIC, ...BITWISE]),
  ...run(0x79, "i64", [...ARITHMETIC, ...BITWISE]),
  ...run(0x99, "f64", ["abs", "neg", "ceil", "floor", "trunc", "nearest", "sqrt"]),
  ...run(0xa0, "f64", ["add", "sub", "mul", "div", "min", "max", "copysign"]),
  "i32.wrap_i64": [0xa7],
  ...run(0xac, "i64", ["extend_i32_s", "extend_i32_u"]),
  "f64.convert_i64_s": [0xb9],
  "i64.reinterpret_f64": [0xbd],
  "f64.reinterpret_i64": [0xbf],
  ...run(0xc0, "i32", ["extend8_s", "extend16_s"]),
  ...run(0xc2, "i64", ["extend8_s", "extend16_s", "extend32_s"]),
  "i64.trunc_sat_f64_s": [0xfc, 6],

  "v128.load": vector(0x00),
  ...run(VECTOR + 0x0b, "v128", ["store", "const"]),
  "i32x4.wrap_i64x2": vector(0x0d, ...LOW_HALVES),
  ...run(VECTOR + 0x0e, "i8x16", ["swizzle", "splat"]),
  "i16x8.splat": vector(0x10),
  "i32x4.splat": vector(0x11),
  "i64x2.splat": vector(0x12),
  "f64x2.splat": vector(0x14),
  "i64x2.extract_low": vector(0x1d, 0),
  "i64x2.extract_high": vector(0x1d, 1),
  "f64x2.extract_low": vector(0x21, 0),
  "f64x2.extract_high": vector(0x21, 1),
  "f64x2.replace_high": vector(0x22, 1),
  ...run(VECTOR + 0x23, "i8x16", INTEGER_ORDERS),
  ...run(VECTOR + 0x2d, "i16x8", INTEGER_ORDERS),
  ...run(VECTOR + 0x37, "i32x4", INTEGER_ORDERS),
  ...run(VECTOR + 0x47, "f64x2", FLOAT_ORDERS),
  ...run(VECTOR + 0x4d, "v128", ["not", "and", "andnot", "or", "xor", "bitselect", "any_true"]),
  ...run(VECTOR + 0x5c, "v128", ["load32_zero", "load64_zero"]),
  ...run(VECTOR + 0x60, "i8x16", ["abs", "neg", "popcnt", "all_true", "bitmask", "narrow_i16x8_s", "narrow_i16x8_u"]),
  ...run(VECTOR + 0x6b, "i8x16", [...SHIFTS_AND_SUM, "add_sat_s", "add_sat_u", "sub", "sub_sat_s", "sub_sat_u"]),
  ...run(VECTOR + 0x74, "f64x2", ["ceil", "floor"]),
  ...run(VECTOR + 0x76, "i8x16", EXTREMES),
  "f64x2.trunc": vector(0x7a),
  ...run(VECTOR + 0x80, "i16x8", ["abs", "neg"]),
  ...run(VECTOR + 0x85, "i16x8", ["narrow_i32x4_s", "narrow_i32x4_u", ...extensions("i8x16"), ...SHIFTS_AND_SUM]),
  "i16x8.sub": vector(0x91),
  ...run(VECTOR + 0x95, "i16x8", ["mul", ...EXTREMES]),
  ...run(VECTOR + 0xa0, "i32x4", ["abs", "neg"]),
  ...run(VECTOR + 0xa7, "i32x4", [...extensions("i16x8"), ...SHIFTS_AND_SUM]),
  "i32x4.sub": vector(0xb1),
  ...run(VECTOR + 0xb5, "i32x4", ["mul", ...EXTREMES, "dot_i16x8_s"]),
  ...run(VECTOR + 0xc0, "i64x2", ["abs", "neg"]),
  ...run(VECTOR + 0xc7, "i64x2", [...extensions("i32x4"), ...SHIFTS_AND_SUM]),
  "i64x2.sub": vector(0xd1),
  ...run(VECTOR + 0xd6, "i64x2", ["eq", "ne", "lt_s", "gt_s", "le_s", "ge_s"]),
  ...run(VECTOR + 0xec, "f64x2", ["abs", "neg"]),
  ...run(VECTOR + 0xef, "f64x2", ["sqrt", "add", "sub", "mul", "div"]),
};
