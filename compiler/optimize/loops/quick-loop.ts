// The quick twin of a loop: what it may assume, and where it tests that.

import { Builder } from "../../ir/builder.ts";
import { Cloner } from "../../ir/clone.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  instruction,
  type Label,
  newLabel,
  type Value,
} from "../../ir/ir.ts";
import { ITEMS, isCounted, LENGTH } from "../../ir/memory.ts";
import { OPCODES, opcodeFor } from "../../ir/opcodes.ts";
import { i32, i64, integerOf, isConstant, operandsOf, replaceAll, resolved, typesOf, zeroOf } from "../../ir/values.ts";
import { isFailure, replaceBodies, resolveArgs } from "../../ir/walk.ts";
import type { Effects } from "../analysis/effects.ts";
import { fitsHalfWord } from "../ranges/intervals.ts";
import { type Guards, Hoister } from "./hoist.ts";
import { Induction } from "./induction.ts";
import { Loop } from "./loop.ts";

const MODEST = 1n << 62n;
/** What each saving is worth, and the least that pays for a second loop. */
const WORTH = {
  index: 4,
  simplerIndex: 2,
  item: 2,
  "i64.mul": 4,
  "i64.add": 1,
  "i64.sub": 1,
  division: 4,
  carriedFloat: 4,
  call: 4,
} as const;
const LEAST_WORTH = 4;

/** After any other instruction, a pass cannot be started again. */
const REPEATABLE: ReadonlySet<Instruction["op"]> = new Set([
  "primitive",
  "load",
  "isUnique",
  "checked",
  "index",
  "block",
  "when",
  "switch",
  "br",
]);

export class QuickLoop {
  private readonly loop: Loop;
  /** Given whether to come back after one pass, and the loop's values. */
  private readonly careful: Label;
  private readonly front: Body = [];
  private readonly code = new Builder(this.front);
  private readonly induction: Induction;
  hasSlowPaths = false;
  private worth = 0;
  private canRestart = true;

  constructor(
    original: InstructionOf<"loop">,
    first: readonly Value[],
    private readonly effects: Effects,
  ) {
    this.loop = new Loop(new Cloner().instruction({ ...original, args: [...first] }) as InstructionOf<"loop">);
    this.careful = newLabel(["i32", ...typesOf(first)]);
    this.induction = new Induction(this.loop, this.code, (condition) => this.bailIf(condition));
  }

  /** A block that runs the loop, or ends early with the values for the original. Nothing if it would gain little. */
  build(): Instruction | undefined {
    const { loop, careful } = this;
    const guards: Guards = {
      item: (list, address) => this.guardItem(list, address),
      check: (each) => this.prove(each, this.front) || this.hoistDivision(each),
    };
    new Hoister(loop, this.effects, this.front).hoist(guards);
    const body: Body = [];
    for (const each of loop.instruction.body) {
      this.rewrite(each, body);
      this.induction.pass(each);
    }
    loop.instruction.body = body;
    const quick = new Loop(loop.instruction);
    if (this.hasSlowPaths && !quick.repeated.some(mayCall)) this.worth += WORTH.call;
    // Processors hand a stored int straight to the next load, but take a dozen cycles for a float.
    for (const { type } of new Hoister(quick, this.effects, this.front).carryStored(guards))
      if (type === "f64") this.worth += WORTH.carriedFloat;
    if (this.worth < LEAST_WORTH) return undefined;
    return instruction({ op: "block", label: careful, body: [...this.front, loop.instruction] }, [], careful.values);
  }

  private bailIf(condition: Value): void {
    this.leaveIf(condition, this.loop.instruction.args, this.front);
  }

  private leave(values: readonly Value[], resumes: boolean): Instruction {
    this.hasSlowPaths ||= resumes;
    return instruction({ op: "br", label: this.careful }, [i32(resumes), ...values]);
  }

  private leaveIf(condition: Value, values: readonly Value[], out: Body, resumes = false): void {
    out.push(instruction({ op: "when", body: [this.leave(values, resumes)] }, [condition]));
  }

  private rewrite(each: Instruction, out: Body): void {
    resolveArgs(each);
    if (this.prove(each, out) || (this.canRestart && this.assume(each, out))) return;
    replaceBodies(each, (inner) => {
      if (each.op !== "block" && this.loop.isExit(inner)) return inner;
      const rewritten: Body = [];
      for (const nested of each.op === "block" ? this.withoutSlowSide(inner) : inner) {
        if (this.canRestart && isSlowPath(nested)) return [...rewritten, this.leave(this.loop.values, true)];
        this.rewrite(nested, rewritten);
      }
      return rewritten;
    });
    this.canRestart &&= REPEATABLE.has(each.op);
    out.push(each);
  }

  /** Replaces a check by a test in front of the loop, if its operands have bounds there. */
  private prove(each: Instruction, out: Body): boolean {
    if (each.op === "index") return this.proveIndex(each);
    const bounds = each.op === "checked" && this.induction.boundsOf(each.results[0]);
    if (!bounds) return false;
    // Working the bounds out is what tests their assumptions.
    bounds.low();
    bounds.high();
    this.uncheck(each, out);
    return true;
  }

  /** For operands that are invariant. A positive divisor cannot trap. */
  private hoistDivision(each: Instruction): boolean {
    if (each.op !== "primitive" || !OPCODES[each.opcode].traps) return false;
    const [, divisor] = each.args;
    this.bailIf(this.code.primitive(opcodeFor(OPCODES[each.opcode].family, "le_s"), divisor, zeroOf(divisor.type)));
    this.front.push(each);
    this.worth += WORTH.division;
    return true;
  }

