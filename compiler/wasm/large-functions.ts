// Binaryen's passes take time that grows with the square of a function's locals, and recurse over the expressions that
// they build. A very large function does without them, and so must share its locals out itself.

import { functionTooLarge } from "../diagnostics/refusal.ts";
import type { Body, Instruction, IrFunction, Value } from "../ir/ir.ts";
import { type Scalar, scalarOf } from "../ir/memory.ts";
import { isConstant } from "../ir/values.ts";
import { bodiesOf, depthOf, forEachInstruction, sizeOf } from "../ir/walk.ts";
import { runSteps, type Walk } from "../support/recursion.ts";

const MAX_VALUES = 8000;
const MAX_CHAIN_LENGTH = 400;
/** Engines allow 50,000 locals, parameters and scratch ones included, and 7 MB of code. */
const MAX_LOCALS = 40_000;
const MAX_INSTRUCTIONS = 600_000;

/** In bodies. Binaryen needs stack for each, and has been seen to take four times as many in 450 KB. */
const MAX_DEPTH = 400;

/** Such a function counts as large, and is also laid out flat. */
export function isDeep({ body }: IrFunction): boolean {
  return depthOf(body) > MAX_DEPTH;
}

export function isLarge({ body }: IrFunction): boolean {
  const uses = new Map<Value, number>();
  const defining: Instruction[] = [];
  forEachInstruction(body, (each) => {
    for (const arg of each.args) uses.set(arg, (uses.get(arg) ?? 0) + 1);
    if (each.results.length > 0) defining.push(each);
  });
  // Values that are used once can all be folded into one expression.
  const depths = new Map<Value, number>();
  let count = 0;
  for (const { args, results } of defining) {
    const depth = 1 + args.reduce((most, arg) => Math.max(most, depths.get(arg) ?? 0), 0);
    if (uses.get(results[0]) === 1) depths.set(results[0], depth);
    count += results.length;
    if (depth > MAX_CHAIN_LENGTH || count > MAX_VALUES) return true;
  }
  return false;
}

export function refuseIfTooLarge({ body, span }: IrFunction, locals: number): void {
  const start = span ?? body.find((each) => each.span?.file.isStdlib === false)?.span;
  if (!start || (locals <= MAX_LOCALS && sizeOf(body) <= MAX_INSTRUCTIONS)) return;
  const excess = locals > MAX_LOCALS ? "keeps too many values at once" : "is too long";
  throw functionTooLarge(start, `the code that starts here ${excess} for one WebAssembly function`);
}

/** From the instruction that first sets a value to the last that needs it, counted in the order of the code. */
interface LiveRange {
  readonly start: number;
  end: number;
}

function liveRangesIn(fn: IrFunction, isNested: (value: Value) => boolean): Map<Value, LiveRange> {
  const ranges = new Map<Value, LiveRange>();
  const params = new Set(fn.params);
  /** The open loops, outermost first, each with the values from before it that must last for all its iterations. */
  const loops: { readonly start: number; readonly needed: LiveRange[] }[] = [];
  let position = 0;
  const mention = (value: Value): void => {
    if (isConstant(value) || params.has(value)) return;
    if (isNested(value)) {
      value.definition?.args.forEach(mention);
      return;
    }
    const range = ranges.get(value) ?? { start: position, end: position };
    ranges.set(value, range);
    range.end = position;
    loops.find(({ start }) => start >= range.start)?.needed.push(range);
  };
  function* scan(body: Body): Walk {
    for (const each of body) {
      if (each.results.length > 0 && isNested(each.results[0])) continue;
      position++;
      const isJump = each.op === "loop" || (each.op === "br" && each.label !== fn.exit);
      each.args.forEach(mention);
      (isJump ? each.label.values : each.op === "block" ? [] : each.results).forEach(mention);
      if (each.op === "loop") loops.push({ start: position, needed: [] });
      for (const inner of bodiesOf(each)) yield scan(inner);
      if (each.op === "loop") for (const range of loops.pop()?.needed ?? []) range.end = position;
    }
  }
  runSteps(scan(fn.body));
  return ranges;
}

/** Gives values one local between them where their live ranges do not meet. A nested value needs none. */
export function shareLocals(
  fn: IrFunction,
  isNested: (value: Value) => boolean,
  newLocal: (value: Value) => number,
): Map<Value, number> {
  const ranges = [...liveRangesIn(fn, isNested)];
  const byEnd = ranges.toSorted(([, a], [, b]) => b.end - a.end);
  const locals = new Map<Value, number>();
  const free: Record<Scalar, number[]> = { i32: [], i64: [], f64: [], v128: [] };
  for (const [value, { start }] of ranges) {
    for (let last = byEnd.at(-1); last && last[1].end < start; last = byEnd.at(-1)) {
      free[scalarOf(last[0].type)].push(locals.get(last[0]) ?? 0);
      byEnd.pop();
    }
    locals.set(value, free[scalarOf(value.type)].pop() ?? newLocal(value));
  }
  return locals;
}
