// Moving between items in memory and lanes of another width.
import type { Builder } from "../../../ir/builder.ts";
import type { Interval, Value } from "../../../ir/ir.ts";
import type { Access } from "../../../ir/memory.ts";
import { opcodeFor } from "../../../ir/opcodes.ts";
import { i32, i64 } from "../../../ir/values.ts";
import { contains } from "../../range-analysis/intervals.ts";

/** Of a lane, in bytes. */
export type Width = 1 | 2 | 4 | 8;

export const VECTOR_BYTES = 16;
export const FAMILIES = { 1: "i8x16", 2: "i16x8", 4: "i32x4", 8: "i64x2" } as const;
const DOUBLE = { 1: 2, 2: 4, 4: 8 } as const;

export function signedRange(bits: number): Interval {
  return { min: -(1n << BigInt(bits - 1)), max: (1n << BigInt(bits - 1)) - 1n };
}

export function unsignedRange(bits: number): Interval {
  return { min: 0n, max: (1n << BigInt(bits)) - 1n };
}

/** How lanes of this width must be read to give every value in the interval exactly, if either way does. */
export function signOf(interval: Interval, width: number): "s" | "u" | undefined {
  if (contains(signedRange(8 * width), interval)) return "s";
  return contains(unsignedRange(8 * width), interval) ? "u" : undefined;
}

export function splat(code: Builder, width: Width, constant: bigint): Value {
  return code.primitive(opcodeFor(FAMILIES[width], "splat"), width === 8 ? i64(constant) : i32(constant));
}

function extend(code: Builder, vector: Value, from: 1 | 2 | 4, half: "low" | "high", sign: "s" | "u"): Value {
  return code.primitive(opcodeFor(FAMILIES[DOUBLE[from]], `extend_${half}_${FAMILIES[from]}_${sign}`), vector);
}

/** A vector's lanes at twice the width, in two vectors. */
export function halves(code: Builder, vector: Value, from: 1 | 2 | 4, sign: "s" | "u"): [Value, Value] {
  return [extend(code, vector, from, "low", sign), extend(code, vector, from, "high", sign)];
}

/** Whether a vector's worth of these items can be loaded and stored. */
export function suits({ bytes, type }: Access, width: Width): boolean {
  return type === "f64" ? width === 8 : bytes > width ? width === 4 : width / bytes <= 4;
}

/** Gives two vectors for items that are wider than the lanes. */
export function loadItems(code: Builder, access: Access, base: Value[], width: Width): Value[] {
  const { region, offset, bytes } = access;
  const load = (at: number, size: number): Value => code.load({ region, type: "v128", offset: at, bytes: size }, base);
  if (bytes > width) return [load(offset, VECTOR_BYTES), load(offset + VECTOR_BYTES, VECTOR_BYTES)];
  let vector = load(offset, (VECTOR_BYTES / width) * bytes);
  const sign = access.signed || (access.type === "i32" && bytes === 4) ? "s" : "u";
  for (const from of [1, 2, 4] as const)
    if (from >= bytes && from < width) vector = extend(code, vector, from, "low", sign);
  return [vector];
}

/** Lanes that are narrower than the items must hold their values exactly. */
export function storeItems(
  code: Builder,
  access: Access,
  base: Value[],
  width: Width,
  lanes: Value,
  range: Interval,
): void {
  const { region, offset, bytes } = access;
  const whole: Access = { region, type: "v128", offset, bytes: VECTOR_BYTES };
  if (bytes === width) code.store(whole, base, lanes);
  else if (bytes > width) {
    const [low, high] = halves(code, lanes, 4, signOf(range, width) ?? "s");
    code.store(whole, base, low);
    code.store({ ...whole, offset: offset + VECTOR_BYTES }, base, high);
  } else {
    // Narrowing saturates, where a store drops the high bits.
    const sign = signOf(range, bytes);
    let vector = sign ? lanes : code.primitive("v128.and", lanes, splat(code, width, unsignedRange(8 * bytes).max));
    if (width === 8) vector = code.primitive("i32x4.wrap_i64x2", vector, vector);
    if (width >= 4 && bytes < 4) vector = code.primitive(`i16x8.narrow_i32x4_${sign ?? "u"}`, vector, vector);
    if (bytes === 1) vector = code.primitive(`i8x16.narrow_i16x8_${sign ?? "u"}`, vector, vector);
    const packed: Access = { region, type: "i64", offset, bytes: (VECTOR_BYTES / width) * bytes };
    code.store(packed, base, code.primitive("i64x2.extract_low", vector));
  }
}
