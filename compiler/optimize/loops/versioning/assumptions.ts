// The analysis for loop versioning: what a fast loop could assume to be rid of an instruction. It changes nothing.
import type { Body, Instruction, InstructionOf, Value } from "../../../ir/ir.ts";
import { OPCODES } from "../../../ir/opcodes.ts";
import { integerOf, isConstant, resolved } from "../../../ir/values.ts";
import { isFailure } from "../../../ir/walk.ts";
import { contains, fitsHalfWord } from "../../range-analysis/intervals.ts";
import { type Counter, counterOf } from "../counter.ts";
import type { Bounds, Induction } from "../induction.ts";
import { isSlowPath, type Loop } from "../loop.ts";

type Checked = InstructionOf<"checked">;

/** From within ±2^62, so many such terms cannot overflow. */
export const MAX_TERMS = 1n << 29n;
const SMALL_TERM = { min: -(1n << 32n), max: 1n << 32n };

/** Tested once, in front of the loop. */
export type EntryAssumption =
  /** Without bounds, the index is invariant. */
  | { readonly kind: "index in range"; readonly check: Instruction; readonly bounds?: Bounds }
  | { readonly kind: "no overflow"; readonly check: Checked; readonly bounds: Bounds }
  /** Few enough iterations each add a small enough term. */
  | { readonly kind: "bounded sum"; readonly check: Checked; readonly counter: Counter }
  | { readonly kind: "positive divisor"; readonly division: InstructionOf<"primitive"> };

/** Tested where the instruction stood. A failure hands the whole iteration to the fallback loop. */
export type IterationAssumption =
  | { readonly kind: "index from front"; readonly check: Instruction }
  | { readonly kind: "unique"; readonly copy: Instruction }
  | { readonly kind: "small factors"; readonly check: Checked; readonly factors: readonly Value[] }
  | { readonly kind: "accumulator guard"; readonly check: Checked };

/** An invariant condition that takes the side without a slow path, which leaves `body`. */
export interface BranchAssumption {
  readonly kind: "no slow side";
  readonly condition: Value;
  readonly holds: boolean;
  readonly body: Body;
}

export type Assumption = EntryAssumption | IterationAssumption | BranchAssumption;

const WITHOUT_EFFECT: ReadonlySet<Instruction["op"]> = new Set([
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

/** Whether an iteration can still be started again after this instruction, those nested in it aside. */
export function allowsRestart({ op }: Instruction): boolean {
  return WITHOUT_EFFECT.has(op);
}

export function entryAssumption(each: Instruction, loop: Loop, induction: Induction): EntryAssumption | undefined {
  if (each.op === "checked") {
    const bounds = induction.boundsOf(each.results[0]);
    if (bounds) return { kind: "no overflow", check: each, bounds };
    const counter = counterOf(loop);
    const isBounded = each.known && contains(SMALL_TERM, each.known[1]) && isAccumulation(each, loop);
    return counter && isBounded ? { kind: "bounded sum", check: each, counter } : undefined;
  }
  if (each.op !== "index") return undefined;
  const [index, length] = each.args;
  if (!loop.isInvariant(length) || (integerOf(index) ?? 0n) < 0n) return undefined;
  if (loop.isInvariant(index)) return { kind: "index in range", check: each };
  const bounds = induction.boundsOf(index);
  return bounds && { kind: "index in range", check: each, bounds };
}

/** For an instruction whose operands are invariant. A positive divisor cannot trap. */
export function divisorAssumption(each: Instruction): EntryAssumption | undefined {
  return each.op === "primitive" && OPCODES[each.opcode].traps
    ? { kind: "positive divisor", division: each }
    : undefined;
}

export function iterationAssumption(each: Instruction, loop: Loop): IterationAssumption | undefined {
  const [a, b] = each.args;
  if (each.op === "index" && each.results.length > 0 && !mayCountFromEnd(a)) {
    return { kind: "index from front", check: each };
  }
  if (each.op === "unique" || each.op === "uniqueAt") return { kind: "unique", copy: each };
  if (each.op !== "checked" || isConstant(b)) return undefined;
  const { known } = each;
  if (each.opcode === "i64.mul") {
    const factors = (a === b ? [a] : [a, b]).filter((_, position) => !known || !fitsHalfWord(known[position]));
    return { kind: "small factors", check: each, factors };
  }
  const isCheapAlready = (known?.[1].min ?? -1n) >= 0n;
  return !isCheapAlready && isAccumulation(each, loop) ? { kind: "accumulator guard", check: each } : undefined;
}

/** Whether it is the one sum that changes one of the loop's values. */
function isAccumulation({ opcode, args: [total], results }: Checked, loop: Loop): boolean {
  return opcode !== "i64.mul" && loop.values.includes(total) && loop.isOnlyGiven(total, results[0]);
}

/** For the body of a block. */
export function branchAssumption(body: Body, loop: Loop): BranchAssumption | undefined {
  const position = body.findIndex(({ op }) => op === "when");
  const test = body[position];
  if (test?.op !== "when" || !loop.isInvariant(test.args[0]) || isFailure(test.body)) return undefined;
  const rest = body.slice(position + 1);
  const holds = rest.some(isSlowPath);
  if (holds === test.body.some(isSlowPath)) return undefined;
  const kept = [...body.slice(0, position), ...(holds ? test.body : rest)];
  return { kind: "no slow side", condition: resolved(test.args[0]), holds, body: kept };
}

/** An index that is written as a negative number, or as a negation, would leave the fast loop at once. */
function mayCountFromEnd(index: Value): boolean {
  const { definition } = index;
  const isSubtraction = definition?.opcode === "i64.sub";
  const first = integerOf(isSubtraction ? resolved(definition.args[0]) : index);
  return first !== undefined && (first < 0n || (isSubtraction && first === 0n));
}
