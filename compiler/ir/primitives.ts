// The meaning of pure instructions: their result types, and their values on constants.
import { newValue, type Value } from "./ir.ts";
import type { Scalar } from "./memory.ts";
import { f64, i32, i64, integerOf } from "./values.ts";

const COMPARISON = /\.(eqz|eq|ne|[lg][te](_[su])?)$/;

export function isComparison(name: string): boolean {
  return COMPARISON.test(name) && !name.includes("x");
}

/** For instructions on scalars. Those on vectors state their result. */
export function resultOf(name: string, args: readonly Value[]): Scalar {
  if (name === "select") return args[0].type as Scalar;
  return isComparison(name) ? "i32" : (name.slice(0, 3) as Scalar);
}

/** Such an instruction may only run where the source would have run it. */
export function mayTrap(name: string, args: readonly Value[]): boolean {
  if (!/^i\d\d\.(div|rem|trunc_f)/.test(name)) return false;
  const divisor = args.length === 2 ? integerOf(args[1]) : undefined;
  return divisor === undefined || divisor === 0n || divisor === -1n;
}

type IntegerRule = (a: bigint, b: bigint, bits: number) => bigint | boolean | undefined;

const unsigned = (value: bigint, bits: number): bigint => BigInt.asUintN(bits, value);
const shift = (count: bigint, bits: number): bigint => count & BigInt(bits - 1);

const INTEGER_RULES: Readonly<Record<string, IntegerRule>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div_s: (a, b) => (b === 0n || b === -1n ? undefined : a / b),
  rem_s: (a, b) => (b === 0n ? undefined : a % b),
  div_u: (a, b, bits) => (b === 0n ? undefined : unsigned(a, bits) / unsigned(b, bits)),
  rem_u: (a, b, bits) => (b === 0n ? undefined : unsigned(a, bits) % unsigned(b, bits)),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b, bits) => a << shift(b, bits),
  shr_s: (a, b, bits) => a >> shift(b, bits),
  shr_u: (a, b, bits) => unsigned(a, bits) >> shift(b, bits),
  eqz: (a) => a === 0n,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt_s: (a, b) => a < b,
  le_s: (a, b) => a <= b,
  gt_s: (a, b) => a > b,
  ge_s: (a, b) => a >= b,
  lt_u: (a, b, bits) => unsigned(a, bits) < unsigned(b, bits),
  le_u: (a, b, bits) => unsigned(a, bits) <= unsigned(b, bits),
  gt_u: (a, b, bits) => unsigned(a, bits) > unsigned(b, bits),
  ge_u: (a, b, bits) => unsigned(a, bits) >= unsigned(b, bits),
  wrap_i64: (a) => a,
  extend32_s: (a) => BigInt.asIntN(32, a),
  extend_i32_s: (a) => a,
  extend_i32_u: (a) => unsigned(a, 32),
};

const FLOAT_RULES: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "f64.add": (a, b) => a + b,
  "f64.sub": (a, b) => a - b,
  "f64.mul": (a, b) => a * b,
  "f64.div": (a, b) => a / b,
  "f64.neg": (a) => -a,
  "f64.eq": (a, b) => a === b,
  "f64.ne": (a, b) => a !== b,
  "f64.lt": (a, b) => a < b,
  "f64.le": (a, b) => a <= b,
  "f64.gt": (a, b) => a > b,
  "f64.ge": (a, b) => a >= b,
};

/** The value of an instruction whose operands are constants, where it is simple to know. */
export function evaluate(name: string, args: readonly Value[]): Value | undefined {
  const a = args[0]?.constant;
  const b = args.length > 1 ? args[1].constant : a;
  if (a === undefined || b === undefined || args.length > 2) return undefined;
  if (typeof a === "bigint" && typeof b === "bigint") return evaluateIntegers(name, a, b);
  if (typeof a === "number" && typeof b === "number") return evaluateFloats(name, a, b);
  // Addresses and table indexes fit in 31 bits, so they keep their value at either width.
  if (typeof a === "object" && name === "i64.extend_i32_u") return newValue("i64", a);
  if (typeof a === "object" && name === "i32.wrap_i64") return newValue("i32", a);
  return undefined;
}

function evaluateIntegers(name: string, a: bigint, b: bigint): Value | undefined {
  if (name === "f64.convert_i64_s") return f64(Number(a));
  if (name === "f64.reinterpret_i64") return unlessNaN(new Float64Array(BigInt64Array.of(a).buffer)[0]);
  const bits = name.startsWith("i64.") ? 64 : name.startsWith("i32.") ? 32 : undefined;
  const value = bits && INTEGER_RULES[name.slice(4)]?.(a, b, bits);
  if (value === undefined) return undefined;
  return typeof value === "boolean" || bits === 32 ? i32(value) : i64(value);
}

function evaluateFloats(name: string, a: number, b: number): Value | undefined {
  if (name === "i64.reinterpret_f64") return i64(new BigInt64Array(Float64Array.of(a).buffer)[0]);
  const value = FLOAT_RULES[name]?.(a, b);
  if (value === undefined) return undefined;
  return typeof value === "boolean" ? i32(value) : unlessNaN(value);
}

/** JavaScript does not keep a NaN's bits. */
function unlessNaN(value: number): Value | undefined {
  return Number.isNaN(value) ? undefined : f64(value);
}
