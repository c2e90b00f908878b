// Check elimination by range analysis: removes the checks that cannot fail, and makes the rest, and divisions, cheaper.
//
// Invariant: a value's interval holds all that it can be at that point. A loop's values start at their first interval
// and are widened, walk after walk, until every jump back stays inside; by induction they then hold in every iteration.
// Until then the facts are only guesses, so nothing is rewritten before one last walk.
//
// Before:
//   func f(%n: i64) {
//     loop @next(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       %at: i64 = index %i, %n, 0
//       call print %at
//       %j: i64 = checked i64.add %i, 1, 0
//       br @next %j
//     }
//   }
// After check-elimination:
//   func f(%n: i64) {
//     loop @next(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, %n
//       when %over { br return }
//       call print %i
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }

import { Builder } from "../../ir/builder.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type Interval,
  type IrFunction,
  instruction,
  type Label,
  type Value,
} from "../../ir/ir.ts";
import { OPCODES, opcodeFor, oppositeOf, type PureOpcode } from "../../ir/opcodes.ts";
import type { Operator } from "../../ir/operators.ts";
import { i32, i64, integerOf, resolved } from "../../ir/values.ts";
import { hasBodies, overwrite, resolveArgs, someInstruction } from "../../ir/walk.ts";
import { runSteps, type Walk } from "../../support/recursion.ts";
import { Facts } from "./facts.ts";
import { anyOf, contains, exactResult, intersection, union, WORD_MAX, widen } from "./intervals.ts";

/** After this many walks, whatever still grows may be anything. */
const MAX_WIDENING_WALKS = 6;

/** On operands that are not negative, these give no more than the first. */
const SHRINKING: ReadonlySet<Operator> = new Set(["div_s", "div_u", "shr_s", "shr_u"]);

export function eliminateChecks(fn: IrFunction): boolean {
  const walker = new RangeWalker();
  const hasLoop = someInstruction(fn.body, ({ op }) => op === "loop");
  for (let walks = 0; hasLoop && walker.walk(fn, walks >= MAX_WIDENING_WALKS); ) walks++;
  walker.rewrites = true;
  walker.walk(fn, true);
  return true;
}

function isInteger({ type }: Value): boolean {
  return type === "i64" || type === "i32";
}

class RangeWalker {
  rewrites = false;
  private readonly facts = new Facts();
  /** What each label's values have been given. For a loop's, over all the walks so far. */
  private readonly given = new Map<Value, Interval>();
  private readonly loops = new Set<Label>();
  /** The loop values that some jump back may have made larger. */
  private readonly mayRise = new Set<Value>();
  private isUnsettled = false;
  private givesUp = false;

  /** Says whether another walk is needed. */
  walk(fn: IrFunction, givesUp: boolean): boolean {
    this.isUnsettled = false;
    this.givesUp = givesUp;
    runSteps(this.body(fn.body));
    return this.isUnsettled;
  }

  private *body(body: Body, assume?: () => void): Walk {
    const out: Body = [];
    this.facts.enter();
    assume?.();
    for (const each of body) {
      resolveArgs(each);
      if (hasBodies(each)) {
        yield this.control(each);
        out.push(each);
      } else this.instruction(each, out);
    }
    this.facts.leave();
    overwrite(body, out);
  }

  private instruction(each: Instruction, out: Body): void {
    const { facts } = this;
    switch (each.op) {
      case "primitive":
        if (isInteger(each.results[0])) {
          this.primitive(each, out);
          return;
        }
        break;
      case "checked":
        this.checked(each, out);
        return;
      case "index":
        this.index(each, out);
        return;
      case "load":
        if (each.access.bytes < 4 && !each.access.signed)
          facts.narrow(each.results[0], { min: 0n, max: (1n << BigInt(8 * each.access.bytes)) - 1n });
        break;
      case "br":
        this.jump(each.label, each.args);
    }
    out.push(each);
  }

