// Induction variable analysis: bounds, worked out in front of a loop, on the values that an expression takes inside it.
//
// Invariant: once its guards have passed, an expression lies between `low` and `high` in every iteration. A counter
// moves only towards the other side of the loop's test, so it stays between its first value and that side. Each
// operator is monotonic in its operands, given the signs that are guarded. Invariants are guarded to be within ±2^30, and
// `magnitude` shows that nothing wraps, in the loop or in the bounds. Here `%i` lies between 0 and `%n - 1`.
//
// Before:
//   func f(%n: i64, %length: i64) {
//     loop @next(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       index %i, %length, 0
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }
// After loop-versioning:
//   func f(%n: i64, %length: i64) {
//     %large: i32 = i64.ge_u %n, 1073741824
//     block @guards {
//       when %large { br @guards }
//       %high: i64 = i64.add %n, -1
//       %outside: i32 = i64.ge_s %high, %length
//       when %outside { br @guards }
//       loop @fast(%k: i64 = 0) {
//         %done: i32 = i64.ge_s %k, %n
//         when %done { br return }
//         %l: i64 = i64.add %k, 1
//         br @fast %l
//       }
//     }
//     fallback loop @next(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       index %i, %length, 0
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }
import type { Builder } from "../../ir/builder.ts";
import type { Instruction, Value } from "../../ir/ir.ts";
import { OPCODES, oppositeOf, type PureOpcode } from "../../ir/opcodes.ts";
import { i64, integerOf, resolved } from "../../ir/values.ts";
import { greatest } from "../range-analysis/intervals.ts";
import type { Loop } from "./loop.ts";

/** Invariants are assumed no further from zero, so that a product of two sums of them still fits. */
const SMALL = 1n << 30n;
const MAX_MAGNITUDE = (1n << 63n) - 1n;

/** The code in front of a loop that has another to fall back on. */
export interface GuardedCode {
  readonly code: Builder;
  /** Leaves for the fallback loop if a condition holds. */
  bailIf(condition: Value): void;
}

/** Emits, the first time that it is asked, what works out a bound and tests the assumptions behind it. */
type Bound = (front: GuardedCode) => Value;

/** A recipe for bounds, so that nothing is emitted for an expression that turns out to have none. */
export interface Bounds {
  /** No value is further from zero. */
  readonly magnitude: bigint;
  readonly low: Bound;
  readonly high: Bound;
}

/** The loop goes on only while `lesser + gap <= greater`. */
interface Condition {
  readonly lesser: Value;
  readonly greater: Value;
  readonly gap: number;
}

/** The arithmetic that defines a value, checked or not. */
export function operationOf({ definition }: Value): { opcode: PureOpcode; args: Value[] } | undefined {
  if (definition?.op !== "checked" && definition?.op !== "primitive") return undefined;
  const args = definition.op === "checked" ? definition.args.slice(0, 2) : definition.args;
  return { opcode: definition.opcode, args: args.map(resolved) };
}

export class Induction {
  private readonly known = new Map<Value, Bounds | undefined>();
  /** The invariants that are guarded to be small, and whether each may yet be negative. */
  private readonly assumed = new Map<Value, boolean>();
  private condition: Condition | undefined;

  constructor(private readonly loop: Loop) {}

  /** Takes in each instruction at the top of the loop in turn. Bounds hold only after the test that they come from. */
  advance(each: Instruction): void {
    if (this.condition || each.op !== "when" || !this.loop.isExit(each.body)) return;
    const exit = operationOf(resolved(each.args[0]));
    const staying = exit && oppositeOf(exit.opcode);
    if (!staying) return;
    const { family, relation } = OPCODES[staying];
    if (family !== "i64" || !relation || relation.isUnsigned) return;
    const { order } = relation;
    if (order === "eq" || order === "ne") return;
    const [lesser, greater] = order === "lt" || order === "le" ? exit.args : exit.args.toReversed();
    this.condition = { lesser, greater, gap: order === "lt" || order === "gt" ? 1 : 0 };
    this.known.clear();
  }

  /** Whether the loop's own test has been passed. */
  get isPastTest(): boolean {
    return this.condition !== undefined;
  }

  boundsOf(given: Value): Bounds | undefined {
    const value = resolved(given);
    if (!this.known.has(value)) this.known.set(value, this.derive(value));
    return this.known.get(value);
  }

  private derive(value: Value): Bounds | undefined {
    if (this.loop.isInvariant(value)) return this.invariant(value, true);
    if (this.loop.values.includes(value)) return this.counter(value);
    const { opcode, args = [] } = operationOf(value) ?? {};
    if (!opcode || args.length !== 2) return undefined;
    const [a, b] = args.map((arg) => this.boundsOf(arg));
    const bounds = a && b && this.combine(opcode, a, b, integerOf(args[1]));
    return bounds && bounds.magnitude <= MAX_MAGNITUDE ? bounds : undefined;
  }

