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
  type IrFunction,
  instruction,
  type Value,
} from "../../ir/ir.ts";
import { OPCODES } from "../../ir/opcodes.ts";
import { i32, resolved } from "../../ir/values.ts";
import { hasOperation, someInstruction } from "../../ir/walk.ts";
import type { PassContext } from "../manager/pass.ts";
import { byPowerOfTwo, withoutSigns } from "./divisions.ts";
import { anyOf, contains } from "./intervals.ts";
import { type Rotation, rotationOf } from "./rotates.ts";
import { RangeWalker } from "./walker.ts";

export function eliminateChecks(fn: IrFunction, context: PassContext): boolean {
  // Most of a program is the stdlib's, which has few checks, and was written without needless tests.
  if (fn.isStdlib && !someInstruction(fn.body, mayGain)) return false;
  const eliminator = new Eliminator(context);
  if (hasOperation(fn.body, "loop")) eliminator.settle(fn);
  eliminator.isSettled = true;
  eliminator.walk(fn, true);
  return true;
}

function mayGain({ op, opcode, results }: Instruction): boolean {
  if (op === "primitive") return OPCODES[opcode].traps === true;
  return op === "checked" || op === "index" || results[0]?.range !== undefined;
}

class Eliminator extends RangeWalker {
  isSettled = false;

  constructor(private readonly context: PassContext) {
    super();
  }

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
    const rotation = results[0].type === "i64" ? rotationOf(results[0], this.facts) : undefined;
    if (truth !== undefined) results[0].replacement = i32(truth);
    else if (rotation && this.context.allows("narrow-rotates")) this.rotate(each, rotation, out);
    else if (OPCODES[opcode].traps || opcode === "i64.eq" || opcode === "i64.ne") this.divide(each, out);
    else out.push(each);
  }

  private divide(each: InstructionOf<"primitive">, out: Body): void {
    const code = new Builder(out);
    const byBits = this.context.allows("power-divisions") ? byPowerOfTwo(code, each, this.facts) : undefined;
    const { opcode, args } = byBits ?? withoutSigns(code, each, this.facts) ?? each;
    out.push(
      opcode === each.opcode && !byBits
        ? each
        : instruction({ op: "primitive", opcode }, args, each.results, each.span),
    );
  }

  private rotate({ results, span }: Instruction, { operand, count }: Rotation, out: Body): void {
    const code = new Builder(out);
    const rotated = code.primitive("i32.rotl", code.narrow(operand), i32(count));
    out.push(instruction({ op: "primitive", opcode: "i64.extend_i32_u" }, [rotated], results, span));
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
