// Arithmetic on lanes of one width.
//
// Invariant: a lane holds the low bits of its value, which lies in the lane's `range`. That is enough for sums, products
// and logic. Whatever reads the high bits, such as a comparison, is emitted only if the range fits the lane, and a
// check is dropped only if the range shows that it passes.
import type { Builder } from "../../../ir/builder.ts";
import type { InstructionOf, Interval, Value } from "../../../ir/ir.ts";
import { findOpcode, OPCODES } from "../../../ir/opcodes.ts";
import type { Operator } from "../../../ir/operators.ts";
import { INT_MIN, i32, integerOf, operandsOf, sameValue } from "../../../ir/values.ts";
import { anyOf, contains, exactResult, greatest, least, union } from "../../range-analysis/intervals.ts";
import { operationOf } from "../induction.ts";
import { FAMILIES, signOf, splat, type Width } from "./widths.ts";

export interface Lanes {
  /** Absent for what can only be reasoned about, such as a running sum. */
  readonly vector?: Value;
  readonly range: Interval;
  /** For a truth value: all ones where it holds. */
  readonly mask?: Value;
}

const TRUTH: Interval = { min: 0n, max: 1n };

export class LaneArithmetic {
  constructor(
    private readonly code: Builder,
    private readonly width: Width,
    private readonly lanesOf: (value: Value) => Lanes,
  ) {}

  /** Gives nothing for a check that may fail. */
  apply(each: InstructionOf<"primitive" | "checked">): Lanes | undefined {
    const { family, operator, isComparison } = OPCODES[each.opcode];
    const { type } = each.results[0];
    const [a, b = a] = each.args.slice(0, 2).map(this.lanesOf);
    if (operator === "select") return this.choose(each.args);
    if (family === "f64") {
      const vector = this.emit("f64x2", operator, each.args.length > 1 ? [a.vector, b.vector] : [a.vector]);
      return isComparison ? this.truth(vector) : { vector, range: anyOf(type) };
    }
    if (isComparison) return this.compare(each, a, b);
    const exact = exactResult(operator, a.range, b.range, type === "i64" ? 64n : 32n);
    const wraps = !exact || !contains(anyOf(type), exact);
    if (wraps && each.op === "checked") return undefined;
    const range = wraps ? anyOf(type) : exact;
    if (operator === "extend32_s" && contains(range, a.range)) return a;
    // A wide lane would keep the bits that a narrower value drops.
    const dropsBits = this.width === 8 && (type === "i32" ? wraps : operator === "extend_i32_u" && a.range.min < 0n);
    if (dropsBits) return { range };
    const isLogic = (operator === "and" || operator === "or") && a.mask && b.mask;
    return isLogic ? this.truth(this.op(operator, a.mask, b.mask)) : { vector: this.integer(operator, a, b), range };
  }

  maskOf(lanes: Lanes): Value | undefined {
    return lanes.mask ?? (signOf(lanes.range, this.width) && this.op("ne", lanes.vector, this.constant(0n)));
  }

  private integer(operator: Operator, a: Lanes, b: Lanes): Value | undefined {
    const constant = b.range.min === b.range.max ? b.range.min : undefined;
    const power = constant !== undefined && constant > 0n && (constant & (constant - 1n)) === 0n;
    const log = power ? BigInt(constant.toString(2).length - 1) : undefined;
    switch (operator) {
      case "wrap_i64":
      case "extend_i32_u":
      case "extend_i32_s":
        return a.vector;
      case "mul":
        return (log !== undefined && this.shift("shl", a.vector, log)) || this.op("mul", a.vector, b.vector);
      case "shl":
        return this.shift("shl", a.vector, constant);
      case "shr_s":
      case "shr_u":
        if (!signOf(a.range, this.width) || (operator === "shr_u" && a.range.min < 0n)) return undefined;
        return this.shift(a.range.min < 0n ? "shr_s" : "shr_u", a.vector, constant);
      case "div_s":
      case "div_u":
      case "rem_s":
      case "rem_u": {
        const isExact = signOf(a.range, this.width) && (a.range.min >= 0n || operator.endsWith("s"));
        if (operator.startsWith("rem") && constant && power && a.range.min >= 0n)
          return this.op("and", a.vector, this.constant(constant - 1n));
        const quotient = isExact && constant && constant > 0n ? this.divide(a, constant, log) : undefined;
        if (operator.startsWith("div")) return quotient;
        return this.op("sub", a.vector, this.integer("mul", { vector: quotient, range: a.range }, b));
      }
      case "add":
      case "sub":
      case "and":
      case "or":
      case "xor":
        return this.op(operator, a.vector, b.vector);
      default:
        return undefined;
    }
  }

