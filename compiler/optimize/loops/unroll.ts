// Full unrolling: writes out a loop of a few iterations, such as one over a cell's neighbours, so that its counter
// becomes constants and what its iterations have in common can be shared.
//
// Invariant: the counter starts at a constant, every jump back adds one to it, and the loop first tests it against a
// constant. So the trip count is known. Each copy is a block, whose end stands for the jump back; any other way out is
// left as it is.
//
// Before:
//   func f() {
//     loop @next(%i: i64 = 0) {
//       %over: i32 = i64.ge_s %i, 2
//       when %over { br return }
//       store [last+0] %i
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }
// After unroll:
//   func f() {
//     store [last+0] 0
//     store [last+0] 1
//     br return
//   }

import { Cloner } from "../../ir/clone.ts";
import {
  type Body,
  type Instruction,
  type InstructionOf,
  type IrFunction,
  type IrModule,
  instruction,
  newLabel,
  type Value,
} from "../../ir/ir.ts";
import { i64, integerOf, isConstant, resolved, typesOf } from "../../ir/values.ts";
import { append, bodiesOf, hasBodies, sizeOf } from "../../ir/walk.ts";
import { CALL_GRAPH, type Frequency, frequencyWithin } from "../analysis/call-graph.ts";
import type { PassContext } from "../manager/pass.ts";
import { counterOf } from "./counter.ts";
import { isCall, isSlowPath, Loop } from "./loop.ts";

const MAX_ITERATIONS = 8n;
/** A loop of more than this many iterations is worth writing out only if it is small. */
const FEW_ITERATIONS = 4n;
const MAX_UNROLLED_SIZE = { few: 600, more: 200, table: 500 };
const MAX_TABLE_ITERATIONS = 16n;
const MAX_SEARCH_SIZE = 48;
/** Each round takes the innermost loops that count. */
const MAX_ROUNDS = 2;

export function unrollLoops(module: IrModule, context: PassContext): boolean {
  const graph = context.get(CALL_GRAPH);
  let changed = false;
  for (const fn of module.functions) {
    if (fn.host || fn.isStdlib) continue;
    for (let round = 0; round < MAX_ROUNDS && unrollInnermost(fn, graph.frequencyOf(fn), context); round++) {
      context.runOn(fn, "simplify");
      changed = true;
    }
  }
  return changed;
}

/** Says whether it changed anything. */
function unrollInnermost(fn: IrFunction, outermost: Frequency, context: PassContext): boolean {
  let changed = false;
  const pending = [{ body: fn.body, frequency: outermost }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { body, frequency } = next;
    const last = body[body.length - 1];
    const iterations = last.op === "loop" && frequency === "often" ? unrolled(last, context) : undefined;
    if (iterations) body.pop();
    for (const each of body) {
      for (const inner of bodiesOf(each))
        pending.push({ body: inner, frequency: frequencyWithin(each, inner, frequency) });
    }
    if (iterations) append(body, iterations);
    changed ||= iterations !== undefined;
  }
  return changed;
}

/** A small loop whose data say when it ends. The processor guesses that better for each copy than for all at once. */
function isSearch(inner: InstructionOf<"loop">): boolean {
  return sizeOf(inner.body) <= MAX_SEARCH_SIZE && counterOf(new Loop(inner)) === undefined;
}

function isSmallEnough(loop: Loop, counter: Value, trips: bigint, context: PassContext): boolean {
  const size = Number(trips) * sizeOf(loop.instruction.body);
  if (trips <= FEW_ITERATIONS) return size <= MAX_UNROLLED_SIZE.few;
  if (trips <= MAX_ITERATIONS && size <= MAX_UNROLLED_SIZE.more) return true;
  if (!context.allows("unroll-tables")) return false;
  return trips <= MAX_TABLE_ITERATIONS && size <= MAX_UNROLLED_SIZE.table && isWeightedSum(loop, counter);
}

/** Straight code that reads a constant list, such as a filter's taps. Each copy then has its item as a constant. */
function isWeightedSum({ repeated, instruction }: Loop, counter: Value): boolean {
  const readsTable = ({ op, args }: Instruction): boolean =>
    op === "index" && resolved(args[0]) === counter && isConstant(resolved(args[1]));
  const isPlain = (each: Instruction): boolean => each === instruction.body[1] || !hasBodies(each);
  const isConstantItem = ({ op, args, access }: Instruction): boolean =>
    op === "load" && access.region.kind === "value" && isConstant(resolved(args[0]));
  return repeated.every(isPlain) && repeated.some(isConstantItem) && repeated.some(readsTable);
}

function unrolled(original: InstructionOf<"loop">, context: PassContext): Body | undefined {
  const { body, label } = original;
  const [comparison] = body;
  if (comparison.opcode !== "i64.ge_s" || !isConstant(resolved(comparison.args[1]))) return undefined;
  const loop = new Loop(original);
  const counter = counterOf(loop);
  if (!counter) return undefined;
  const { test } = counter;
  const position = label.values.indexOf(counter.value);
  const [from, to] = [integerOf(loop.firstValueOf(counter.value)), integerOf(counter.limit)];
  if (from === undefined || to === undefined || !isSmallEnough(loop, counter.value, to - from, context))
    return undefined;
  // Beside a call, the loop itself costs little.
  if (loop.repeated.some((each) => isCall(each) && !isSlowPath(each))) return undefined;
  const takesSearches = to - from <= FEW_ITERATIONS && context.allows("unroll-searches");
  const mayStay = (each: Instruction): boolean => each.op !== "loop" || (takesSearches && isSearch(each));
  if (!loop.repeated.every(mayStay)) return undefined;

  const out: Body = [];
  let values = original.args;
  for (let count = from; count < to; count++) {
    const next = newLabel(typesOf(label.values));
    const cloner = new Cloner().bind(label.values, values.with(position, i64(count)));
    cloner.labels.set(label, next);
    out.push(instruction({ op: "block", label: next, body: cloner.body(body) }, [], next.values, original.span));
    values = [...next.values];
  }
  return [...out, ...new Cloner().bind(label.values, values).body([comparison, ...test.body])];
}
