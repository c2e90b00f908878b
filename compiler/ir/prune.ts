import type { IrFunction, IrModule, Value } from "./ir.ts";
import { isCounted, type StaticData } from "./memory.ts";
import { forEachInstruction } from "./walk.ts";

/** Every function that a function calls, mentions, or will call once its instructions are expanded. */
export function functionsUsedBy(fn: IrFunction): Set<IrFunction> {
  const used = new Set<IrFunction>();
  const seen = new Set<StaticData>();
  const mention = (value: Value): void => {
    if (typeof value.constant !== "object") return;
    const pending = [value];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { constant } = next;
      if (typeof constant !== "object") continue;
      if (constant.kind === "function") used.add(constant);
      else if (!seen.has(constant)) {
        seen.add(constant);
        for (const word of constant.words.toReversed()) pending.push(word.value);
      }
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
      stack.push({ fn: next.value, rest: functionsUsedBy(next.value).values() });
    }
  }
  module.functions = order;
}
