import type { ArithmeticOperator } from "../../../compiler/check/tree.ts";
import type { Span } from "../../../compiler/diagnostics/source.ts";
import { Panic } from "./values.ts";

const NAMES = {
  "+": "addition",
  "-": "subtraction",
  "*": "multiplication",
  "/": "division",
  "%": "modulo",
  "**": "exponentiation",
};

export class Integers {
  constructor(private readonly wraps: boolean) {}

  fit(exact: bigint, operation: string, span: Span): bigint {
    const wrapped = BigInt.asIntN(64, exact);
    if (wrapped !== exact && !this.wraps) throw new Panic(`integer ${operation} overflow`, span);
    return wrapped;
  }

  apply(operator: ArithmeticOperator, a: bigint, b: bigint, span: Span, rightSpan: Span): bigint {
    const name = NAMES[operator];
    if (operator === "/" || operator === "%") {
      if (b === 0n) throw new Panic(`${name} by zero`, rightSpan);
      const quotient = this.fit(a / b, name, rightSpan);
      return operator === "/" ? quotient : a % b;
    }
    if (operator === "**") return b < 0n ? (a * a === 1n ? a ** -b : 0n) : this.fit(a ** b, name, span);
    return this.fit(operator === "+" ? a + b : operator === "-" ? a - b : a * b, name, span);
  }
}

export function applyToFloats(operator: ArithmeticOperator, a: number, b: number): number {
  return { "+": a + b, "-": a - b, "*": a * b, "/": a / b, "%": a % b, "**": a ** b }[operator];
}

export function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
  if (value < 0 || Object.is(value, -0)) return `-${floatText(-value)}`;
  if (Number.isInteger(value)) return `${BigInt(value)}.0`;
  const [digits, exponent] = String(value).split("e-");
  return exponent ? `0.${"0".repeat(Number(exponent) - 1)}${digits.replace(".", "")}` : digits;
}

/** The methods of `int` that cannot fail, before their results are cut to 64 bits. */
export const INT_METHODS: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  min: (a, b) => (a - b < 0n ? a : b),
  max: (a, b) => (a - b > 0n ? a : b),
  bit_and: (a, b) => a & b,
  bit_or: (a, b) => a | b,
  bit_xor: (a, b) => a ^ b,
  wrapping_add: (a, b) => a + b,
  wrapping_sub: (a, b) => a - b,
  shift_left: (a, b) => a << (b & 63n),
  shift_right: (a, b) => a >> (b & 63n),
  shift_right_unsigned: (a, b) => BigInt.asUintN(64, a) >> (b & 63n),
};
