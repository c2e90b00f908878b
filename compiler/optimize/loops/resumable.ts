// Stands in for on-stack replacement. An engine first runs quickly compiled code, and can switch to optimised code only
// at a call. So a loop in a function that may run only once is outlined into a function of its own, which pauses now
// and then and is called again. Each run is twice as long as the last, so the pauses cost nothing that can be measured.
//
// Invariant: between iterations, a loop's whole state is its label's values. The function pauses only there and returns
// them, with a number that says whether it paused or which way it left.
//
// Before:
//   func main() {
//     loop @next(%i: i64 = 0) {
//       call print %i
//       %j: i64 = i64.add %i, 1
//       br @next %j
//     }
//   }
// After resumable-loops:
//   func main.loop(%allowed: i64, %first: i64) -> i32, i64 {
//     loop @next(%i: i64 = %first, %fuel: i64 = %allowed) {
//       %empty: i32 = i64.eqz %fuel
//       when %empty { br return 0, %i }
//       %less: i64 = i64.sub %fuel, 1
//       call print %i
//       %j: i64 = i64.add %i, 1
//       br @next %j, %less
//     }
//   }
//   func main() {
//     loop @again(%run: i64 = 1024, %state: i64 = 0) {
//       %way: i32, %paused: i64 = call main.loop %run, %state
//       %longer: i64 = i64.shl %run, 1
//       br @again %longer, %paused
//     }
//   }

import { Builder } from "../../ir/builder.ts";
import { Cloner } from "../../ir/clone.ts";
import {
  type Body,
  type InstructionOf,
  type IrFunction,
  type IrModule,
  instruction,
  type Label,
  newFunction,
  newLabel,
  type Value,
} from "../../ir/ir.ts";
import { type Scalar, scalarOf } from "../../ir/memory.ts";
import { i32, i64, integerOf, isConstant, operandsOf, typesOf, zeroOf } from "../../ir/values.ts";
import {
  append,
  bodiesOf,
  definedIn,
  forEachInstruction,
  hasOperation,
  jumpsIn,
  overwrite,
  rewriteBody,
} from "../../ir/walk.ts";
import { CALL_GRAPH, type CallGraph } from "../analysis/call-graph.ts";
import type { PassContext } from "../manager/pass.ts";
import { Loop } from "./loop.ts";

/** Engines limit parameters and results, and a loop that needs many is mostly something else. */
const MAX_VALUES = 64;
const MAX_ITERATIONS_OF_A_SHORT_LOOP = 1000n;
/** A loop can pause only between iterations, so with this few it is the loops inside that must pause. */
const MAX_ROUNDS = 16n;
/** Iterations of an innermost loop before its first pause, so that a short run costs only one call. */
const FIRST_RUN = 1024;
const PAUSED = 0;

export function makeLoopsResumable(module: IrModule, context: PassContext): boolean {
  const graph = context.get(CALL_GRAPH);
  const repeated = repeatedFunctions(module, graph);
  for (const fn of module.functions) {
    if (fn.host || fn.isStdlib || graph.frequencyOf(fn) === "cold" || repeated.has(fn)) continue;
    const pending = hasOperation(fn.body, "loop") ? [fn.body] : [];
    for (let body = pending.pop(); body; body = pending.pop()) {
      const code = new Builder();
      const rebuilt = code.rebuild(body, (each) => {
        if (each.op !== "loop" || each.isFallback || hasAtMost(MAX_ROUNDS, each)) append(pending, bodiesOf(each));
        else if (!isShort(each)) outline(code, each, fn);
        code.append(each);
      });
      overwrite(body, rebuilt);
    }
  }
  return true;
}

/** Those that a loop or recursion calls. An export or a closure is not among them, as one call may be all it gets. */
function repeatedFunctions({ functions }: IrModule, graph: CallGraph): Set<IrFunction> {
  const callees = new Map<IrFunction, IrFunction[]>(functions.map((fn) => [fn, []]));
  const repeated = new Set(functions.filter((fn) => graph.isRecursive(fn)));
  for (const fn of functions) {
    for (const { caller, frequency } of graph.sitesOf(fn)) {
      if (frequency === "often") repeated.add(fn);
      if (frequency === "once") callees.get(caller)?.push(fn);
    }
  }
  for (const fn of repeated) for (const callee of callees.get(fn) ?? []) repeated.add(callee);
  return repeated;
}

