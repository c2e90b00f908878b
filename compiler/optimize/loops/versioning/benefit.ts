// The cost model for loop versioning: which loops are worth a try, and whether what came of one pays for its size.
import type { Instruction, InstructionOf } from "../../../ir/ir.ts";
import type { Access } from "../../../ir/memory.ts";
import { sizeOf } from "../../../ir/walk.ts";
import { isCall, Loop } from "../loop.ts";
import type { Assumption } from "./assumptions.ts";

const MAX_COPIED_SIZE = 300;

/** What each saving is worth in an iteration, where the check of a sum is worth one. */
const BENEFIT = {
  index: 4,
  simplerIndex: 2,
  hoistedItem: 2,
  "i64.mul": 4,
  "i64.add": 1,
  "i64.sub": 1,
} as const;
const MIN_BENEFIT = 4;
/** In a longer loop, one check in so many instructions runs alongside the rest, and is not worth a copy of them all. */
const SIZE_PER_BENEFIT = 8;

/** What a fast loop does without. */
export interface Savings {
  readonly assumptions: readonly Assumption[];
  /** How many accesses of items moved in front of it. */
  readonly hoistedItems: number;
  /** What it keeps in a local, and need not load again. */
  readonly carried: readonly Access[];
  /** Whether it hands slow paths to the fallback loop. */
  readonly hasSlowPaths: boolean;
  readonly remaining: readonly Instruction[];
}

export function isCandidate(loop: InstructionOf<"loop">): boolean {
  // Beside a call in every iteration, a few checks cost little.
  return !loop.body.some(isCall) && sizeOf(loop.body) <= MAX_COPIED_SIZE && new Loop(loop).isInnermost;
}

export function isProfitable({ assumptions, hoistedItems, carried, hasSlowPaths, remaining }: Savings): boolean {
  let benefit = hoistedItems * BENEFIT.hoistedItem;
  for (const assumption of assumptions) benefit += benefitOf(assumption);
  // Processors hand a stored int straight to the next load, but take a dozen cycles for a float.
  if (carried.some(({ type }) => type === "f64")) return true;
  // V8 spills a loop's values around any call in it, so only the last one to go counts.
  if (hasSlowPaths && !remaining.some(mayCall)) return true;
  if (assumptions.some(({ kind }) => kind === "no slow side" || kind === "positive divisor")) return true;
  return benefit >= Math.max(MIN_BENEFIT, remaining.length / SIZE_PER_BENEFIT);
}

function benefitOf(assumption: Assumption): number {
  switch (assumption.kind) {
    case "index in range":
      return BENEFIT.index;
    case "index from front":
      return BENEFIT.simplerIndex;
    case "no overflow":
    case "bounded sum":
    case "small factors":
    case "accumulator guard":
      return BENEFIT[assumption.check.opcode];
    default:
      return 0;
  }
}

const EXPANDED_TO_CALLS: ReadonlySet<Instruction["op"]> = new Set([
  "release",
  "construct",
  "unique",
  "uniqueAt",
  "free",
]);

/** Whether an instruction is, or will be expanded into, a call that returns. */
function mayCall(each: Instruction): boolean {
  return isCall(each) || EXPANDED_TO_CALLS.has(each.op);
}