  private proveIndex({ args: [index, length], results }: Instruction): boolean {
    const { code, loop } = this;
    if (!loop.isInvariant(length) || (integerOf(index) ?? 0n) < 0n) return false;
    if (loop.isInvariant(index)) this.bailIf(code.primitive("i64.ge_u", index, length));
    else {
      const bounds = this.induction.boundsOf(index);
      if (!bounds) return false;
      this.bailIf(code.primitive("i64.lt_s", bounds.low(), i64(0)));
      this.bailIf(code.primitive("i64.ge_s", bounds.high(), length));
    }
    this.worth += WORTH.index;
    replaceAll(results, [index]);
    return true;
  }

  /** Replaces a check by a simpler one: that an index counts from the front, or that factors have 32 bits. */
  private assume(each: Instruction, out: Body): boolean {
    const test = (operands: readonly Value[], fails: (code: Builder) => Value): void => {
      if (operands.every((operand) => this.loop.isInvariant(operand))) this.bailIf(fails(this.code));
      else this.leaveIf(fails(new Builder(out)), this.loop.values, out);
    };
    const [a, b] = each.args;
    if (each.op === "index" && each.results.length > 0 && !mayCountFromEnd(a)) {
      test([a, b], (code) => code.primitive("i64.ge_u", a, b));
      replaceAll(each.results, [a]);
      this.worth += WORTH.simplerIndex;
      return true;
    }
    if (each.op === "unique" || each.op === "uniqueAt") {
      const code = new Builder(out);
      const object = each.op === "unique" ? a : code.load(each.access, each.args);
      this.leaveIf(code.not(code.emit({ op: "isUnique" }, [object], ["i32"])[0]), this.loop.values, out, true);
      replaceAll(each.results, [object]);
      return true;
    }
    if (each.op !== "checked" || isConstant(b)) return false;
    if (each.opcode !== "i64.mul") return this.assumeModestTotal(each, out);
    for (const [position, factor] of (a === b ? [a] : [a, b]).entries()) {
      if (each.known && fitsHalfWord(each.known[position])) continue;
      test([factor], (code) => code.primitive("i64.ne", code.primitive("i64.extend32_s", factor), factor));
    }
    this.uncheck(each, out);
    return true;
  }

  /** From within ±2^62, a sum that wraps lands outside that range, so one test of a running total does for both. */
  private assumeModestTotal(each: InstructionOf<"checked">, out: Body): boolean {
    const { loop } = this;
    const [total] = each.args;
    const [result] = each.results;
    const isCheapAlready = (each.known?.[1].min ?? -1n) >= 0n;
    if (isCheapAlready || !loop.values.includes(total) || !loop.isOnlyGiven(total, result)) return false;
    const isImmodest = (code: Builder, value: Value): Value =>
      code.primitive("i64.lt_s", code.primitive("i64.add", value, i64(MODEST)), i64(0));
    this.bailIf(isImmodest(this.code, loop.firstValueOf(total)));
    this.uncheck(each, out);
    this.leaveIf(isImmodest(new Builder(out), result), loop.values, out);
    return true;
  }

  private uncheck({ opcode, args, results, span }: InstructionOf<"checked">, out: Body): void {
    out.push(instruction({ op: "primitive", opcode }, args.slice(0, 2), results, span));
    this.worth += WORTH[opcode];
  }

  /** Where an invariant chooses between plain code and a slow path, assumes the plain code. */
  private withoutSlowSide(body: Body): Body {
    const position = body.findIndex(({ op }) => op === "when");
    const test = body[position];
    if (test?.op !== "when" || !this.loop.isInvariant(test.args[0]) || isFailure(test.body)) return body;
    const rest = body.slice(position + 1);
    const assumesTrue = rest.some(isSlowPath);
    if (assumesTrue === test.body.some(isSlowPath)) return body;
    const condition = resolved(test.args[0]);
    this.bailIf(assumesTrue ? this.code.not(condition) : condition);
    this.worth += WORTH.call;
    return [...body.slice(0, position), ...(assumesTrue ? test.body : rest)];
  }

  private guardItem(list: Value, address: Value): void {
    const { code } = this;
    const size = isCounted(list.type) ? list.type.forms[0].size : 0;
    const index = indexOf(address, size);
    this.worth += WORTH.item;
    if (index) this.bailIf(code.primitive("i64.ge_u", index, code.length(list)));
    else {
      const offset = code.primitive("i32.sub", address, code.field(list, ITEMS));
      this.bailIf(code.primitive("i32.ge_u", offset, code.primitive("i32.mul", code.field(list, LENGTH), i32(size))));
    }
  }
}

/** An index that is written as a negative number, or as a negation, would leave the quick loop at once. */
function mayCountFromEnd(index: Value): boolean {
  const { definition } = index;
  const isSubtraction =
    (definition?.op === "checked" || definition?.op === "primitive") && definition.opcode === "i64.sub";
  const first = integerOf(isSubtraction ? resolved(definition.args[0]) : index);
  return first !== undefined && (first < 0n || (isSubtraction === true && first === 0n));
}

/** Undoes `Builder.itemAddress`. */
function indexOf(address: Value, size: number): Value | undefined {
  const [, offset] = operandsOf(address, "i32.add") ?? [];
  const [narrowed, scale] = (offset && operandsOf(offset, "i32.mul")) ?? [];
  return narrowed && integerOf(scale) === BigInt(size) ? operandsOf(narrowed, "i32.wrap_i64")?.[0] : undefined;
}

export function isSlowPath(each: Instruction): boolean {
  return each.op === "call" && each.callee.isCold === true;
}

/** Whether an instruction is, or will be expanded into, a call that returns. */
function mayCall(each: Instruction): boolean {
  return isCall(each) || ["release", "construct", "unique", "uniqueAt", "free"].includes(each.op);
}

export function isCall({ op }: Instruction): boolean {
  return op === "call" || op === "callIndirect";
}
