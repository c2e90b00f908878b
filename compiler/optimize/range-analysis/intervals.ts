// Interval arithmetic for the integer instructions.

import type { Interval, Value } from "../../ir/ir.ts";
import type { Access, ValueType } from "../../ir/memory.ts";
import type { Operator } from "../../ir/operators.ts";
import { INT_MAX, INT_MIN } from "../../ir/values.ts";

export const WORD_MAX = (1n << 32n) - 1n;
const ALL_64: Interval = { min: INT_MIN, max: INT_MAX };
const ALL_32: Interval = { min: -(1n << 31n), max: (1n << 31n) - 1n };

export function anyOf(type: ValueType): Interval {
  return type === "i64" ? ALL_64 : ALL_32;
}

export function isInteger({ type }: Value): boolean {
  return type === "i64" || type === "i32";
}

/** What a load of so many bytes can give. */
export function rangeOfStorage({ bytes, signed }: Pick<Access, "bytes" | "signed">): Interval {
  const count = 1n << BigInt(8 * bytes);
  return signed ? { min: -count / 2n, max: count / 2n - 1n } : { min: 0n, max: count - 1n };
}

export function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function greatest(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

export function union(a: Interval, b: Interval): Interval {
  return { min: least(a.min, b.min), max: greatest(a.max, b.max) };
}

/** An empty intersection belongs to code that never runs, where any answer will do. */
export function intersection(a: Interval, b: Interval): Interval {
  const min = greatest(a.min, b.min);
  return { min, max: greatest(min, least(a.max, b.max)) };
}

export function contains(outer: Interval, inner: Interval): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

export function fitsHalfWord(interval: Interval): boolean {
  return contains(ALL_32, interval);
}

function spanOf(...values: bigint[]): Interval {
  return { min: values.reduce(least), max: values.reduce(greatest) };
}

function magnitudeOf({ min, max }: Interval): bigint {
  return greatest(-min, max);
}

/** Up to the next number whose bits are all ones. */
function bitsUpTo(max: bigint): Interval {
  return { min: 0n, max: (1n << BigInt(max.toString(2).length)) - 1n };
}

/** All that as many bits, and a sign, can hold. */
function signedBitsOf({ min, max }: Interval): Interval {
  const most = bitsUpTo(greatest(-min - 1n, max)).max;
  return { min: -most - 1n, max: most };
}

function shiftCount({ min, max }: Interval, bits: bigint): bigint | undefined {
  return min === max && min >= 0n && min < bits ? min : undefined;
}

/** The mathematical result, which may not fit the type. Nothing if there is no better answer than "any". */
export function exactResult(operator: Operator, a: Interval, b: Interval, bits: bigint): Interval | undefined {
  const arePositive = a.min >= 0n && b.min >= 0n;
  const count = shiftCount(b, bits);
  switch (operator) {
    case "add":
      return { min: a.min + b.min, max: a.max + b.max };
    case "sub":
      return { min: a.min - b.max, max: a.max - b.min };
    case "mul":
      return spanOf(a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max);
    case "div_s":
      if (b.min > 0n) return spanOf(a.min / b.min, a.min / b.max, a.max / b.min, a.max / b.max);
      return { min: arePositive ? 0n : -magnitudeOf(a), max: magnitudeOf(a) };
    case "rem_s": {
      const most = greatest(magnitudeOf(b) - 1n, 0n);
      return { min: a.min >= 0n ? 0n : greatest(a.min, -most), max: a.max <= 0n ? 0n : least(a.max, most) };
    }
    case "div_u":
    case "rem_u":
      return arePositive ? exactResult(operator === "div_u" ? "div_s" : "rem_s", a, b, bits) : undefined;
    case "and":
      if (a.min < 0n && b.min < 0n) return signedBitsOf(union(a, b));
      return { min: 0n, max: arePositive ? least(a.max, b.max) : a.min >= 0n ? a.max : b.max };
    case "or":
    case "xor":
      return arePositive ? bitsUpTo(greatest(a.max, b.max)) : signedBitsOf(union(a, b));
    case "shl":
      if (b.min < 0n || b.max >= bits) return undefined;
      return spanOf(a.min << b.min, a.min << b.max, a.max << b.min, a.max << b.max);
    case "shr_s":
      return count === undefined ? spanOf(a.min, a.max, 0n) : { min: a.min >> count, max: a.max >> count };
    case "shr_u":
      if (a.min >= 0n) return exactResult("shr_s", a, b, bits);
      return count ? { min: 0n, max: (1n << (bits - count)) - 1n } : undefined;
    case "clz":
    case "ctz":
    case "popcnt":
      return { min: 0n, max: bits };
    case "extend_i32_u":
      return a.min >= 0n ? a : { min: 0n, max: WORD_MAX };
    case "extend32_s":
      return fitsHalfWord(a) ? a : ALL_32;
    case "extend_i32_s":
    case "wrap_i64":
      return a;
    default:
      return undefined;
  }
}

const LOWER_STEPS = [0n, -1n, -(1n << 33n)];
const UPPER_STEPS = [1n << 33n];

/** Grows a loop's interval in a few large steps, so that the analysis soon settles. */
export function widen(old: Interval, next: Interval, limit: Interval): Interval {
  const min = next.min >= old.min ? old.min : (LOWER_STEPS.find((step) => step <= next.min) ?? limit.min);
  const max = next.max <= old.max ? old.max : (UPPER_STEPS.find((step) => step >= next.max) ?? limit.max);
  return intersection({ min, max }, limit);
}

const UNSIGNED_STEPS = [1, 4].map((bytes) => rangeOfStorage({ bytes }));
const SIGNED_STEPS = [1, 4].map((bytes) => rangeOfStorage({ bytes, signed: true }));

/** As `widen`, for what is kept in memory: to the most that a byte holds, then a word, then an int. */
export function widenToStorage(old: Interval, next: Interval): Interval {
  const both = union(old, next);
  const { min, max } = (both.min < 0n ? SIGNED_STEPS : UNSIGNED_STEPS).find((step) => contains(step, both)) ?? ALL_64;
  return { min: next.min >= old.min ? old.min : both.min >= 0n ? 0n : min, max: next.max <= old.max ? old.max : max };
}
