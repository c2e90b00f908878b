// Check elimination by range analysis: removes the checks that cannot fail, and makes the rest, and divisions, cheaper.
//
// Invariant: nothing is rewritten until the intervals of all loops have settled (walker.ts), and then only by what holds
// on every path to the instruction.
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
  type Value,
} from "../../ir/ir.ts";
import { OPCODES, opcodeFor } from "../../ir/opcodes.ts";
import { i32, integerOf, resolved } from "../../ir/values.ts";
import { hasOperation } from "../../ir/walk.ts";
import { anyOf, contains, WORD_MAX } from "./intervals.ts";
import { type Rotation, rotationOf } from "./rotates.ts";
import { RangeWalker } from "./walker.ts";

export function eliminateChecks(fn: IrFunction): boolean {
  const eliminator = new Eliminator();
  if (hasOperation(fn.body, "loop")) eliminator.settle(fn);
  eliminator.isSettled = true;
  eliminator.walk(fn, true);
  return true;
}

class Eliminator extends RangeWalker {
  isSettled = false;

  protected override rewrite(each: Instruction, out: Body): void {
    if (!this.isSettled) out.push(each);
    else if (each.op === "primitive") this.rewritePrimitive(each, out);
    else if (each.op === "checked") this.rewriteChecked(each, out);
    else if (each.op === "index") this.rewriteIndex(each, out);
    else {
      const truth = each.op === "when" ? this.truthOf(each.args[0]) : undefined;
      if (truth !== undefined) each.args = [i32(truth)];
      out.push(each);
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

  private rewritePrimitive(each: InstructionOf<"primitive">, out: Body): void {
    const { opcode, args, results } = each;
    const truth = OPCODES[opcode].isComparison && results[0].type === "i32" ? this.outcomeOf(opcode, args) : undefined;
    const isDivision = opcode === "i64.div_s" || opcode === "i64.rem_s";
    const [a, b] = isDivision ? args.map((arg) => this.facts.intervalOf(arg)) : [];
    const rotation = results[0].type === "i64" ? rotationOf(results[0], this.facts) : undefined;
    if (truth !== undefined) results[0].replacement = i32(truth);
    else if (rotation) this.rotate(each, rotation, out);
    else if (isDivision && a.min >= 0n && b.min >= 0n) this.divide(each, a, b, out);
    else out.push(each);
  }

  private rotate({ results, span }: Instruction, { operand, count }: Rotation, out: Body): void {
    const code = new Builder(out);
    const rotated = code.primitive("i32.rotl", code.narrow(operand), i32(count));
    out.push(instruction({ op: "primitive", opcode: "i64.extend_i32_u" }, [rotated], results, span));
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

  private rewriteChecked(each: InstructionOf<"checked">, out: Body): void {
    const { opcode, results, span } = each;
    const operands = each.args.slice(0, 2);
    each.known = operands.map((operand) => this.facts.intervalOf(operand));
    const isNeedless = contains(anyOf("i64"), this.exactOf(each));
    out.push(isNeedless ? instruction({ op: "primitive", opcode }, operands, results, span) : each);
  }

  private rewriteIndex(each: InstructionOf<"index">, out: Body): void {
    const [index, length] = each.args;
    const [result = index] = each.results;
    if (result === index || this.facts.intervalOf(index).min >= 0n) {
      if (result !== index) result.replacement = index;
      each.results = [];
      if (this.facts.isAtMost(index, length, -1n)) return;
    }
    out.push(each);
  }
}