  private divide({ vector, range }: Lanes, divisor: bigint, log: bigint | undefined): Value | undefined {
    const bits = BigInt(8 * this.width);
    if (log !== undefined) {
      if (range.min >= 0n) return this.shift("shr_u", vector, log);
      // A shift rounds down, and division towards zero.
      const bias = this.shift("shr_u", this.shift("shr_s", vector, bits - 1n), bits - log);
      return this.shift("shr_s", this.op("add", vector, bias), log);
    }
    // A product with the rounded-up reciprocal is exact while the error that it gathers stays under one unit.
    for (let shift = 1n; range.min >= 0n && shift < bits; shift++) {
      const factor = (1n << shift) / divisor + 1n;
      const isExact = (factor * divisor - (1n << shift)) * range.max < 1n << shift && factor * range.max < 1n << bits;
      if (isExact) return this.shift("shr_u", this.op("mul", vector, this.constant(factor)), shift);
    }
    return undefined;
  }

  private compare({ opcode }: InstructionOf<"primitive" | "checked">, a: Lanes, b: Lanes): Lanes {
    const { relation } = OPCODES[opcode];
    if (!relation) return this.truth(this.op("not", this.maskOf(a)));
    const { order, isUnsigned } = relation;
    const both = union(a.range, b.range);
    const sign = isUnsigned && both.min < 0n ? undefined : signOf(both, this.width);
    // These are the guards of a fast loop, which the ranges may answer.
    const isNever = (order === "ne" && a === b) || (order === "lt" && !isUnsigned && a.range.min >= b.range.max);
    if (isNever) return { vector: this.constant(0n), range: { min: 0n, max: 0n } };
    const operator = order === "eq" || order === "ne" ? order : (`${order}_${sign ?? "s"}` as const);
    return this.truth(sign && this.op(operator, a.vector, b.vector));
  }

  private choose([yes, no, condition]: readonly Value[]): Lanes {
    const [a, b] = [yes, no].map(this.lanesOf);
    const range = union(a.range, b.range);
    const { opcode, args: [left, right] = [] } = operationOf(condition) ?? {};
    const { order, isUnsigned } = (opcode && OPCODES[opcode].relation) ?? {};
    const sign = signOf(range, this.width);
    if (sign && order && order !== "eq" && order !== "ne" && !isUnsigned) {
      const [lesser, greater] = order === "lt" || order === "le" ? [left, right] : [right, left];
      if (
        sign === "s" &&
        b.range.min > INT_MIN &&
        lesser === no &&
        integerOf(greater) === 0n &&
        negates(yes, no, condition)
      )
        return { vector: this.op("abs", b.vector), range: { min: 0n, max: greatest(-b.range.min, b.range.max) } };
      const pick = sameValue(yes, lesser) && sameValue(no, greater) ? least : undefined;
      const extreme = pick ?? (sameValue(yes, greater) && sameValue(no, lesser) ? greatest : undefined);
      if (extreme) {
        const vector = this.op(`${extreme === least ? "min" : "max"}_${sign}`, a.vector, b.vector);
        const bounds = { min: extreme(a.range.min, b.range.min), max: extreme(a.range.max, b.range.max) };
        return { vector: vector ?? this.blend(a, b, condition), range: bounds };
      }
    }
    return { vector: this.blend(a, b, condition), range };
  }

  private blend(a: Lanes, b: Lanes, condition: Value): Value | undefined {
    return this.op("bitselect", a.vector, b.vector, this.maskOf(this.lanesOf(condition)));
  }

  private truth(mask: Value | undefined): Lanes {
    return { vector: this.op("neg", mask), range: TRUTH, mask };
  }

  private shift(operator: Operator, vector: Value | undefined, count: bigint | undefined): Value | undefined {
    const isWithin = count !== undefined && count >= 0n && count < Math.min(8 * this.width, 32);
    return isWithin ? this.op(operator, vector, i32(count)) : undefined;
  }

  private constant(value: bigint): Value {
    return splat(this.code, this.width, value);
  }

  private op(operator: Operator, ...args: (Value | undefined)[]): Value | undefined {
    return this.emit(findOpcode("v128", operator) ? "v128" : FAMILIES[this.width], operator, args);
  }

  private emit(
    family: Parameters<typeof findOpcode>[0],
    operator: Operator,
    args: (Value | undefined)[],
  ): Value | undefined {
    const opcode = findOpcode(family, operator);
    return opcode && args.every((arg) => arg !== undefined) ? this.code.primitive(opcode, ...args) : undefined;
  }
}

/** Whether it is `0 - other` where the condition holds. If-conversion may have made the operand zero elsewhere. */
function negates(value: Value, other: Value, condition: Value): boolean {
  const { opcode, args: [zero, operand] = [] } = operationOf(value) ?? {};
  if (opcode !== "i64.sub" || integerOf(zero) !== 0n) return false;
  const [chosen, , by] = operandsOf(operand, "select") ?? [];
  return operand === other || (chosen === other && by === condition);
}
