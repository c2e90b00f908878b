// Guarded devirtualisation: where a closure can only be one of a few functions, tests for the small ones and inlines
// them. An indirect call costs V8 a check of the table's bounds and of the signature, and all of the caller's registers.
//
// Invariant: a function's body runs in place of the call only if the index that is called is that function's. Any other
// index still reaches the indirect call. Counts are implicit as yet, so who owns the arguments does not matter.
//
// Before:
//   func twice(%x: i64) -> i64 {
//     %y: i64 = i64.add %x, %x
//     br return %y
//   }
//   func f(%g: i32, %a: i64) -> i64 {
//     store [chosen+0] &twice
//     %b: i64 = callIndirect %a, %g
//     br return %b
//   }
// After devirtualize:
//   func twice(%x: i64) -> i64 {
//     %y: i64 = i64.add %x, %x
//     br return %y
//   }
//   func f(%g: i32, %a: i64) -> i64 {
//     store [chosen+0] &twice
//     %is: i32 = i32.eq %g, &twice
//     when %is {
//       %y: i64 = i64.add %a, %a
//       br return %y
//     }
//     %b: i64 = callIndirect %a, %g
//     br return %b
//   }
import { Builder } from "../ir/builder.ts";
import { type Body, type InstructionOf, type IrFunction, type IrModule, instruction, newValue } from "../ir/ir.ts";
import { isCounted } from "../ir/memory.ts";
import { replaceAll, typesOf } from "../ir/values.ts";
import { forEachInContext, hasOperation, rewriteBody, someInstruction } from "../ir/walk.ts";
import { CALL_GRAPH, type CallGraph, frequencyWithin } from "./analysis/call-graph.ts";
import { blockFor, weightOf } from "./inline.ts";
import type { PassContext } from "./manager/pass.ts";

/** Among more functions than this, the tests would mostly fail. */
const MAX_TARGETS = 6;
/** The weight that one call may gain, and that all the calls in a module may. */
const BUDGET_OF_CALL = 40;
const BUDGET_OF_MODULE = 400;
const WEIGHT_OF_TEST = 3;

export function devirtualizeCalls(module: IrModule, context: PassContext): boolean {
  // A profile tells closures apart by their frames.
  if (context.options.inlineObserver) return false;
  const graph = context.get(CALL_GRAPH);
  let budget = BUDGET_OF_MODULE;
  for (const fn of module.functions) {
    if (!hasOperation(fn.body, "callIndirect")) continue;
    const chosen = new Map<object, IrFunction[]>();
    forEachInContext(
      fn.body,
      graph.frequencyOf(fn),
      (each, frequency) => {
        if (each.op !== "callIndirect" || frequency !== "often") return;
        const { targets, weight } = chooseTargets(each, graph, Math.min(budget, BUDGET_OF_CALL));
        if (targets.length > 0) chosen.set(each, targets);
        budget -= weight;
      },
      frequencyWithin,
    );
    if (chosen.size === 0) continue;
    fn.body = rewriteBody(fn.body, (each, out) => {
      const targets = chosen.get(each);
      if (targets && each.op === "callIndirect") guard(each, targets, out);
      else out.push(each);
    });
    context.runOn(fn, "simplify");
  }
  return budget < BUDGET_OF_MODULE;
}

function chooseTargets(
  { signature }: InstructionOf<"callIndirect">,
  graph: CallGraph,
  budget: number,
): { targets: IrFunction[]; weight: number } {
  const possible = signature.members.filter((fn) => graph.isInTable(fn));
  const targets: IrFunction[] = [];
  let weight = 0;
  for (const fn of possible.length <= MAX_TARGETS ? possible.filter(isSimple) : []) {
    const cost = weightOf(fn.body) + WEIGHT_OF_TEST;
    if (weight + cost > budget) continue;
    weight += cost;
    targets.push(fn);
  }
  return { targets, weight };
}

/** Beside a loop or a call of its own, the cost of calling a function is little. */
function isSimple(fn: IrFunction): boolean {
  if (fn.host || fn.inlining === "never") return false;
  return !someInstruction(
    fn.body,
    (each) => each.op === "loop" || each.op === "callIndirect" || (each.op === "call" && !each.callee.isPanic),
  );
}

function guard(call: InstructionOf<"callIndirect">, targets: readonly IrFunction[], out: Body): void {
  // Captures are now read under a test of which closure this is, and no such load may be moved ahead of its test.
  for (const { type } of call.args) if (isCounted(type)) type.isFormKnown = false;
  const code = new Builder(out);
  code.span = call.span;
  const types = typesOf(call.results);
  const index = call.args[call.args.length - 1];
  const results = code.block(types, (exit) => {
    for (const callee of targets) {
      code.when(code.primitive("i32.eq", index, newValue("i32", callee)), () => {
        const given = types.map((type) => newValue(type));
        const direct = instruction({ op: "call", callee }, call.args.slice(0, -1), given, call.span);
        const block = blockFor(direct as InstructionOf<"call">, callee.body);
        code.append(block);
        return code.jump(exit, block.results);
      });
    }
    return code.emit({ op: "callIndirect", signature: call.signature }, [...call.args], types);
  });
  replaceAll(call.results, results);
}
