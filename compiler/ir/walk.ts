import type { Body, Instruction, InstructionOf, IrFunction, IrModule, Label, Value } from "./ir.ts";
import { isCounted, type StaticData } from "./memory.ts";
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
  for (const instruction of body) {
    visit(instruction);
    for (const inner of bodiesOf(instruction)) forEachInstruction(inner, visit);
  }
}

export function someInstruction(body: Body, test: (instruction: Instruction) => boolean): boolean {
  return body.some((each) => test(each) || bodiesOf(each).some((inner) => someInstruction(inner, test)));
}

/** Rebuilds a body, innermost first. `rewrite` appends whatever stands for each instruction. */
export function rewriteBody(body: Body, rewrite: (instruction: Instruction, out: Body) => void): Body {
  const out: Body = [];
  for (const instruction of body) {
    resolveArgs(instruction);
    replaceBodies(instruction, (inner) => rewriteBody(inner, rewrite));
    rewrite(instruction, out);
  }
  return out;
}

export function resolveArgs({ args }: Instruction): void {
  for (let index = 0; index < args.length; index++) {
    if (args[index].replacement) args[index] = resolved(args[index]);
  }
}

export function append<T>(list: T[], items: readonly T[]): void {
  for (const item of items) list.push(item);
}

export function sizeOf(body: Body): number {
  let size = 0;
  forEachInstruction(body, () => size++);
  return size;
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

/** Every function that a function calls, mentions, or will call once its instructions are expanded. */
function functionsUsedBy(fn: IrFunction): Set<IrFunction> {
  const used = new Set<IrFunction>();
  const seen = new Set<StaticData>();
  const mention = ({ constant }: Value): void => {
    if (typeof constant !== "object") return;
    if (constant.kind === "function") used.add(constant);
    else if (!seen.has(constant)) {
      seen.add(constant);
      for (const word of constant.words) mention(word.value);
    }
  };
  forEachInstruction(fn.body, (each) => {
    each.args.forEach(mention);
    if (each.op === "call") used.add(each.callee);
    else if (each.op === "checked" || each.op === "index") used.add(each.failure);
    else if (each.op === "unique" || each.op === "uniqueAt") {
      const { type } = each.results[0];
      if (isCounted(type) && type.copy) used.add(type.copy);
    }
  });
  return used;
}

/** Drops unreachable functions, and orders the rest so that callees come first, recursion aside. */
export function pruneFunctions(module: IrModule): void {
  const implicit = module.heap ? [...Object.values(module.heap), ...module.shapes.map((shape) => shape.finalizer)] : [];
  const roots = [...implicit.filter((fn) => fn !== undefined), ...module.exports.values()];
  const order: IrFunction[] = [];
  const seen = new Set<IrFunction>();
  const stack: { fn?: IrFunction; rest: Iterator<IrFunction> }[] = [{ rest: roots.values() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.rest.next();
    if (next.done) {
      stack.pop();
      if (top.fn) order.push(top.fn);
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      stack.push({ fn: next.value, rest: functionsUsedBy(next.value).values() });
    }
  }
  module.functions = order;
}
