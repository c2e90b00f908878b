// The rewriting for vectorisation: one try at a loop over vectors, with lanes of one width and inputs in one range.
import { Builder } from "../../../ir/builder.ts";
import { Cloner } from "../../../ir/clone.ts";
import { type Body, type Instruction, type Interval, instruction, newLabel, type Value } from "../../../ir/ir.ts";
import { opcodeFor } from "../../../ir/opcodes.ts";
import { i32, i64, integerOf, typesOf } from "../../../ir/values.ts";
import { anyOf, contains } from "../../range-analysis/intervals.ts";
import { bestTerm, better, improve } from "./extremes.ts";
import { LaneArithmetic, type Lanes } from "./lanes.ts";
import type { ItemAccess, Plan } from "./plan.ts";
import { clashesOf, pointersOf, type Streams } from "./streams.ts";
import { accumulate, FIRST_SUM, finalSum, initialSum, MAX_ITERATIONS, RUNNING_SUM } from "./sums.ts";
import {
  FAMILIES,
  loadItems,
  signedRange,
  signOf,
  splat,
  storeItems,
  suits,
  unsignedRange,
  VECTOR_BYTES,
  type Width,
} from "./widths.ts";

export interface Attempt {
  readonly width: Width;
  /** What inputs of a wider range are guarded to lie in. It spans a power of two. */
  readonly assumed?: Interval;
}

/** Gives code, and the values from which the original loop then goes on. */
export function buildVectorLoop(plan: Plan, attempt: Attempt): { code: Body; values: Value[] } | undefined {
  const fits = [...plan.addresses.keys()].every(({ access }) => suits(access, attempt.width));
  return fits ? new VectorLoop(plan, attempt).build() : undefined;
}

class VectorLoop {
  private readonly frontBody: Body = [];
  private readonly front = new Builder(this.frontBody);
  private readonly body: Body = [];
  private readonly code = new Builder(this.body);
  private readonly lanes = new Map<Value, Lanes>();
  private readonly arithmetic: LaneArithmetic;
  private readonly width: Width;
  private readonly count: number;
  /** Takes the inductions, and what stands for each sum and extreme. */
  private readonly done;
  private readonly first: Value[];
  private state: Value[] = [];
  /** The loaded vectors that are not yet known to be in the assumed range, shifted to start at zero and joined. */
  private unguarded: Value | undefined;
  private hasStored = false;

  constructor(
    private readonly plan: Plan,
    private readonly attempt: Attempt,
  ) {
    const { loop, inductions, sums, extremes } = plan;
    this.width = attempt.width;
    this.count = VECTOR_BYTES / this.width;
    this.arithmetic = new LaneArithmetic(this.code, this.width, (value) => this.lanesOf(value));
    const totals = [...sums, ...extremes].map(({ value }) => initialSum(loop.firstValueOf(value)));
    this.first = [...inductions.map((value) => loop.firstValueOf(value)), ...totals];
    this.done = newLabel(typesOf(this.first));
  }

