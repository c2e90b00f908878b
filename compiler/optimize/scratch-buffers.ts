// Escape analysis for buffers: a string or list that is built and never put in an object gets an ample first block, and
// so seldom has to grow. Only as many of those can exist as there are variables, so the room costs no memory to speak
// of, and the allocator hands the block that one iteration frees straight to the next. That is untrue of one that a
// paused thread holds, since there may be any number of those.
//
// Invariant: only the last argument of a call that may grow a buffer changes, and only from 0. Any size gives the same
// value, so a wrong one would cost only time or memory.
//
// Before:
//   func f(%text: string, %xs: list) {
//     %seen: string = call grow %text, 0
//     %size: i32 = load [frozen+4] %seen, %seen
//     %stored: string = call grow %text, 0
//     store [items+0] %xs, %size, %stored
//     br return
//   }
// After scratch-buffers:
//   func f(%text: string, %xs: list) {
//     %seen: string = call grow %text, 448
//     %size: i32 = load [frozen+4] %seen, %seen
//     %stored: string = call grow %text, 0
//     store [items+0] %xs, %size, %stored
//     br return
//   }
import type { Instruction, IrFunction, IrModule, Value } from "../ir/ir.ts";
import { isCounted, type Region } from "../ir/memory.ts";
import { pausableCallables } from "../ir/pausable.ts";
import { i64, integerOf, isConstant } from "../ir/values.ts";
import { forEachInstruction, resolveArgs } from "../ir/walk.ts";
import { CALL_GRAPH, type CallGraph, targetsOf } from "./analysis/call-graph.ts";
import type { PassContext } from "./manager/pass.ts";

/** In bytes. With a header and milestones, this is still one of the allocator's small blocks. */
const AMPLE = 448;
/** Each frame of a recursion may hold a buffer of its own. */
const AMPLE_IN_RECURSION = 96;

export function sizeScratchBuffers(module: IrModule, context: PassContext): boolean {
  const graph = context.get(CALL_GRAPH);
  const sites = module.functions
    .flatMap((fn) => (fn.grows ? graph.sitesOf(fn) : []))
    .filter(({ call, caller }) => integerOf(call.args[call.args.length - 1]) === 0n && !caller.grows);
  if (sites.length === 0) return false;
  const kept = findKeptBuffers(module);
  for (const { call, caller } of sites) {
    if (kept.has(call.results[0])) continue;
    call.args[call.args.length - 1] = i64(servesRecursion(caller, graph) ? AMPLE_IN_RECURSION : AMPLE);
  }
  return true;
}

function servesRecursion(fn: IrFunction, graph: CallGraph): boolean {
  return graph.isRecursive(fn) || graph.sitesOf(fn).some(({ caller }) => graph.isRecursive(caller));
}

function isBuffer(value: Value): boolean {
  return isCounted(value.type) && value.type.kind !== "box" && !isConstant(value);
}

/** The buffers that are passed to a call that may pause, or are made above one and used below it. */
function heldWhilePaused(module: IrModule): Value[] {
  const pausable = pausableCallables(module);
  const held: Value[] = [];
  for (const fn of module.functions.filter((each) => pausable.has(each))) {
    const madeSincePause = new Set<Value>(fn.params);
    forEachInstruction(fn.body, (each) => {
      resolveArgs(each);
      for (const callee of targetsOf(each)) if (pausable.has(callee)) madeSincePause.clear();
      held.push(...each.args.filter((value) => isBuffer(value) && !madeSincePause.has(value)));
      for (const value of each.op === "loop" ? each.label.values : each.results) madeSincePause.add(value);
    });
  }
  return held;
}

/** Works backwards from the stores. All the calls of a function are taken together, which errs towards "kept". */
function findKeptBuffers(module: IrModule): Set<Value | Region> {
  const kept = new Set<Value | Region>(heldWhilePaused(module));
  const sources = new Map<Value | Region, (Value | Region)[]>();
  const flows = (from: Value | Region, to: Value | Region): void => {
    const known = sources.get(to);
    if (known) known.push(from);
    else sources.set(to, [from]);
  };
  const use = (each: Instruction, buffer: Value, position: number): void => {
    if (each.op === "br" || each.op === "loop") flows(buffer, each.label.values[position]);
    else if (each.op === "construct" || each.op === "abandon") kept.add(buffer);
    else if (each.op === "store") {
      if (each.args.length === 1) flows(buffer, each.access.region);
      else if (position === each.args.length - 1) kept.add(buffer);
    } else if (each.op === "call" && (each.callee.grows || each.callee.slices)) {
      if (each.args.find(({ type }) => isCounted(type)) === buffer) flows(buffer, each.results[0]);
    } else if (each.op === "call" || each.op === "callIndirect") {
      for (const callee of targetsOf(each)) if (callee.params[position]) flows(buffer, callee.params[position]);
    } else if (each.results[0]?.type === buffer.type && each.op !== "load") flows(buffer, each.results[0]);
  };
  const visit = (each: Instruction): void => {
    resolveArgs(each);
    for (let at = 0; at < each.args.length; at++) if (isBuffer(each.args[at])) use(each, each.args[at], at);
    for (let at = 0; at < each.results.length; at++) {
      const result = each.results[at];
      if (!isBuffer(result)) continue;
      if (each.access && each.args.length === 0) flows(each.access.region, result);
      for (const callee of targetsOf(each)) flows(callee.exit.values[at], result);
    }
  };
  for (const fn of module.functions) if (!fn.grows) forEachInstruction(fn.body, visit);
  for (const value of kept) for (const source of sources.get(value) ?? []) kept.add(source);
  return kept;
}
