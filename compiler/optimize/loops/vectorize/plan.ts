// The analysis for vectorisation: whether a loop is straight code over neighbouring items, and what each part is for.
import { Cloner } from "../../../ir/clone.ts";
import type { Body, Instruction, InstructionOf, Value } from "../../../ir/ir.ts";
import { OPCODES } from "../../../ir/opcodes.ts";
import { integerOf, resolved } from "../../../ir/values.ts";
import { resolveArgs, sizeOf } from "../../../ir/walk.ts";
import { withoutBranches } from "../../if-conversion.ts";
import { type Affine, affineOf } from "../affine.ts";
import { type Counter, counterOf } from "../counter.ts";
import { operationOf } from "../induction.ts";
import { Loop } from "../loop.ts";
import { type Extreme, extremeOf } from "./extremes.ts";

const MAX_SIZE = 200;

export type ItemAccess = InstructionOf<"load" | "store">;

/** A loop value that has a term added to it, or taken from it, in each iteration. */
export interface Sum {
  readonly value: Value;
  readonly step: Instruction;
  readonly term: Value;
}

export interface Plan {
  /** A copy, whose choices are selects. */
  readonly loop: Loop;
  readonly counter: Counter;
  /** The loop values that go up by one, such as the counter and the length of a list that is pushed to. */
  readonly inductions: readonly Value[];
  readonly sums: readonly Sum[];
  readonly extremes: readonly Extreme[];
  /** What gives the same in every iteration, provided that no store reaches it. */
  readonly uniform: Body;
  /** What is worked out from the inductions alone. */
  readonly addressing: Body;
  /** Conditions among those that leave the loop, and hold somewhere in a run of iterations only if at one of its ends. */
  readonly limits: readonly Value[];
  /** What is done to each lane, with its ways out, which all come before its first store. */
  readonly work: Body;
  readonly addresses: ReadonlyMap<ItemAccess, Affine>;
}

const PLAIN: ReadonlySet<Instruction["op"]> = new Set(["primitive", "checked", "load", "store", "when", "block", "br"]);

export function planFor(original: InstructionOf<"loop">): Plan | undefined {
  if (original.isFallback || original.body[0].opcode !== "i64.ge_s" || sizeOf(original.body) > MAX_SIZE)
    return undefined;
  if (!new Loop(original).repeated.every(isPlain)) return undefined;
  const copy = new Cloner().instruction(original) as InstructionOf<"loop">;
  copy.body = withoutBranches(copy.body);
  const loop = new Loop(copy);
  const counter = counterOf(loop);
  const back = copy.body[copy.body.length - 1];
  if (!counter || back.label !== copy.label || back.op !== "br") return undefined;
  const inductions = loop.values.filter((value, index) => value === counter.value || countsUp(value, back.args[index]));
  const sums = loop.values.flatMap((value, index) =>
    inductions.includes(value) ? [] : (sumOf(value, back.args[index]) ?? []),
  );
  const extremes = loop.values.flatMap((value, index) => extremeOf(value, resolved(back.args[index])) ?? []);
  if (inductions.length + sums.length + extremes.length < loop.values.length) return undefined;
  const parts = sortInstructions(loop, inductions);
  return parts && { loop, counter, inductions, sums, extremes, ...parts };
}

function isPlain({ op, access }: Instruction): boolean {
  return PLAIN.has(op) && (!access || access.region.kind === "value");
}

function countsUp(value: Value, next: Value): boolean {
  const { terms, constant } = affineOf(next);
  return value.type === "i32" && constant === 1 && terms.size === 1 && terms.get(value) === 1;
}

function sumOf(value: Value, next: Value): Sum | undefined {
  const { opcode, args: [a, b] = [] } = operationOf(next) ?? {};
  const step = next.definition;
  const operator = opcode && value.type !== "i32" ? OPCODES[opcode].operator : undefined;
  if (step && (operator === "add" || operator === "sub") && a === value) return { value, step, term: b };
  return step && operator === "add" && b === value ? { value, step, term: a } : undefined;
}

type Parts = Pick<Plan, "uniform" | "addressing" | "limits" | "work" | "addresses">;

function sortInstructions(loop: Loop, inductions: Value[]): Parts | undefined {
  const [uniform, addressing, work]: Body[] = [[], [], []];
  const limits: Value[] = [];
  const addresses = new Map<ItemAccess, Affine>();
  const counting = new Set(inductions);
  const isFixed = (value: Value): boolean => loop.isInvariant(value);
  const strideOf = ({ terms }: Affine): number =>
    [...terms].reduce((sum, [term, factor]) => sum + (isFixed(term) ? 0 : inductions.includes(term) ? factor : NaN), 0);
  const isLimit = ({ definition }: Value): boolean => {
    const [moving, bound] = definition?.op === "primitive" ? definition.args : [];
    const isPast = definition?.opcode === "i32.ge_u" || definition?.opcode === "i64.ge_u";
    return isPast && isFixed(bound) && strideOf(affineOf(moving, isFixed)) === 1;
  };
  let [hasStored, mayHaveLeft] = [false, false];
  for (const each of loop.instruction.body.slice(2, -1)) {
    resolveArgs(each);
    const { op, args, results } = each;
    if (op === "block") return undefined;
    if (op === "when") {
      const isCounted = counting.has(args[0]);
      if (!loop.isExit(each.body) || (isCounted ? !isLimit(args[0]) : hasStored)) return undefined;
      if (isCounted) limits.push(args[0]);
      else work.push(each);
      mayHaveLeft = true;
    } else if (args.every(isFixed) && op !== "store") {
      if (op === "checked" || mayHaveLeft || (op === "load" && each.access.region.kind !== "value")) return undefined;
      uniform.push(each);
      loop.markInvariant(results);
    } else if (op === "load" || op === "store") {
      const address = each.access.region.kind === "value" && isFixed(args[0]) ? affineOf(args[1], isFixed) : undefined;
      if (!address || strideOf(address) !== each.access.bytes || typeof each.access.type !== "string") return undefined;
      addresses.set(each, address);
      work.push(each);
      hasStored ||= op === "store";
    } else if (op === "primitive" && args.every((arg) => arg.type !== "f64" && (isFixed(arg) || counting.has(arg)))) {
      if (OPCODES[each.opcode].traps && (integerOf(resolved(args[1])) ?? 0n) <= 0n) return undefined;
      addressing.push(each);
      counting.add(results[0]);
    } else work.push(each);
  }
  return { uniform, addressing, limits, work, addresses };
}
