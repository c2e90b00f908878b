// Range analysis: what is known about integers at one point of a function. Each has an interval, and upper bounds in
// terms of others.
//
// Invariant: a fact holds on every path to the point. Values never change, so what a test or a passed check shows stays
// true to the end of its body, where it is forgotten. Bounds are on mathematical integers, and so are recorded only for
// arithmetic that is known not to wrap. Here `a < b` and `b < c` decide `a < c`.
//
// Before:
//   func f(%a: i64, %b: i64, %c: i64) -> i32 {
//     %first: i32 = i64.ge_s %a, %b
//     when %first { unreachable }
//     %second: i32 = i64.ge_s %b, %c
//     when %second { unreachable }
//     %less: i32 = i64.lt_s %a, %c
//     br return %less
//   }
// After check-elimination:
//   func f(%a: i64, %b: i64, %c: i64) -> i32 {
//     %first: i32 = i64.ge_s %a, %b
//     when %first { unreachable }
//     %second: i32 = i64.ge_s %b, %c
//     when %second { unreachable }
//     br return 1
//   }
import type { Interval, Value } from "../../ir/ir.ts";
import { OPCODES, oppositeOf, type PureOpcode } from "../../ir/opcodes.ts";
import { ScopedMap } from "../../ir/scoped-map.ts";
import { integerOf, resolved } from "../../ir/values.ts";
import { anyOf, intersection } from "./intervals.ts";

/** How many bounds may be chained to prove one. */
const MAX_PROOF_DEPTH = 4;
const MAX_BOUNDS_KEPT = 6;

/** The value is at most `bound + offset`. */
interface UpperBound {
  readonly bound: Value;
  readonly offset: bigint;
}

export class Facts {
  private readonly intervals = new ScopedMap<Value, Interval>();
  private readonly bounds = new ScopedMap<Value, readonly UpperBound[]>();

  enter(): void {
    this.intervals.enter();
    this.bounds.enter();
  }

  leave(): void {
    this.intervals.leave();
    this.bounds.leave();
  }

  intervalOf(value: Value): Interval {
    const constant = integerOf(value);
    return constant === undefined
      ? (this.intervals.get(value) ?? value.range ?? anyOf(value.type))
      : { min: constant, max: constant };
  }

  narrow(value: Value, interval: Interval): void {
    if (value.constant === undefined) this.intervals.set(value, intersection(this.intervalOf(value), interval));
  }

  /** Records that `value <= bound + offset`. */
  atMost(value: Value, bound: Value, offset: bigint): void {
    const [own, other] = [this.intervalOf(value), this.intervalOf(bound)];
    this.narrow(value, { min: own.min, max: other.max + offset });
    this.narrow(bound, { min: own.min - offset, max: other.max });
    if (value.constant !== undefined || bound.constant !== undefined) return;
    // The oldest is often a loop's limit, and worth more than those that came between.
    const known = this.bounds.get(value) ?? [];
    this.bounds.set(value, [{ bound, offset }, ...(known.length < MAX_BOUNDS_KEPT ? known : known.toSpliced(-2, 1))]);
  }

  isAtMost(value: Value, bound: Value, offset: bigint, depth = MAX_PROOF_DEPTH): boolean {
    if (value === bound) return offset >= 0n;
    if (this.intervalOf(value).max <= this.intervalOf(bound).min + offset) return true;
    const known = depth > 0 ? (this.bounds.get(value) ?? []) : [];
    return known.some((step) => this.isAtMost(step.bound, bound, offset - step.offset, depth - 1));
  }

  /** Whether a comparison is sure to hold. */
  holds(opcode: PureOpcode, args: readonly Value[]): boolean {
    const { order, isUnsigned } = OPCODES[opcode].relation ?? {};
    const [a, b] = order === "gt" || order === "ge" ? args.toReversed() : args;
    if (!order || (isUnsigned && this.intervalOf(a).min < 0n)) return false;
    if (order === "ne") return this.isAtMost(a, b, -1n) || this.isAtMost(b, a, -1n);
    if (order === "eq") return this.isAtMost(a, b, 0n) && this.isAtMost(b, a, 0n);
    return this.isAtMost(a, b, order === "lt" || order === "gt" ? -1n : 0n);
  }

  assume(given: Value, outcome: boolean): void {
    for (let condition = given, isTrue = outcome; ; isTrue = !isTrue) {
      const { definition } = condition;
      const range = this.intervalOf(condition);
      if (!isTrue) this.narrow(condition, { min: 0n, max: 0n });
      else if (range.min === 0n) this.narrow(condition, { min: 1n, max: range.max });
      if (definition?.op !== "primitive") return;
      if (definition.opcode !== "i32.eqz") {
        const holding = isTrue ? definition.opcode : oppositeOf(definition.opcode);
        if (holding) this.assumeRelation(holding, definition.args.map(resolved));
        return;
      }
      condition = resolved(definition.args[0]);
    }
  }

  private assumeRelation(opcode: PureOpcode, args: readonly Value[]): void {
    const { order, isUnsigned } = OPCODES[opcode].relation ?? {};
    if (!order) return;
    const [a, b] = order === "gt" || order === "ge" ? args.toReversed() : args;
    const left = this.intervalOf(a);
    const right = this.intervalOf(b);
    if (order === "ne") {
      if (right.min !== right.max) return;
      this.narrow(a, {
        min: left.min + BigInt(left.min === right.min),
        max: left.max - BigInt(left.max === right.min),
      });
    } else if (order === "eq") {
      this.atMost(a, b, 0n);
      this.atMost(b, a, 0n);
    } else if (!isUnsigned || right.min >= 0n) {
      // Below something that is not negative, as unsigned numbers, is not negative either.
      if (isUnsigned) this.narrow(a, { min: 0n, max: left.max });
      this.atMost(a, b, order === "lt" || order === "gt" ? -1n : 0n);
    }
  }
}
