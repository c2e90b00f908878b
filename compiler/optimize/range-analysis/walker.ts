// Range analysis of one function: walks it in order, and keeps the facts that hold at each point.
//
// Invariant: a value's interval holds all that it can be at that point. A loop's values start at their first interval
// and are widened, walk after walk, until every jump back stays inside; by induction they then hold in every iteration.
// Until then the facts are only guesses.
import type { Body, Instruction, InstructionOf, Interval, IrFunction, Label, Value } from "../../ir/ir.ts";
import { FROZEN, isCounted, isNarrowable, LENGTH_OFFSET } from "../../ir/memory.ts";
import { OPCODES, opcodeFor, oppositeOf, type PureOpcode } from "../../ir/opcodes.ts";
import type { Operator } from "../../ir/operators.ts";
import { INT_MAX, INT_MIN, i64 } from "../../ir/values.ts";
import { hasBodies, overwrite, resolveArgs } from "../../ir/walk.ts";
import { runSteps, type Walk } from "../../support/recursion.ts";
import { Facts } from "./facts.ts";
import {
  anyOf,
  contains,
  exactResult,
  intersection,
  isInteger,
  rangeOfStorage,
  union,
  WORD_MAX,
  widen,
} from "./intervals.ts";

/** After this many walks, whatever still grows may be anything. */
const MAX_WIDENING_WALKS = 8;

const MAX_EXACT_TRIES = 2;
/** More than a counter's step. */
const LEAP = 1n << 16n;
const BOUNDING: ReadonlySet<Operator> = new Set(["rem_s", "rem_u", "and"]);

/** On operands that are not negative, these give no more than the first. */
const SHRINKING: ReadonlySet<Operator> = new Set(["div_s", "div_u", "shr_s", "shr_u"]);

/** Sees the instructions that the walker knows nothing about, and may add facts. */
export interface Observer {
  enter(facts: Facts): void;
  visit(each: Instruction, facts: Facts): void;
}

export class RangeWalker {
  protected readonly facts = new Facts();
  /** What each label's values have been given. For a loop's, over all the walks so far. */
  private readonly given = new Map<Value, Interval>();
  private readonly loops = new Set<Label>();
  /** The loop values that some jump back may have made larger. */
  private readonly mayRise = new Set<Value>();
  private readonly exactTries = new Map<Value, number>();
  private isUnsettled = false;
  private givesUp = false;

  constructor(private readonly observer?: Observer) {}

  /** Walks until the loops' intervals hold. It may be called again once the observer's facts have grown. */
  settle(fn: IrFunction): void {
    for (let walks = 0; this.walk(fn, walks >= MAX_WIDENING_WALKS); ) walks++;
  }

  /** Says whether another walk is needed. */
  walk(fn: IrFunction, givesUp: boolean): boolean {
    this.isUnsettled = false;
    this.givesUp = givesUp;
    runSteps(this.body(fn.body, () => this.observer?.enter(this.facts)));
    return this.isUnsettled;
  }

  /** Appends whatever is to stand for an instruction, given the facts that hold just before it. */
  protected rewrite(each: Instruction, out: Body): void {
    out.push(each);
  }

  private *body(body: Body, assume?: () => void): Walk {
    const out: Body = [];
    this.facts.enter();
    assume?.();
    for (const each of body) {
      resolveArgs(each);
      this.rewrite(each, out);
      if (hasBodies(each)) yield this.control(each);
      else this.instruction(each);
    }
    this.facts.leave();
    overwrite(body, out);
  }

  private instruction(each: Instruction): void {
    const { facts } = this;
    const [result] = each.results;
    switch (each.op) {
      case "primitive":
        if (isInteger(result)) this.primitive(each);
        return;
      case "checked":
        this.learn(OPCODES[each.opcode].operator, each.args, result, intersection(this.exactOf(each), anyOf("i64")));
        return;
      case "index":
        this.index(each);
        return;
      case "load":
        if (each.access.offset === LENGTH_OFFSET && each.access.region === FROZEN) this.length(each);
        if (each.access.bytes < (result.type === "i64" ? 8 : 4)) facts.narrow(result, rangeOfStorage(each.access));
        break;
      case "br":
        this.jump(each.label, each.args);
    }
    this.observer?.visit(each, facts);
  }

  private *control(each: Instruction): Walk {
    const { facts } = this;
    const [first] = each.args;
    switch (each.op) {
      case "when":
        yield this.body(each.body, () => facts.assume(first, true));
        facts.assume(first, false);
        break;
      case "switch":
        for (const one of each.cases)
          yield this.body(one.body, () => facts.narrow(first, { min: one.key, max: one.key }));
        yield this.body(each.otherwise);
        break;
      case "block":
        for (const value of each.results) this.given.delete(value);
        yield this.body(each.body);
        this.arrive(each.label);
        break;
      case "loop":
        yield this.loop(each);
    }
  }

  protected outcomeOf(comparison: PureOpcode, args: readonly Value[]): boolean | undefined {
    if (!args.every(isInteger)) return undefined;
    const { family, operator } = OPCODES[comparison];
    const test = operator === "eqz" ? opcodeFor(family, "eq") : comparison;
    const operands = operator === "eqz" ? [args[0], i64(0)] : args;
    if (this.facts.holds(test, operands)) return true;
    const opposite = oppositeOf(test);
    return opposite && this.facts.holds(opposite, operands) ? false : undefined;
  }

