// The rewriting for loop versioning: a copy of a loop in which each assumption is a guard, and its check is gone.
import { Builder } from "../../../ir/builder.ts";
import { Cloner } from "../../../ir/clone.ts";
import { type Body, type Instruction, type InstructionOf, instruction, type Value } from "../../../ir/ir.ts";
import { ITEMS, isCounted, LENGTH } from "../../../ir/memory.ts";
import { OPCODES, opcodeFor } from "../../../ir/opcodes.ts";
import { i32, i64, integerOf, operandsOf, replaceAll, zeroOf } from "../../../ir/values.ts";
import { replaceBodies, resolveArgs } from "../../../ir/walk.ts";
import { EFFECTS } from "../../analysis/effects.ts";
import type { PassContext } from "../../manager/pass.ts";
import { Induction } from "../induction.ts";
import { type Guards, Hoister } from "../licm.ts";
import { isSlowPath, Loop } from "../loop.ts";
import {
  type Assumption,
  allowsRestart,
  branchAssumption,
  divisorAssumption,
  type EntryAssumption,
  entryAssumption,
  type IterationAssumption,
  iterationAssumption,
  MAX_TERMS,
} from "./assumptions.ts";
import type { Savings } from "./benefit.ts";
import { isLikely, type Reach, reachPast } from "./likelihood.ts";
import { Preheader } from "./preheader.ts";

const MAX_ACCUMULATOR = 1n << 62n;

export interface FastLoop extends Savings {
  /** Runs the loop, or ends early with whether to come back after one iteration, and the fallback loop's values. */
  readonly block: Instruction;
}

/** Leaves the original as it is. The loop must be small, since this recurses over it. */
export function buildFastLoop(
  original: InstructionOf<"loop">,
  first: readonly Value[],
  context: PassContext,
): FastLoop {
  const copy = new Cloner().instruction(instruction(original, [...first], [], original.span)) as InstructionOf<"loop">;
  return new Rewriter(new Loop(copy), context).run();
}

class Rewriter {
  private readonly front: Preheader;
  private readonly induction: Induction;
  private readonly assumptions: Assumption[] = [];
  private hoistedItems = 0;
  private canRestart = true;
  private reach: Reach = "always";

  constructor(
    private readonly loop: Loop,
    private readonly context: PassContext,
  ) {
    this.front = new Preheader(loop.instruction.args);
    this.induction = new Induction(loop);
  }

  run(): FastLoop {
    const { loop, front, assumptions, context } = this;
    const effects = context.get(EFFECTS);
    const guards: Guards = {
      item: (list, address) => this.guardItem(list, address),
      apart: context.allows("lists-apart")
        ? (list, other) => front.bailIf(front.code.primitive("i32.eq", list, other))
        : undefined,
      check: (each) => {
        const assumption = this.entryAssumption(each) ?? divisorAssumption(each);
        if (assumption) this.guardEntry(assumption, front.body);
        return assumption !== undefined;
      },
    };
    new Hoister(loop, effects, front.body).hoist(guards);
    const body: Body = [];
    for (const each of loop.instruction.body) {
      this.rewrite(each, body);
      this.induction.advance(each);
    }
    loop.instruction.body = body;
    const fast = new Loop(loop.instruction);
    const carried = new Hoister(fast, effects, front.body).carryStored(guards);
    const label = front.fallback;
    const block = instruction({ op: "block", label, body: [...front.body, loop.instruction] }, [], label.values);
    const { hoistedItems } = this;
    return { block, assumptions, hoistedItems, carried, hasSlowPaths: front.resumes, remaining: fast.repeated };
  }

  private entryAssumption(each: Instruction): EntryAssumption | undefined {
    const assumption = entryAssumption(each, this.loop, this.induction);
    if (assumption && !isLikely(assumption, this.reach, this.loop)) return undefined;
    return assumption?.kind !== "bounded sum" || this.context.allows("bounded-sums") ? assumption : undefined;
  }

  private rewrite(each: Instruction, out: Body): void {
    const { loop } = this;
    resolveArgs(each);
    const onEntry = this.entryAssumption(each);
    const inIteration = !onEntry && this.canRestart && iterationAssumption(each, loop);
    if (onEntry) this.guardEntry(onEntry, out);
    else if (inIteration) this.guardIteration(inIteration, out);
    else {
      if (each.op === "when") this.reach = reachPast(each, this.reach, loop, this.induction);
      replaceBodies(each, (inner) => {
        if (each.op === "block") return this.rewriteNested(this.withoutSlowSide(inner));
        return loop.isExit(inner) ? inner : this.rewriteNested(inner);
      });
      this.canRestart &&= allowsRestart(each);
      out.push(each);
    }
  }

  private rewriteNested(body: Body): Body {
    const out: Body = [];
    const { reach } = this;
    for (const each of body) {
      if (this.canRestart && isSlowPath(each)) {
        out.push(this.front.leave(this.loop.values, true));
        break;
      }
      this.rewrite(each, out);
    }
    this.reach = reach;
    return out;
  }

