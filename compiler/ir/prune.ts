import type { Instruction, IrFunction, IrModule, Value } from "./ir.ts";
import { isCounted, type StaticData } from "./memory.ts";
import { forEachInstruction } from "./walk.ts";

/** Gathers every function that some code calls, mentions, or will call once its instructions are expanded. */
export class UsedFunctions {
  readonly all = new Set<IrFunction>();
  private readonly seen = new Set<StaticData>();

  note(each: Instruction): void {
    const { args } = each;
    for (let index = 0; index < args.length; index++) {
      if (typeof args[index].constant === "object") this.mention(args[index]);
    }
    if (each.op === "call") this.all.add(each.callee);
    else if (each.op === "checked" || each.op === "index") this.all.add(each.failure);
    else if (each.op === "unique" || each.op === "uniqueAt") {
      const { type } = each.results[0];
      if (isCounted(type) && type.copy) this.all.add(type.copy);
    }
  }

  private mention(value: Value): void {
    const pending = [value];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { constant } = next;
      if (typeof constant !== "object") continue;
      if (constant.kind === "function") this.all.add(constant);
      else if (!this.seen.has(constant)) {
        this.seen.add(constant);
        for (let index = constant.words.length - 1; index >= 0; index--) {
          const word = constant.words[index].value;
          if (typeof word.constant === "object") pending.push(word);
        }
      }
    }
  }
}

export function functionsUsedBy(fn: IrFunction): Set<IrFunction> {
  const used = new UsedFunctions();
  forEachInstruction(fn.body, (each) => used.note(each));
  return used.all;
}

/** Drops unreachable functions, and orders the rest so that callees come first, recursion aside. */
export function pruneFunctions(module: IrModule, usedBy: (fn: IrFunction) => Set<IrFunction> = functionsUsedBy): void {
  const ofShapes = module.shapes.flatMap(({ finalizer, hooks }) => [finalizer, ...Object.values(hooks ?? {})]);
  const implicit = module.heap ? [...Object.values(module.heap), ...ofShapes] : [];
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
      stack.push({ fn: next.value, rest: usedBy(next.value).values() });
    }
  }
  module.functions = order;
}
