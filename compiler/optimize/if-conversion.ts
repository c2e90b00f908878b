// If-conversion: chooses between cheap values without a branch, which data would often make the processor guess wrong.
// It takes any body that ends in two jumps to one label, so also the last test of `a && b` and a loop's two ways round.
//
// Invariant: working out the side that is not chosen changes nothing. It is pure and cannot trap, or it is checked
// arithmetic whose second operand has been made zero, which cannot overflow.
//
// Before:
//   func f(%a: i64, %c: i32) {
//     %x: i64 = block @end {
//       when %c { br @end %a }
//       %b: i64 = i64.shl %a, 1
//       br @end %b
//     }
//     call print %x
//     br return
//   }
// After if-conversion:
//   func f(%a: i64, %c: i32) {
//     %b: i64 = i64.shl %a, 1
//     %x: i64 = select %a, %b, %c
//     call print %x
//     br return
//   }
import { Builder } from "../ir/builder.ts";
import type { Body, Instruction, InstructionOf, IrFunction, Label, Value } from "../ir/ir.ts";
import { mayTrap } from "../ir/opcodes.ts";
import { INT_MAX, INT_MIN, i64, integerOf, replaceAll, resolved, sameValue } from "../ir/values.ts";
import { append, forEachInstruction, hasBodies, rewriteBody } from "../ir/walk.ts";
import { union } from "./range-analysis/intervals.ts";

/** Both sides are then always worked out. Where the stdlib has more to choose between, it means to branch. */
const MAX_INSTRUCTIONS = 6;
const MAX_STDLIB_INSTRUCTIONS = 2;
const MAX_SELECTS = 3;
/** More meet at the end of an interpreter's `match`, where a select would only move the wrong guess to the next one. */
const MAX_JUMPS = 4;
const MAX_FOLLOWED = 64;

/** Says whether to choose between these pairs of values, at the cost of this work. */
type Policy = (test: InstructionOf<"when">, label: Label, work: Body, choices: readonly Value[][]) => boolean;

export function convertIfs(fn: IrFunction): boolean {
  const jumps = new Map<Label, number>();
  const carried = new Set<Value>();
  forEachInstruction(fn.body, (each) => {
    if (each.op === "br") jumps.set(each.label, (jumps.get(each.label) ?? 0) + 1);
    else if (each.op === "loop") for (const value of each.label.values) carried.add(value);
  });
  let changed = false;
  fn.body = convert(fn.body, ({ args: [condition], span }, label, work, choices) => {
    const most = span?.file.isStdlib ? MAX_STDLIB_INSTRUCTIONS : MAX_INSTRUCTIONS;
    if (work.length > most || choices.length > MAX_SELECTS || (jumps.get(label) ?? 0) > MAX_JUMPS) return false;
    // V8 selects only between integers without a branch.
    if (choices.some(([{ type }]) => type !== "i32" && type !== "i64")) return false;
    if (work.some(({ results }) => results[0].type === "f64")) return false;
    if (choices.some((pair) => pair.every((value) => carried.has(value) && isIndexOf(condition, value)))) return false;
    changed = true;
    return true;
  });
  return changed;
}

/** For the vectoriser, which has no other way to choose. */
export function withoutBranches(body: Body): Body {
  return convert(body, () => true);
}

function convert(body: Body, policy: Policy): Body {
  return rewriteBody(body, (each, out) => {
    if (each.op === "br") while (mergeJumps(out, each, policy));
    const last = each.op === "block" && !each.body.some(hasBodies) ? each.body.at(-1) : undefined;
    if (each.op === "block" && last?.label === each.label) {
      // Opened up at once, it can be a side of the choice around it.
      replaceAll(each.results, last.args);
      append(out, each.body.slice(0, -1));
    } else out.push(each);
  });
}

function canRunAlways(each: Instruction): boolean {
  return each.op === "checked"
    ? each.opcode !== "i64.mul"
    : each.op === "primitive" && !mayTrap(each.opcode, each.args);
}

/** `when c { …; br L a }; …; br L b`  →  `…; …; br L select(a, b, c)`, where `jump` is about to end `body`. */
function mergeJumps(body: Body, jump: InstructionOf<"br">, policy: Policy): boolean {
  const position = body.findLastIndex((each) => !canRunAlways(each));
  const test = body[position];
  const other = test?.op === "when" ? test.body[test.body.length - 1] : undefined;
  if (test?.op !== "when" || other?.op !== "br" || other.label !== jump.label) return false;
  const [yes, no] = [test.body.slice(0, -1), body.slice(position + 1)];
  const [condition] = test.args;
  const pairs = other.args.map((arg, index) => [arg, jump.args[index]]);
  const choices = pairs.filter(([a, b]) => !sameValue(a, b));
  if (!yes.every(canRunAlways) || !policy(test, jump.label, [...yes, ...no], choices)) return false;

  body.length = position;
  const code = Object.assign(new Builder(body), { span: test.span });
  /** The sums that are right on both sides: `c ? a + b : a` is `a + (c ? b : 0)`. */
  const settled = new Map<Value[], Value>();
  for (const [index, side] of [yes, no].entries()) {
    for (const each of side) {
      const isSum = each.opcode === "i64.add" || each.opcode === "i64.sub";
      const same = choices.filter(
        (pair) => isSum && pair[index] === each.results[0] && pair[1 - index] === each.args[0],
      );
      if (each.op === "checked" || same.length > 0) disarm(code, each, condition, side === yes);
      for (const pair of same) settled.set(pair, pair[index]);
      body.push(each);
    }
  }
  jump.args = pairs.map((pair) =>
    choices.includes(pair) ? (settled.get(pair) ?? code.primitive("select", ...pair, condition)) : pair[0],
  );
  return true;
}

function disarm(code: Builder, check: Instruction, condition: Value, runsIf: boolean): void {
  const operand = check.args[1];
  const constant = integerOf(operand);
  const sides = runsIf ? [operand, i64(0)] : [i64(0), operand];
  check.args[1] = code.primitive("select", ...sides, condition);
  if (check.op !== "checked") return;
  // What was known of the operands may have come from the condition.
  const any = { min: INT_MIN, max: INT_MAX };
  check.known = [any, constant === undefined ? any : union({ min: constant, max: constant }, { min: 0n, max: 0n })];
}

/**
 * Whether the condition reads an item at that index. In a search for the place of the best item, each iteration's load
 * would then wait for the last one's select, while the branch is seldom taken and so easy to guess.
 */
function isIndexOf(condition: Value, index: Value): boolean {
  const reached = new Set([condition]);
  const addresses = new Set<Value>();
  for (const value of reached) {
    if (reached.size > MAX_FOLLOWED) break;
    const { op, args = [] } = value.definition ?? {};
    for (const arg of args.map(resolved)) {
      reached.add(arg);
      if (op === "load" || addresses.has(value)) addresses.add(arg);
    }
  }
  return addresses.has(index);
}