  private guardEntry(assumption: EntryAssumption, out: Body): void {
    const { front } = this;
    const { code } = front;
    this.assumptions.push(assumption);
    switch (assumption.kind) {
      case "no overflow":
        // Working the bounds out is what tests the assumptions behind them.
        assumption.bounds.low(front);
        assumption.bounds.high(front);
        out.push(unchecked(assumption.check));
        break;
      case "index in range": {
        const { check, bounds } = assumption;
        const [index, length] = check.args;
        if (bounds) {
          front.bailIf(code.primitive("i64.lt_s", bounds.low(front), i64(0)));
          front.bailIf(code.primitive("i64.ge_s", bounds.high(front), length));
        } else front.bailIf(code.primitive("i64.ge_u", index, length));
        replaceAll(check.results, [index]);
        break;
      }
      case "bounded sum": {
        const { check, counter } = assumption;
        const trips = code.primitive("i64.sub", counter.limit, this.loop.firstValueOf(counter.value));
        front.bailIf(code.primitive("i64.ge_u", trips, i64(MAX_TERMS)));
        front.bailIf(isLargeAccumulator(code, this.loop.firstValueOf(check.args[0])));
        out.push(unchecked(check));
        break;
      }
      case "positive divisor": {
        const { opcode, args } = assumption.division;
        front.bailIf(code.primitive(opcodeFor(OPCODES[opcode].family, "le_s"), args[1], zeroOf(args[1].type)));
        out.push(assumption.division);
      }
    }
  }

  private guardIteration(assumption: IterationAssumption, out: Body): void {
    const { front, loop } = this;
    const here = new Builder(out);
    const restartIf = (condition: Value, resumes = false): void => {
      out.push(front.leaveIf(condition, loop.values, resumes));
    };
    const guard = (operands: readonly Value[], fails: (code: Builder) => Value): void => {
      if (operands.every((operand) => loop.isInvariant(operand))) front.bailIf(fails(front.code));
      else restartIf(fails(here));
    };
    this.assumptions.push(assumption);
    switch (assumption.kind) {
      case "index from front": {
        const [index, length] = assumption.check.args;
        guard([index, length], (code) => code.primitive("i64.ge_u", index, length));
        replaceAll(assumption.check.results, [index]);
        break;
      }
      case "unique": {
        const { copy } = assumption;
        const object = copy.op === "uniqueAt" ? here.load(copy.access, copy.args) : copy.args[0];
        restartIf(here.not(here.emit({ op: "isUnique" }, [object], ["i32"])[0]), true);
        replaceAll(copy.results, [object]);
        break;
      }
      case "small factors":
        for (const factor of assumption.factors) {
          guard([factor], (code) => code.primitive("i64.ne", code.primitive("i64.extend32_s", factor), factor));
        }
        out.push(unchecked(assumption.check));
        break;
      case "accumulator guard": {
        // From within ±2^62, a sum that wraps lands outside that range, so one test of the result does for both.
        const { check } = assumption;
        front.bailIf(isLargeAccumulator(front.code, loop.firstValueOf(check.args[0])));
        out.push(unchecked(check));
        restartIf(isLargeAccumulator(here, check.results[0]));
      }
    }
  }

  private withoutSlowSide(body: Body): Body {
    const assumption = branchAssumption(body, this.loop);
    if (!assumption) return body;
    const { condition, holds } = assumption;
    this.front.bailIf(holds ? this.front.code.not(condition) : condition);
    this.assumptions.push(assumption);
    return assumption.body;
  }

  private guardItem(list: Value, address: Value): void {
    const { front } = this;
    const { code } = front;
    const size = isCounted(list.type) ? list.type.forms[0].size : 0;
    const index = indexOf(address, size);
    this.hoistedItems++;
    if (index) front.bailIf(code.primitive("i64.ge_u", index, code.length(list)));
    else {
      const offset = code.primitive("i32.sub", address, code.field(list, ITEMS));
      front.bailIf(code.primitive("i32.ge_u", offset, code.primitive("i32.mul", code.field(list, LENGTH), i32(size))));
    }
  }
}

function unchecked({ opcode, args, results, span }: InstructionOf<"checked">): Instruction {
  return instruction({ op: "primitive", opcode }, args.slice(0, 2), results, span);
}

function isLargeAccumulator(code: Builder, value: Value): Value {
  return code.primitive("i64.lt_s", code.primitive("i64.add", value, i64(MAX_ACCUMULATOR)), i64(0));
}

/** Undoes `Builder.itemAddress`. */
function indexOf(address: Value, size: number): Value | undefined {
  const [, offset] = operandsOf(address, "i32.add") ?? [];
  const [narrowed, scale] = (offset && operandsOf(offset, "i32.mul")) ?? [];
  return narrowed && integerOf(scale) === BigInt(size) ? operandsOf(narrowed, "i32.wrap_i64")?.[0] : undefined;
}