  private *control(each: Instruction): Walk {
    const { facts } = this;
    const [first] = each.args;
    switch (each.op) {
      case "when": {
        const truth = this.rewrites ? this.truthOf(first) : undefined;
        if (truth !== undefined) each.args = [i32(truth)];
        yield this.body(each.body, () => facts.assume(first, true));
        facts.assume(first, false);
        break;
      }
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

  /** More may be known where a condition is tested than where it was worked out, as when it was hoisted. */
  private truthOf(condition: Value): boolean | undefined {
    const { min, max } = this.facts.intervalOf(condition);
    if (min > 0n || (min === 0n && max === 0n)) return min > 0n;
    const { definition } = condition;
    const isTest = definition?.op === "primitive" && OPCODES[definition.opcode].isComparison;
    return isTest ? this.outcomeOf(definition.opcode, definition.args.map(resolved)) : undefined;
  }

  private outcomeOf(comparison: PureOpcode, args: readonly Value[]): boolean | undefined {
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
        this.given.set(value, this.givesUp ? anyOf(value.type) : widen(old, next, anyOf(value.type)));
        this.isUnsettled = true;
      }
      if (!this.mayRise.has(value) && !this.facts.isAtMost(args[index], value, 0n)) {
        this.mayRise.add(value);
        this.isUnsettled = true;
      }
    }
  }

  private primitive(each: InstructionOf<"primitive">, out: Body): void {
    const { facts } = this;
    const { opcode, args } = each;
    const [result] = each.results;
    const { family, operator, isComparison } = OPCODES[opcode];
    if (isComparison) {
      const truth = this.outcomeOf(opcode, args);
      facts.narrow(result, { min: BigInt(truth ?? false), max: BigInt(truth ?? true) });
      if (this.rewrites && truth !== undefined) result.replacement = i32(truth);
      else out.push(each);
      return;
    }
    const [a, b = a] = args.map((arg) => facts.intervalOf(arg));
    const exact = family === result.type ? exactResult(operator, a, b, result.type === "i64" ? 64n : 32n) : undefined;
    if (exact && contains(anyOf(result.type), exact)) this.learn(operator, args, result, exact);
    if (this.rewrites && (opcode === "i64.div_s" || opcode === "i64.rem_s") && a.min >= 0n && b.min >= 0n)
      this.divide(each, a, b, out);
    else out.push(each);
  }

  /** Without signs a division needs no fixing up, and within 32 bits it is several times quicker. */
  private divide(
    { opcode, args, results: [result], span }: InstructionOf<"primitive">,
    a: Interval,
    b: Interval,
    out: Body,
  ): void {
    const unsigned = opcode === "i64.div_s" ? "div_u" : "rem_u";
    const divisor = integerOf(args[1]) ?? 0n;
    const isPowerOfTwo = divisor > 0n && (divisor & (divisor - 1n)) === 0n;
    if (isPowerOfTwo || a.max > WORD_MAX || b.max > WORD_MAX) {
      out.push(instruction({ op: "primitive", opcode: opcodeFor("i64", unsigned) }, args, [result], span));
      return;
    }
    const code = new Builder(out);
    const narrow = code.primitive(opcodeFor("i32", unsigned), ...args.map((arg) => code.narrow(arg)));
    out.push(instruction({ op: "primitive", opcode: "i64.extend_i32_u" }, [narrow], [result], span));
  }

  private checked(each: InstructionOf<"checked">, out: Body): void {
    const { opcode, args, results, span } = each;
    const { operator } = OPCODES[opcode];
    const known = args.slice(0, 2).map((arg) => this.facts.intervalOf(arg));
    const exact = exactResult(operator, known[0], known[1], 64n) ?? anyOf("i64");
    this.learn(operator, args, results[0], intersection(exact, anyOf("i64")));
    if (this.rewrites) each.known = known;
    const isNeedless = this.rewrites && contains(anyOf("i64"), exact);
    out.push(isNeedless ? instruction({ op: "primitive", opcode }, args.slice(0, 2), results, span) : each);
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

  private index(each: InstructionOf<"index">, out: Body): void {
    const { facts } = this;
    const [index, length] = each.args;
    const [result = index] = each.results;
    const isFromFront = result === index || facts.intervalOf(index).min >= 0n;
    if (this.rewrites && isFromFront) {
      if (result !== index) result.replacement = index;
      each.results = [];
      if (facts.isAtMost(index, length, -1n)) return;
    }
    out.push(each);
    // Even an index that counts from the end is small once it has passed.
    facts.narrow(index, { min: -facts.intervalOf(length).max, max: WORD_MAX });
    facts.narrow(result, { min: 0n, max: WORD_MAX });
    for (const value of [index, result]) facts.atMost(value, length, -1n);
  }
}