/** A guess, from a counter that starts at a constant and is tested against one. Either answer is sound. */
function hasAtMost(iterations: bigint, loop: InstructionOf<"loop">): boolean {
  const test = loop.body.find(({ op }) => op === "when");
  const [counter, limit] = (test && operandsOf(test.args[0], "i64.ge_s")) ?? [];
  const start = counter && loop.args[loop.label.values.indexOf(counter)];
  const [first, end] = [start, limit].map((value) => value && integerOf(value));
  return first !== undefined && end !== undefined && end - first <= iterations;
}

function isShort(loop: InstructionOf<"loop">): boolean {
  return hasAtMost(MAX_ITERATIONS_OF_A_SHORT_LOOP, loop) && new Loop(loop).isInnermost;
}

/** Where each label's values lie among the results, which all the ways out share. */
function shareSlots(labels: readonly Label[]): { types: Scalar[]; positions: number[][] } {
  const types: Scalar[] = [];
  const positions = labels.map(({ values }) => {
    const taken: number[] = [];
    for (const type of typesOf(values).map(scalarOf)) {
      const free = types.findIndex((each, index) => each === type && !taken.includes(index));
      taken.push(free >= 0 ? free : types.push(type) - 1);
    }
    return taken;
  });
  return { types, positions };
}

/** Ends the body that `code` is building, unless the loop is better left where it is. */
function outline(code: Builder, loop: InstructionOf<"loop">, owner: IrFunction): void {
  const defined = definedIn([loop]);
  const inner = new Set<Label>();
  const needed = new Set<Value>();
  forEachInstruction([loop], (each) => {
    if (each.op === "block" || each.op === "loop") inner.add(each.label);
    for (const arg of each === loop ? [] : each.args) if (!isConstant(arg) && !defined.has(arg)) needed.add(arg);
  });
  const ways = [loop.label, ...[...jumpsIn(loop.body).keys()].filter((label) => !inner.has(label))];
  const { types, positions } = shareSlots(ways);
  if (needed.size + types.length > MAX_VALUES) return;

  const params = ["i64", ...typesOf(loop.args), ...typesOf([...needed])] as const;
  const fn = newFunction(`${owner.name}.loop`, params, ["i32", ...types], {
    inlining: "never",
    outlinedFrom: owner,
    span: loop.span,
  });
  const [fuel, ...rest] = fn.params;
  const leave = (way: number, values: readonly Value[]): Value[] => {
    const results = types.map(zeroOf);
    for (const [index, position] of positions[way].entries()) results[position] = values[index];
    return [i32(way), ...results];
  };
  const label = newLabel([...typesOf(loop.label.values), "i64"]);
  const cloner = new Cloner().bind([...needed], rest.slice(loop.args.length)).bind(loop.label.values, label.values);
  const head: Body = [];
  const start = new Builder(head);
  const remaining = label.values[label.values.length - 1];
  start.when(start.primitive("i64.eqz", remaining), () => start.jump(fn.exit, leave(PAUSED, label.values)));
  const next = start.primitive("i64.sub", remaining, i64(1));
  const body = rewriteBody(cloner.body(loop.body), (each, out) => {
    const way = each.op === "br" ? ways.indexOf(each.label) : -1;
    if (way < 0) out.push(each);
    else if (way === PAUSED) out.push(instruction({ op: "br", label }, [...each.args, next]));
    else out.push(instruction({ op: "br", label: fn.exit }, leave(way, each.args)));
  });
  fn.body = [instruction({ op: "loop", label, body: [...head, ...body] }, [...rest.slice(0, loop.args.length), fuel])];

  const firstRun = new Loop(loop).isInnermost ? FIRST_RUN : 1;
  code.loop([i64(firstRun), ...loop.args], ([iterations, ...state], again) => {
    const [way, ...results] = code.call(fn, [iterations, ...state, ...needed]);
    const valuesFor = (index: number): Value[] => positions[index].map((position) => results[position]);
    const resume = (): never => code.jump(again, [code.primitive("i64.shl", iterations, i64(1)), ...valuesFor(PAUSED)]);
    const cases = ways.map((target, index) => ({
      key: BigInt(index),
      build: index === PAUSED ? resume : (): never => code.jump(target, valuesFor(index)),
    }));
    return code.switch(way, cases);
  });
}