  private loop(loop: InstructionOf<"loop">): Walk {
    const { label, args } = loop;
    this.loops.delete(label);
    this.jump(label, args);
    this.loops.add(label);
    return this.body(loop.body, () => {
      this.arrive(label);
      for (const [index, value] of label.values.entries()) {
        if (isInteger(value) && !this.mayRise.has(value)) this.facts.atMost(value, args[index], 0n);
      }
    });
  }

  private arrive({ values }: Label): void {
    for (const value of values)
      if (isInteger(value)) this.facts.narrow(value, this.given.get(value) ?? anyOf(value.type));
  }

  private jump(label: Label, args: readonly Value[]): void {
    const goesBack = this.loops.has(label);
    for (const [index, value] of label.values.entries()) {
      if (!isInteger(value)) continue;
      const next = this.facts.intervalOf(args[index]);
      const old = this.given.get(value);
      if (!goesBack || !old) {
        this.given.set(value, old ? union(old, next) : next);
        continue;
      }
      if (!contains(old, next)) {
        this.given.set(value, this.grown(value, old, next, args[index]));
        this.isUnsettled = true;
      }
      if (!this.mayRise.has(value) && !this.facts.isAtMost(args[index], value, 0n)) {
        this.mayRise.add(value);
        this.isUnsettled = true;
      }
    }
  }

  /** What leaps, or comes of a remainder or a mask, has most likely reached its limit, so that is tried first. */
  private grown(value: Value, old: Interval, next: Interval, { definition }: Value): Interval {
    if (this.givesUp) return anyOf(value.type);
    const isBounded = definition?.op === "primitive" && BOUNDING.has(OPCODES[definition.opcode].operator);
    const tries = this.exactTries.get(value) ?? 0;
    if (tries >= MAX_EXACT_TRIES || !(isBounded || next.max > old.max + LEAP))
      return widen(old, next, anyOf(value.type));
    this.exactTries.set(value, tries + 1);
    return union(old, isBounded ? this.limitOf(definition, next) : next);
  }

  private limitOf({ opcode, args }: InstructionOf<"primitive">, next: Interval): Interval {
    const dividend = { min: next.min < 0n ? INT_MIN : 0n, max: INT_MAX };
    const limit = exactResult(OPCODES[opcode].operator, dividend, this.facts.intervalOf(args[1]), 64n);
    return intersection(union(next, limit ?? next), anyOf(args[0].type));
  }

  private primitive({ opcode, args, results: [result] }: InstructionOf<"primitive">): void {
    const { facts } = this;
    const { family, operator, isComparison } = OPCODES[opcode];
    if (isComparison) {
      const truth = this.outcomeOf(opcode, args);
      facts.narrow(result, { min: BigInt(truth ?? false), max: BigInt(truth ?? true) });
      return;
    }
    const [a, b = a] = args.map((arg) => facts.intervalOf(arg));
    if (opcode === "select") facts.narrow(result, union(a, b));
    const exact = family === result.type ? exactResult(operator, a, b, result.type === "i64" ? 64n : 32n) : undefined;
    if (exact && contains(anyOf(result.type), exact)) this.learn(operator, args, result, exact);
  }

  /** What a check's operation would give if it could not overflow. */
  protected exactOf({ opcode, args: [a, b] }: InstructionOf<"checked">): Interval {
    return (
      exactResult(OPCODES[opcode].operator, this.facts.intervalOf(a), this.facts.intervalOf(b), 64n) ?? anyOf("i64")
    );
  }

  /** For an operation that is known not to wrap. */
  private learn(operator: Operator, [a, b]: readonly Value[], result: Value, interval: Interval): void {
    const { facts } = this;
    facts.narrow(result, interval);
    if (!b) return;
    const left = facts.intervalOf(a);
    const right = facts.intervalOf(b);
    if (operator === "add" || operator === "sub") {
      const [least, most] = operator === "add" ? [right.min, right.max] : [-right.max, -right.min];
      facts.atMost(result, a, most);
      if (least === most) facts.atMost(a, result, -least);
      if (operator === "sub" && facts.isAtMost(b, a, 0n)) facts.narrow(result, { min: 0n, max: interval.max });
    } else if ((operator === "rem_s" || operator === "rem_u") && right.min >= 0n) facts.atMost(result, b, -1n);
    else if (operator === "and" && right.min >= 0n) facts.atMost(result, b, 0n);
    else if (SHRINKING.has(operator) && left.min >= 0n && right.min >= 0n) facts.atMost(result, a, 0n);
  }

  /** Items take room, so there are only so many. `core/list.mux` sees to it for those that may take one byte. */
  private length({ args: [{ type }], results: [length] }: Instruction): void {
    if (!isCounted(type) || type.kind !== "list") return;
    const size = isNarrowable(type) ? 2 : type.forms[0].size;
    if (size > 1) this.facts.narrow(length, { min: 0n, max: WORD_MAX / BigInt(size) });
  }

  private index({ args: [index, length], results: [result = index] }: InstructionOf<"index">): void {
    const { facts } = this;
    // Even an index that counts from the end is small once it has passed.
    facts.narrow(index, { min: -facts.intervalOf(length).max, max: WORD_MAX });
    facts.narrow(result, { min: 0n, max: WORD_MAX });
    for (const value of [index, result]) facts.atMost(value, length, -1n);
  }
}