  private combine(opcode: PureOpcode, a: Bounds, b: Bounds, constant: bigint | undefined): Bounds | undefined {
    const apply = (x: Bound, y: Bound): Bound => once((front) => front.code.primitive(opcode, x(front), y(front)));
    const nonNegative = ({ low }: Bounds): Bound =>
      once((front) => {
        front.bailIf(front.code.primitive("i64.lt_s", low(front), i64(0)));
        return low(front);
      });
    const isFixed = a.low === a.high && b.low === b.high;
    switch (opcode) {
      case "i64.add":
      case "i64.sub": {
        const [down, up] = opcode === "i64.add" ? [b.low, b.high] : [b.high, b.low];
        const low = apply(a.low, down);
        return { magnitude: a.magnitude + b.magnitude, low, high: isFixed ? low : apply(a.high, up) };
      }
      case "i64.mul":
        if (isFixed) {
          const product = apply(a.low, b.low);
          return { magnitude: a.magnitude * b.magnitude, low: product, high: product };
        }
        if (constant !== undefined) {
          const [least, most] = constant < 0n ? [a.high, a.low] : [a.low, a.high];
          return { magnitude: a.magnitude * b.magnitude, low: apply(least, b.low), high: apply(most, b.low) };
        }
        return {
          magnitude: a.magnitude * b.magnitude,
          low: apply(nonNegative(a), nonNegative(b)),
          high: apply(a.high, b.high),
        };
      case "i64.div_s":
        return (constant ?? 0n) > 0n
          ? { magnitude: a.magnitude, low: apply(a.low, b.low), high: apply(a.high, b.low) }
          : undefined;
      default:
        return undefined;
    }
  }

  /** Taking it not to be negative saves a test, but an offset often is. */
  private invariant(value: Value, mayBeNegative: boolean): Bounds {
    const constant = integerOf(value);
    const assumed: Bound = (front) => {
      const { code } = front;
      if (constant !== undefined || this.assumed.get(value) === false || this.assumed.get(value) === mayBeNegative)
        return value;
      if (mayBeNegative) front.bailIf(code.primitive("i64.lt_s", value, i64(-SMALL)));
      front.bailIf(code.primitive(mayBeNegative ? "i64.ge_s" : "i64.ge_u", value, i64(SMALL)));
      this.assumed.set(value, mayBeNegative);
      return value;
    };
    return { magnitude: constant === undefined ? SMALL : greatest(constant, -constant), low: assumed, high: assumed };
  }

  /** A value that only moves one way, towards the other side of the loop's condition. */
  private counter(value: Value): Bounds | undefined {
    const { condition } = this;
    if (!condition || (value !== condition.lesser && value !== condition.greater)) return undefined;
    const from = this.extremeOf(condition.lesser, 1n);
    const to = this.extremeOf(condition.greater, -1n);
    if (!from || !to) return undefined;
    const shifted = (bound: Bound, by: number): Bound =>
      once((front) => front.code.primitive("i64.add", bound(front), i64(by)));
    const magnitude = greatest(from.magnitude, to.magnitude) + 1n;
    if (magnitude > 2n * SMALL) return undefined;
    if (value === condition.lesser) return { magnitude, low: from.low, high: shifted(to.high, -condition.gap) };
    return { magnitude, low: shifted(from.low, condition.gap), high: to.high };
  }

  /** The first value of something that never moves against `direction`. */
  private extremeOf(value: Value, direction: bigint): Bounds | undefined {
    const { loop } = this;
    if (loop.isInvariant(value)) return this.invariant(value, direction > 0n);
    const steps = loop.values.includes(value) ? this.stepsOf(value, direction) : undefined;
    if (!steps) return undefined;
    const first = this.invariant(loop.firstValueOf(value), direction > 0n);
    const checked = once((front) => {
      for (const step of steps) this.invariant(step, false).low(front);
      return first.low(front);
    });
    return { magnitude: first.magnitude, low: checked, high: checked };
  }

  /** The invariants that are added to it, or taken from it, and must turn out not to be negative. */
  private stepsOf(value: Value, direction: bigint): Value[] | undefined {
    const steps: Value[] = [];
    const names = new Set([value]);
    for (const name of names) {
      const { opcode, args: [base, step] = [] } = operationOf(name) ?? {};
      const sign = opcode === "i64.add" ? 1n : opcode === "i64.sub" ? -1n : 0n;
      const sources = sign === 0n ? this.loop.sourcesOf(name) : [base];
      if (!sources || (name !== value && this.loop.values.includes(name))) return undefined;
      if (sign !== 0n) {
        const amount = integerOf(step);
        const isForward =
          amount === undefined
            ? sign === direction
            : amount * sign * direction >= 0n && amount < SMALL && amount > -SMALL;
        if (!this.loop.isInvariant(step) || !isForward) return undefined;
        if (amount === undefined) steps.push(step);
      }
      for (const source of sources) names.add(source);
    }
    return steps;
  }
}

function once(compute: Bound): Bound {
  let value: Value | undefined;
  return (front) => {
    value ??= compute(front);
    return value;
  };
}