  build(): { code: Body; values: Value[] } | undefined {
    const { plan, front, code, count, done } = this;
    const { loop, counter, inductions, sums, extremes } = plan;
    const from = loop.firstValueOf(counter.value);
    const trips = front.primitive("i64.sub", counter.limit, from);
    this.bailIf(front.primitive("i64.ge_s", from, counter.limit));
    this.bailIf(front.primitive("i64.ge_u", front.primitive("i64.sub", trips, i64(count)), i64(MAX_ITERATIONS - 16n)));
    const end = front.primitive("i64.add", from, front.primitive("i64.and", trips, i64(-count)));
    // Only this try's copy of what is uniform is emitted, so the plan's own names can be used for it.
    for (const each of plan.uniform) front.append(each);
    const start = this.addressingAt(front, this.first);
    const streams = pointersOf(plan, start);
    const clashes = clashesOf(front, plan, start, count);
    if (!clashes) return undefined;
    for (const clash of clashes) this.bailIf(clash);
    for (const limit of plan.limits) this.bailIf(start.value(limit));
    for (const { value } of sums) {
      if (value.type === "i64") this.assume(loop.firstValueOf(value), FIRST_SUM);
      this.lanes.set(value, { range: RUNNING_SUM });
    }

    const label = newLabel(typesOf([...this.first, ...streams.pointers]));
    this.state = label.values.slice(0, this.first.length);
    const pointers = label.values.slice(this.first.length);
    const stepped = (by: number): Value[] =>
      inductions.map(({ type }, index) =>
        type === "i64"
          ? code.primitive("i64.add", this.state[index], i64(by))
          : code.primitive("i32.add", this.state[index], i32(by)),
      );
    const last = this.addressingAt(code, stepped(count - 1));
    for (const limit of plan.limits) this.leaveIf(last.value(limit));
    if (count === 2) this.pairFloats(this.addressingAt(code, this.state), last);
    for (const each of plan.work) if (!this.translate(each, streams, pointers)) return undefined;
    this.guardLoads();
    const totals = [...sums, ...extremes].map((each, index) => {
      const [term, total] = [this.lanesOf(each.term), this.state[inductions.length + index]];
      return "step" in each
        ? accumulate(code, this.width, each, term, total)
        : improve(code, this.width, each, term, total);
    });
    if (!totals.every((total) => total !== undefined)) return undefined;
    const next = [...stepped(count), ...totals];
    const moved = pointers.map((each, index) => code.primitive("i32.add", each, i32(count * streams.strides[index])));
    const goesOn = code.primitive("i64.lt_s", next[inductions.indexOf(counter.value)], end);
    code.when(goesOn, () => code.jump(label, [...next, ...moved]));
    this.body.push(instruction({ op: "br", label: done }, next));
    const { span } = loop.instruction;
    this.frontBody.push(
      instruction({ op: "loop", label, body: this.body }, [...this.first, ...streams.pointers], [], span),
    );
    const out: Body = [instruction({ op: "block", label: done, body: this.frontBody }, [], done.values)];
    return { code: out, values: loop.values.map((value) => this.finalValueOf(new Builder(out), value)) };
  }

  private addressingAt(code: Builder, values: readonly Value[]): Cloner {
    const cloner = new Cloner().bind(this.plan.inductions, values);
    for (const each of cloner.body(this.plan.addressing)) code.append(each);
    return cloner;
  }

  /** A float that is made from the inductions is worked out for each lane on its own. */
  private pairFloats(first: Cloner, second: Cloner): void {
    for (const {
      results: [value],
    } of this.plan.addressing) {
      if (value.type !== "f64") continue;
      const low = this.code.primitive("f64x2.splat", first.value(value));
      this.lanes.set(value, {
        vector: this.code.primitive("f64x2.replace_high", low, second.value(value)),
        range: anyOf("f64"),
      });
    }
  }

  private translate(each: Instruction, streams: Streams, pointers: readonly Value[]): boolean {
    const { code, width } = this;
    if (each.op === "when") {
      const condition = this.lanesOf(each.args[0]);
      if (condition.range.min === 0n && condition.range.max === 0n) return true;
      const mask = this.arithmetic.maskOf(condition);
      this.guardLoads();
      if (mask) this.leaveIf(code.primitive("v128.any_true", mask));
      return mask !== undefined;
    }
    if (each.op === "primitive" || each.op === "checked") {
      const lanes = this.arithmetic.apply(each);
      if (lanes) this.lanes.set(each.results[0], lanes);
      return lanes !== undefined;
    }
    const place = each.op === "load" || each.op === "store" ? streams.places.get(each) : undefined;
    if (!place || (each.op !== "load" && each.op !== "store")) return false;
    const access = { ...each.access, offset: place.offset };
    const base = [each.args[0], pointers[place.pointer]];
    if (each.op === "load") return this.load(each, loadItems(code, access, base, width));
    const { vector, range } = this.lanesOf(each.args[2]);
    if (!vector || (access.bytes > width && !signOf(range, width))) return false;
    this.guardLoads();
    this.hasStored = true;
    storeItems(code, access, base, width, vector, range);
    return true;
  }

