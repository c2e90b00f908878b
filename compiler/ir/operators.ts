// What an operator means at any width: its value on constants, and the laws that passes rewrite by. The rows of
// opcodes.ts are made from these.

export type Order = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

export interface Relation {
  readonly order: Order;
  readonly isUnsigned: boolean;
}

export interface Laws {
  readonly commutes?: boolean;
  /** The right operand that leaves the left one as it is. */
  readonly identity?: bigint;
  /** Whether a right operand of zero gives zero. */
  readonly absorbsZero?: boolean;
  /** Whether some divisors make it trap. */
  readonly traps?: boolean;
}

export interface IntegerRule extends Laws {
  readonly isUnary?: boolean;
  /** Operands are signed, and the result is cut to the width afterwards. Gives nothing where the engine would trap. */
  readonly value?: (a: bigint, b: bigint, bits: number) => bigint | undefined;
}

export const unsigned = (value: bigint, bits: number): bigint => BigInt.asUintN(bits, value);
const shiftCount = (count: bigint, bits: number): bigint => count & BigInt(bits - 1);

export const INTEGER_RULES = {
  add: { value: (a, b) => a + b, commutes: true, identity: 0n },
  sub: { value: (a, b) => a - b, identity: 0n },
  mul: { value: (a, b) => a * b, commutes: true, identity: 1n, absorbsZero: true },
  div_s: { value: (a, b) => (b === 0n || b === -1n ? undefined : a / b), identity: 1n, traps: true },
  div_u: {
    value: (a, b, bits) => (b === 0n ? undefined : unsigned(a, bits) / unsigned(b, bits)),
    identity: 1n,
    traps: true,
  },
  rem_s: { value: (a, b) => (b === 0n ? undefined : a % b), traps: true },
  rem_u: { value: (a, b, bits) => (b === 0n ? undefined : unsigned(a, bits) % unsigned(b, bits)), traps: true },
  and: { value: (a, b) => a & b, commutes: true, identity: -1n, absorbsZero: true },
  or: { value: (a, b) => a | b, commutes: true, identity: 0n },
  xor: { value: (a, b) => a ^ b, commutes: true, identity: 0n },
  shl: { value: (a, b, bits) => a << shiftCount(b, bits), identity: 0n },
  shr_s: { value: (a, b, bits) => a >> shiftCount(b, bits), identity: 0n },
  shr_u: { value: (a, b, bits) => unsigned(a, bits) >> shiftCount(b, bits), identity: 0n },
  rotl: {},
  rotr: {},
  clz: { isUnary: true },
  ctz: { isUnary: true },
  popcnt: { isUnary: true },
  extend8_s: { isUnary: true, value: (a) => BigInt.asIntN(8, a) },
  extend16_s: { isUnary: true, value: (a) => BigInt.asIntN(16, a) },
  extend32_s: { isUnary: true, value: (a) => BigInt.asIntN(32, a) },
} as const satisfies Record<string, IntegerRule>;

export const INTEGER_COMPARISONS = {
  eq: { order: "eq", isUnsigned: false, opposite: "ne" },
  ne: { order: "ne", isUnsigned: false, opposite: "eq" },
  lt_s: { order: "lt", isUnsigned: false, opposite: "ge_s" },
  le_s: { order: "le", isUnsigned: false, opposite: "gt_s" },
  gt_s: { order: "gt", isUnsigned: false, opposite: "le_s" },
  ge_s: { order: "ge", isUnsigned: false, opposite: "lt_s" },
  lt_u: { order: "lt", isUnsigned: true, opposite: "ge_u" },
  le_u: { order: "le", isUnsigned: true, opposite: "gt_u" },
  gt_u: { order: "gt", isUnsigned: true, opposite: "le_u" },
  ge_u: { order: "ge", isUnsigned: true, opposite: "lt_u" },
} as const satisfies Record<string, Relation & { readonly opposite: string }>;

export const ORDERS: Readonly<Record<Order, (a: bigint | number, b: bigint | number) => boolean>> = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

export interface FloatRule {
  readonly isUnary?: boolean;
  readonly value?: (a: number, b: number) => number;
}

/** Floats obey none of the laws: NaN and -0 break them all. */
export const FLOAT_RULES = {
  add: { value: (a, b) => a + b },
  sub: { value: (a, b) => a - b },
  mul: { value: (a, b) => a * b },
  div: { value: (a, b) => a / b },
  min: {},
  max: {},
  copysign: {},
  neg: { isUnary: true, value: (a) => -a },
  abs: { isUnary: true },
  sqrt: { isUnary: true },
  floor: { isUnary: true },
  ceil: { isUnary: true },
  trunc: { isUnary: true },
  nearest: { isUnary: true },
} as const satisfies Record<string, FloatRule>;

/** The part of an opcode's name after the dot. */
export type Operator =
  | keyof typeof INTEGER_RULES
  | keyof typeof INTEGER_COMPARISONS
  | keyof typeof FLOAT_RULES
  | Order
  | "eqz"
  | "select"
  | "wrap_i64"
  | "extend_i32_s"
  | "extend_i32_u"
  | "trunc_sat_f64_s"
  | "convert_i64_s"
  | "reinterpret_i64"
  | "reinterpret_f64"
  | "splat"
  | "bitmask"
  | "swizzle"
  | "sub_sat_u"
  | "dot_i16x8_s"
  | "bitselect"
  | "replace_high"
  | "wrap_i64x2"
  | `extract_${"low" | "high"}`
  | `${"min" | "max"}_${"s" | "u"}`
  | `narrow_${"i16x8" | "i32x4"}_${"s" | "u"}`
  | `extend_${"low" | "high"}_${"i8x16" | "i16x8" | "i32x4"}_${"s" | "u"}`
  | "not"
  | "any_true"
  | "all_true"
  | "copy"
  | "fill"
  | "size"
  | "grow";
