// Ways over nested bodies. None of them recurses, for the reason that support/recursion.ts gives. The busiest count
// through their lists: most builds end before the engine has optimised away the iterator of a `for … of`.

import type { Body, Instruction, InstructionOf, Label, Value } from "./ir.ts";
import { resolved } from "./values.ts";

const NO_BODIES: readonly Body[] = [];

export function bodiesOf(instruction: Instruction): readonly Body[] {
  switch (instruction.op) {
    case "block":
    case "when":
    case "loop":
      return [instruction.body];
    case "switch":
      return [...instruction.cases.map((each) => each.body), instruction.otherwise];
    default:
      return NO_BODIES;
  }
}

export function hasBodies({ op }: Instruction): boolean {
  return op === "block" || op === "when" || op === "loop" || op === "switch";
}

export function replaceBodies(instruction: Instruction, change: (body: Body) => Body): void {
  if (instruction.op === "switch") {
    for (const each of instruction.cases) each.body = change(each.body);
    instruction.otherwise = change(instruction.otherwise);
  } else if (instruction.op === "block" || instruction.op === "when" || instruction.op === "loop") {
    instruction.body = change(instruction.body);
  }
}

export function isTerminator({ op }: Instruction): boolean {
  return op === "br" || op === "unreachable" || op === "loop" || op === "switch";
}

/** Visits every instruction, each before those nested in it. */
export function forEachInstruction(body: Body, visit: (instruction: Instruction) => void): void {
  search(body, visit, false);
}

export function someInstruction(body: Body, test: (instruction: Instruction) => boolean): boolean {
  return search(body, test, true);
}

/** Much cheaper than a rewrite that finds nothing to do. */
export function hasOperation(body: Body, op: Instruction["op"]): boolean {
  return search(body, (each) => each.op === op, true);
}

/** The optimiser spends more time here than anywhere else, so it allocates little. */
function search(root: Body, visit: (instruction: Instruction) => unknown, stops: boolean): boolean {
  const bodies = [root];
  const positions = [0];
  for (let body = bodies.pop(); body; body = bodies.pop()) {
    for (let position = positions.pop() ?? 0; position < body.length; ) {
      const each: Instruction = body[position++];
      if (visit(each) && stops) return true;
      const { op } = each;
      if (op === "switch") {
        // It is the last of its body, so there is nothing to come back to.
        for (const inner of bodiesOf(each).toReversed()) {
          bodies.push(inner);
          positions.push(0);
        }
      } else if (op === "block" || op === "when" || op === "loop") {
        bodies.push(body);
        positions.push(position);
        body = each.body;
        position = 0;
      }
    }
  }
  return false;
}

/**
 * As `forEachInstruction`, with something known of each body, such as how often it runs. `within` works that out for a
 * nested body, or gives nothing to leave the body out.
 */
export function forEachInContext<Context>(
  root: Body,
  outermost: Context,
  visit: (instruction: Instruction, context: Context) => void,
  within: (parent: Instruction, body: Body, outer: Context) => Context | undefined,
): void {
  const open = [{ body: root, context: outermost, position: 0 }];
  while (open.length > 0) {
    const top = open[open.length - 1];
    const { body, context } = top;
    let parent: Instruction | undefined;
    while (!parent && top.position < body.length) {
      const each = body[top.position++];
      visit(each, context);
      if (hasBodies(each)) parent = each;
    }
    if (!parent) {
      open.pop();
      continue;
    }
    const bodies = bodiesOf(parent);
    for (let index = bodies.length - 1; index >= 0; index--) {
      const inner = within(parent, bodies[index], context);
      if (inner !== undefined) open.push({ body: bodies[index], context: inner, position: 0 });
    }
  }
}