  private load({ access, results: [result] }: ItemAccess, parts: readonly Value[]): boolean {
    const { code } = this;
    const { assumed } = this.attempt;
    const stored = (access.signed ? signedRange : unsignedRange)(8 * access.bytes);
    let range = result.range ?? (contains(anyOf(access.type), stored) ? stored : anyOf(access.type));
    if (assumed && access.type === "i64" && access.bytes === 8 && !contains(assumed, range)) {
      if (this.hasStored) return false;
      for (const part of parts) {
        const shifted =
          assumed.min === 0n ? part : code.primitive("i64x2.sub", part, splat(this.front, 8, assumed.min));
        this.unguarded = this.unguarded ? code.primitive("v128.or", this.unguarded, shifted) : shifted;
      }
      range = assumed;
    }
    this.lanes.set(result, {
      vector: parts.length > 1 ? code.primitive("i32x4.wrap_i64x2", ...parts) : parts[0],
      range,
    });
    return true;
  }

  private guardLoads(): void {
    const { code, unguarded } = this;
    const { assumed } = this.attempt;
    if (!unguarded || !assumed) return;
    const bits = (assumed.max - assumed.min).toString(2).length;
    this.leaveIf(code.primitive("v128.any_true", code.primitive("i64x2.shr_u", unguarded, i32(bits))));
    this.unguarded = undefined;
  }

  private finalValueOf(code: Builder, value: Value): Value {
    const { loop, counter, inductions, sums, extremes } = this.plan;
    const reached = (induction: Value): Value => this.done.values[inductions.indexOf(induction)];
    const reductions = [...sums, ...extremes];
    const index = reductions.findIndex((each) => each.value === value);
    if (index < 0) return reached(value);
    const [each, first, total] = [
      reductions[index],
      loop.firstValueOf(value),
      this.done.values[inductions.length + index],
    ];
    if ("step" in each) return finalSum(code, each, first, total);
    const best = better(code, each.isGreatest, first, bestTerm(code, this.width, each, this.lanesOf(each.term), total));
    const hasRun = code.primitive("i64.ne", reached(counter.value), loop.firstValueOf(counter.value));
    return code.primitive("select", best, first, hasRun);
  }

  private lanesOf(value: Value): Lanes {
    const lanes = this.lanes.get(value) ?? this.spread(value);
    this.lanes.set(value, lanes);
    return lanes;
  }

  /** The same value in every lane, if it is invariant. */
  private spread(value: Value): Lanes {
    const { front, width } = this;
    const { assumed } = this.attempt;
    const constant = integerOf(value);
    const known = value.range ?? anyOf(value.type);
    if (!this.plan.loop.isInvariant(value) || typeof value.type !== "string") return { range: known };
    if (value.type === "f64")
      return { vector: width === 8 ? front.primitive("f64x2.splat", value) : undefined, range: known };
    if (constant !== undefined)
      return { vector: splat(front, width, constant), range: { min: constant, max: constant } };
    const wide = value.type === "i64" ? value : front.primitive("i64.extend_i32_s", value);
    const range = assumed && !contains(assumed, known) ? this.assume(wide, assumed) : known;
    return {
      vector: front.primitive(opcodeFor(FAMILIES[width], "splat"), width === 8 ? wide : front.narrow(wide)),
      range,
    };
  }

  private assume(value: Value, range: Interval): Interval {
    const { front } = this;
    this.bailIf(
      front.primitive("i64.gt_u", front.primitive("i64.sub", value, i64(range.min)), i64(range.max - range.min)),
    );
    return range;
  }

  private bailIf(condition: Value): void {
    this.frontBody.push(
      instruction({ op: "when", body: [instruction({ op: "br", label: this.done }, [...this.first])] }, [condition]),
    );
  }

  private leaveIf(condition: Value): void {
    this.body.push(
      instruction({ op: "when", body: [instruction({ op: "br", label: this.done }, [...this.state])] }, [condition]),
    );
  }
}
