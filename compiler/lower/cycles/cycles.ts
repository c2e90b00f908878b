// Adds the cycle collector, core/heap/cycles.mux, to a program that has anchors, and nothing at all to any other.
//
// Invariant: at a safe point, every traced pointer in an object that an anchor reaches stands for one count. Trial
// deletion needs no more than that. Whatever else holds a count, be it a local, a global or a paused thread, keeps its
// object alive without being found; and a value that is borrowed without a count is reached from one that has a count,
// or it would not be safe from plain counting either. The safe points are just after an anchor is made or written,
// directly or through a reference: without one of those, no cycle can appear or grow.
//
// Only `take` breaks the invariant, by leaving a pointer behind whose count has moved on. So its hole is cleared:
//
//   xs = take cell.0   ys = call grow(xs)   store cell.0, ys
//     →   xs = take cell.0   store cell.0, 0   ys = call grow(xs)   store cell.0, ys
//
// No load sees that zero, and yet no pass may remove it while a call, a `construct` or another write follows.
import { INT } from "../../check/types.ts";
import { type IrFunction, instruction, newFunction, newValue, type Value } from "../../ir/ir.ts";
import { type Shape, shapesWithin } from "../../ir/memory.ts";
import { i32, i64, zeroOf } from "../../ir/values.ts";
import { rewriteBody } from "../../ir/walk.ts";
import { invoke } from "../calls/passing.ts";
import type { Frame } from "../frame.ts";
import type { Unit } from "../unit.ts";
import { findAnchors } from "./anchors.ts";
import { COLLECTOR, Tracing } from "./tracing.ts";

/** What the collector keeps after an anchor's fields. */
const LINK_SIZE = 16;

export class Cycles {
  /** Stands for a constant that `settle` supplies. */
  readonly arePossible = newValue("i32");
  private known: Tracing | undefined;
  private finalCollection: IrFunction | undefined;

  constructor(private readonly unit: Unit) {}

  get tracing(): Tracing {
    if (!this.known) throw new Error("the collector is lowered before its anchors are known");
    return this.known;
  }

  /** A function that frees every dead cycle, if there can be any. */
  collectAll(): IrFunction {
    this.finalCollection ??= newFunction("collect_all", [], []);
    return this.finalCollection;
  }

  /** All other code must have been lowered. */
  settle(): void {
    const { unit } = this;
    const anchors = findAnchors(unit);
    this.arePossible.replacement = i32(anchors.length > 0);
    if (anchors.length > 0) this.watch(anchors);
    if (this.finalCollection) {
      unit.define(this.finalCollection, (frame) => (this.known ? callCollector(frame, "collect") : []));
    }
    unit.drain();
  }

  clearHoles(fn: IrFunction): void {
    const { known } = this;
    if (!known) return;
    fn.body = rewriteBody(fn.body, (each, out) => {
      out.push(each);
      if (each.op !== "take" || each.args.length === 0 || !known.isTraced(each.access.type)) return;
      const { access, args, span } = each;
      out.push(instruction({ op: "store", access }, [...args, zeroOf(access.type)], [], span));
    });
  }

  private watch(anchors: readonly Shape[]): void {
    const tracing = new Tracing(this.unit, anchors);
    this.known = tracing;
    const written = this.hook("collect_if_due");
    for (const { shape } of this.unit.references.values()) if (tracing.isTraced(shape)) shape.hooks = { written };
    const weighed = { made: this.hook("add_handle"), dying: this.hook("remove_handle") };
    for (const shape of anchors.flatMap((anchor) => [...shapesWithin(anchor)]))
      if (shape.finalizer) shape.hooks = weighed;
    for (const anchor of anchors) {
      const [form] = anchor.forms;
      const [offset, kind] = [i64(form.size), i64(tracing.kindOf(anchor))];
      // In place, since every `construct` has this very form.
      Object.assign(form, { size: form.size + LINK_SIZE });
      const made = this.hook("add_anchor", (object) => [object, offset, kind]);
      anchor.hooks = { made, written, dying: this.hook("remove_anchor", (object) => [object, offset]) };
    }
  }

  private hook(name: string, argsFor: (object: Value) => Value[] = () => []): IrFunction {
    const fn = newFunction(`${name}.hook`, ["i32"], [], { pinned: true, inlining: "always", isStdlib: true });
    return this.unit.define(fn, (frame) => callCollector(frame, name, argsFor(frame.code.widen(fn.params[0]))));
  }
}

function callCollector(frame: Frame, name: string, ints: readonly Value[] = []): Value[] {
  const target = { symbol: frame.unit.stdlibFunction(COLLECTOR, name), typeArgs: [] };
  const args = ints.map((value) => frame.operand(INT, value));
  return [...invoke(frame, target, args, frame.callSite).values];
}
