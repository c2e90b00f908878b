// Decides which parameters a function takes over. Borrowing is the default, as it costs no counting; a parameter is
// owned when the function could then move it, change it in place, or reuse its box.
//
// Invariant: callers and callee read one `owned` set, and so do all the functions that one indirect call can reach. Any
// choice is then sound, and this one only saves counts and copies. The sets only grow, so the search ends.
//
// Before:
//   func change(%changed: list, %read: list) -> list, i32 {
//     %mine: list = unique %changed
//     %length: i32 = load [frozen+4] %read, %read
//     br return %mine, %length
//   }
//   func f(owned %xs: list, %ys: list) -> list, i32 {
//     %zs: list, %n: i32 = call change %xs, %ys
//     br return %zs, %n
//   }
// After refcounts:
//   func change(owned %changed: list, %read: list) -> list, i32 {
//     %mine: list = unique %changed
//     %length: i32 = load [frozen+4] %read, %read
//     br return %mine, %length
//   }
//   func f(owned %xs: list, %ys: list) -> list, i32 {
//     %zs: list, %n: i32 = call change %xs, %ys
//     br return %zs, %n
//   }
import type { IrFunction, IrModule, Value } from "../../ir/ir.ts";
import { isCounted, type ValueType } from "../../ir/memory.ts";
import { forEachInstruction } from "../../ir/walk.ts";
import type { CallGraph } from "../analysis/call-graph.ts";
import { consumes } from "./consumes.ts";
import { needsCounting } from "./liveness.ts";
import { TreeWalks } from "./tree-walks.ts";

export function inferOwnedParameters(module: IrModule, graph: CallGraph, trees: ReadonlySet<ValueType>): void {
  const candidates = module.functions.filter((fn) => !fn.pinned && fn.params.some(needsCounting));
  for (const fn of candidates) if (fn.signature && graph.isInTable(fn)) fn.owned = fn.signature.owned;
  for (let changed = true; changed; ) {
    changed = false;
    for (const fn of candidates) {
      const wanted = wantedOwned(fn);
      let walks: TreeWalks | undefined;
      for (const [position, param] of fn.params.entries()) {
        if (!wanted.has(param) || fn.owned.has(position)) continue;
        if (trees.has(param.type)) walks ??= new TreeWalks(fn, trees);
        if (walks?.isOnlyWalked(param)) continue;
        fn.owned.add(position);
        changed = true;
      }
    }
  }
}

function wantedOwned(fn: IrFunction): Set<Value> {
  const moved = new Set<Value>(fn.exit.values);
  const changed = new Set<Value>();
  const rebuilt = new Set<ValueType>();
  const sources = new Map<Value, Value[]>();
  /** For each counted payload that is read, the box that it is read from. */
  const boxes = new Map<Value, Value>();
  forEachInstruction(fn.body, (each) => {
    const [box] = each.args;
    const isPayload = each.op === "load" && each.access.region.kind === "frozen" && isCounted(each.access.type);
    if (isPayload && isCounted(box.type) && !box.type.isOpen) boxes.set(each.results[0], box);
    if (each.op === "construct") rebuilt.add(each.results[0].type);
    for (const [position, arg] of each.args.entries()) {
      if (!needsCounting(arg)) continue;
      if (each.op === "unique" || each.op === "own") changed.add(arg);
      // A handle that the function overwrites must close there, and not when its caller lets go.
      if (consumes(each, position) || (each.op === "keep" && each.forHandle)) moved.add(arg);
      else if (each.op === "br" || each.op === "loop") {
        const target = each.label.values[position];
        sources.set(target, [...(sources.get(target) ?? []), arg]);
      }
    }
  });
  // A part can only be moved out of a box that is owned. That pays if the box is rebuilt, or the part changed.
  for (const box of boxes.values()) if (rebuilt.has(box.type)) moved.add(box);
  for (const value of moved) {
    for (const source of sources.get(value) ?? []) {
      moved.add(source);
      if (changed.has(value)) changed.add(source);
    }
    const box = boxes.get(value);
    if (box && changed.has(value)) moved.add(box);
  }
  return moved;
}