/** Rebuilds a body, innermost first. `rewrite` appends whatever stands for each instruction. */
export function rewriteBody(root: Body, rewrite: (instruction: Instruction, out: Body) => void): Body {
  const copy = [...root];
  // A body that is entered again has just had the bodies of the instruction at `position` rebuilt.
  const open: { body: Body; position: number; out?: Body }[] = [{ body: copy, position: 0, out: undefined }];
  while (open.length > 0) {
    const top = open[open.length - 1];
    const { body } = top;
    let { position, out } = top;
    if (out) rewrite(body[position++], out);
    else out = [];
    for (; position < body.length; position++) {
      const each = body[position];
      resolveArgs(each);
      if (hasBodies(each)) break;
      rewrite(each, out);
    }
    if (position < body.length) {
      top.position = position;
      top.out = out;
      const inner = bodiesOf(body[position]);
      for (let index = inner.length - 1; index >= 0; index--)
        open.push({ body: inner[index], position: 0, out: undefined });
    } else {
      overwrite(body, out);
      open.pop();
    }
  }
  return copy;
}

/** Removes instructions in place. Each is tested before those nested in it. */
export function filterInstructions(root: Body, isKept: (instruction: Instruction) => boolean): void {
  const pending = [root];
  for (let body = pending.pop(); body; body = pending.pop()) {
    let length = 0;
    for (let index = 0; index < body.length; index++) {
      const each = body[index];
      if (!isKept(each)) continue;
      body[length++] = each;
      if (hasBodies(each)) append(pending, bodiesOf(each));
    }
    if (length < body.length) body.length = length;
  }
}

export function resolveArgs({ args }: Instruction): void {
  for (let index = 0; index < args.length; index++) {
    if (args[index].replacement) args[index] = resolved(args[index]);
  }
}

/** Unlike a spread argument, this and `append` need no stack for a long list. */
export function overwrite<T>(list: T[], items: readonly T[]): void {
  for (let index = 0; index < items.length; index++) list[index] = items[index];
  if (list.length > items.length) list.length = items.length;
}

export function append<T>(list: T[], items: readonly T[]): void {
  for (let index = 0; index < items.length; index++) list.push(items[index]);
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const known = lists.get(key);
  if (known) known.push(item);
  else lists.set(key, [item]);
}

export function sizeOf(body: Body): number {
  let size = 0;
  forEachInstruction(body, () => size++);
  return size;
}

/** How many bodies nest within this one, at most. */
export function depthOf(root: Body): number {
  let depth = -1;
  for (let level = [root]; level.length > 0; depth++) {
    const next: Body[] = [];
    for (const body of level) {
      for (let index = 0; index < body.length; index++) if (hasBodies(body[index])) append(next, bodiesOf(body[index]));
    }
    level = next;
  }
  return depth;
}

/** What passes values to a label: a `br`, or the loop's own entry. */
export type Jump = InstructionOf<"br" | "loop">;

export function jumpsIn(body: Body): Map<Label, Jump[]> {
  const jumps = new Map<Label, Jump[]>();
  forEachInstruction(body, (instruction) => {
    if (instruction.op !== "br" && instruction.op !== "loop") return;
    const known = jumps.get(instruction.label);
    if (known) known.push(instruction);
    else jumps.set(instruction.label, [instruction]);
  });
  return jumps;
}

export function jumpsTo(label: Label, body: Body): boolean {
  return someInstruction(body, (each) => each.op === "br" && each.label === label);
}

/** The values that a body defines, those of its labels included. */
export function definedIn(body: Body): Set<Value> {
  const defined = new Set<Value>();
  forEachInstruction(body, (each) => {
    for (const value of each.op === "loop" ? each.label.values : each.results) defined.add(value);
  });
  return defined;
}

/** Whether a body can only end in a panic. */
export function isFailure(body: Body): boolean {
  if (body[body.length - 1].op !== "unreachable") return false;
  const inner = new Set<Label>();
  return !someInstruction(body, (each) => {
    if (each.op === "block") inner.add(each.label);
    return each.op === "loop" || (each.op === "br" && !inner.has(each.label));
  });
}
