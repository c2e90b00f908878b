// The analysis for unroll-and-jam: whether an inner loop could be run early for later iterations of the outer one.
import { Cloner } from "../../../ir/clone.ts";
import type { Body, Instruction, InstructionOf, Value } from "../../../ir/ir.ts";
import { isTracked, type Region } from "../../../ir/memory.ts";
import { resolved } from "../../../ir/values.ts";
import { resolveArgs, someInstruction } from "../../../ir/walk.ts";
import type { Effects } from "../../analysis/effects.ts";
import { withoutBranches } from "../../if-conversion.ts";
import type { Counter } from "../counter.ts";
import { Loop } from "../loop.ts";

export interface Nest {
  readonly counter: Counter;
  /** What leads from the top of the outer loop to the inner one, as far as it is `varying`. */
  readonly approach: Body;
  /** The tests there whose bodies hold the inner loop. The others lead away from it. */
  readonly entered: ReadonlySet<Instruction>;
  /** The body that the inner loop ends, and the block or test that has that body. */
  readonly home: Body;
  readonly parent: Instruction;
  /** A copy, which is straight code with ways out. */
  readonly inner: Loop;
  /** What depends on the outer counter. All else that the inner loop uses is the same in each outer iteration. */
  readonly varying: ReadonlySet<Value>;
}

const READING: ReadonlySet<Instruction["op"]> = new Set(["primitive", "load", "checked", "index", "when"]);

export function nestOf(
  outer: Loop,
  counter: Counter,
  original: InstructionOf<"loop">,
  effects: Effects,
): Nest | undefined {
  const path = pathTo(original, outer.instruction);
  const inner = path && straightCopyOf(original);
  if (!path || !inner) return undefined;
  const varying = new Set([counter.value]);
  const unknown = new Set(outer.values.filter((value) => value !== counter.value));
  const uses = (values: Set<Value>, { args }: Instruction): boolean => args.some((arg) => values.has(resolved(arg)));
  const isKnown = (each: Instruction): boolean =>
    READING.has(each.op) && !uses(unknown, each) && (each.op !== "load" || isUnchanged(each, outer, effects));
  const approach: Body = [];
  for (const each of path.passed) {
    const varies = uses(varying, each);
    if (!isKnown(each)) {
      // Range analysis may have learnt something from it that a later iteration cannot yet be asked.
      if (varies && READING.has(each.op) && each.op !== "load") return undefined;
      for (const result of each.results) unknown.add(result);
    } else if (varies) {
      approach.push(each);
      for (const result of each.results) varying.add(result);
    }
  }
  const { body, args: first } = inner.instruction;
  const back = body[body.length - 1];
  if (uses(unknown, inner.instruction) || uses(unknown, back) || !body.slice(0, -1).every(isKnown)) return undefined;
  for (let count = 0; count < varying.size; ) {
    count = varying.size;
    for (const [index, value] of inner.values.entries())
      if (varying.has(first[index]) || varying.has(back.args[index])) varying.add(value);
    for (const each of body) if (uses(varying, each)) for (const result of each.results) varying.add(result);
  }
  return { counter, approach, entered: path.entered, home: path.parent.body, parent: path.parent, inner, varying };
}

function pathTo(
  inner: Instruction,
  outer: InstructionOf<"loop">,
): { passed: Body; entered: Set<Instruction>; parent: InstructionOf<"loop" | "block" | "when"> } | undefined {
  const passed: Body = [];
  const entered = new Set<Instruction>();
  for (let parent: InstructionOf<"loop" | "block" | "when"> = outer; ; ) {
    const position: number = parent.body.findIndex((each) => someInstruction([each], (one) => one === inner));
    const next: Instruction = parent.body[position];
    passed.push(...parent.body.slice(0, position));
    if (next === inner) return { passed, entered, parent };
    if (next.op !== "block" && next.op !== "when") return undefined;
    if (next.op === "when") {
      passed.push(next);
      entered.add(next);
    }
    parent = next;
  }
}

function straightCopyOf(original: InstructionOf<"loop">): Loop | undefined {
  const copy = new Cloner().instruction(original) as InstructionOf<"loop">;
  copy.body = withoutBranches(copy.body);
  for (const each of copy.body) resolveArgs(each);
  const loop = new Loop(copy);
  const back = copy.body[copy.body.length - 1];
  const isStraight = copy.body.every((each) => each.op !== "when" || loop.isExit(each.body));
  return isStraight && back.op === "br" && back.label === copy.label ? loop : undefined;
}

/** Only what is unique all the way down from its variable is written, so no write reaches into another variable. */
function isUnchanged(load: InstructionOf<"load">, outer: Loop, effects: Effects): boolean {
  const { region } = load.access;
  if (!isTracked(region)) return false;
  const root = rootOf(load);
  const isElsewhere = (write: Instruction): boolean => {
    const other = region.kind === "value" && write.access?.region === region ? rootOf(write) : undefined;
    return root !== undefined && other !== undefined && other !== root;
  };
  return (
    region.kind === "frozen" ||
    outer.repeated.every((each) => !effects.writes(effects.of(each), region) || isElsewhere(each))
  );
}

/** The object, or the kind of variable, from which an access is reached through items and fields. */
function rootOf(first: Instruction): Value | Region | undefined {
  for (let each = first; each.access && isTracked(each.access.region); ) {
    const { region } = each.access;
    if (region.kind !== "value" && region.kind !== "frozen") return region;
    const owner = resolved(each.args[0]);
    if (owner.definition?.op !== "load" && owner.definition?.op !== "uniqueAt") return owner;
    each = owner.definition;
  }
  return undefined;
}
