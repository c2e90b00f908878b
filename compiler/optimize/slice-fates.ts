// Escape analysis for slices: tells each call of a function that slices what may become of its result. A view holds on
// to the whole of its source, so a small part may be one only if it is never put in an object, where any number of them
// could pile up. A variable holds one at most, unless its function recurses.
//
// Invariant: only the last argument of those calls changes. Any fate gives the same value, so a wrong one would cost
// only time or memory; but items that others can watch, such as handles, must be dropped on time, and get no view.
//
// Before:
//   func f(%text: string, %at: i64, %xs: list) {
//     %seen: string = call cut %text, %at, 0
//     %size: i32 = load [frozen+4] %seen, %seen
//     %stored: string = call cut %seen, %at, 0
//     store [items+0] %xs, %size, %stored
//     br return
//   }
// After slice-fates:
//   func f(%text: string, %at: i64, %xs: list) {
//     %seen: string = call cut %text, %at, 2
//     %size: i32 = load [frozen+4] %seen, %seen
//     %stored: string = call cut %seen, %at, 1
//     store [items+0] %xs, %size, %stored
//     br return
//   }
import type { Instruction, IrFunction, IrModule, Value } from "../ir/ir.ts";
import { type Access, isCounted, type Region, type Shape, shapesWithin } from "../ir/memory.ts";
import { i64 } from "../ir/values.ts";
import { forEachInstruction, resolveArgs } from "../ir/walk.ts";
import { CALL_GRAPH, type CallGraph, targetsOf } from "./analysis/call-graph.ts";
import type { PassContext } from "./manager/pass.ts";

/** As `core/views.mux` numbers them. */
const MAY_BE_KEPT = 1;
const ONLY_LOOKED_AT = 2;

export function decideSliceFates(module: IrModule, context: PassContext): boolean {
  for (const shape of module.shapes) shape.hasViews &&= !reachesSharedState(shape);
  const slices: Instruction[] = [];
  const slicers = new Set<IrFunction>();
  for (const fn of module.functions) {
    forEachInstruction(fn.body, (each) => {
      if (!isSlice(each)) return;
      slices.push(each);
      slicers.add(fn);
    });
  }
  if (slices.length === 0) return false;
  const kept = new Flow(module).keptAmong(slices.map(({ results }) => results[0]));
  const graph = context.get(CALL_GRAPH);
  for (const fn of slicers) if (graph.isRecursive(fn)) for (const slice of keptInEachFrame(fn, graph)) kept.add(slice);
  for (const { args, results } of slices)
    args[args.length - 1] = i64(kept.has(results[0]) ? MAY_BE_KEPT : ONLY_LOOKED_AT);
  return true;
}

function isSlice(each: Instruction): boolean {
  return each.op === "call" && each.callee.slices === true && hasViews(each.results[0]);
}

/** The slices that alone would hold a source of the function's own making while it recurses. */
function keptInEachFrame(fn: IrFunction, graph: CallGraph): Value[] {
  const lastUse = new Map<Value, number>();
  const made: [slice: Instruction, position: number][] = [];
  const recursions: number[] = [];
  let position = 0;
  forEachInstruction(fn.body, (each) => {
    position++;
    for (const arg of each.args) lastUse.set(arg, position);
    if (isSlice(each)) made.push([each, position]);
    else if (targetsOf(each).some((callee) => graph.isRecursive(callee))) recursions.push(position);
  });
  return made.flatMap(([{ args, results }, start]) => {
    const source = args.find(hasViews);
    if (!source || fn.params.includes(source) || source.definition?.op === "load") return [];
    const [from, to] = [lastUse.get(source) ?? start, lastUse.get(results[0]) ?? start];
    return recursions.some((at) => at > from && at < to) ? [results[0]] : [];
  });
}

function hasViews({ type }: Value): boolean {
  return isCounted(type) && type.hasViews === true;
}

/** This takes in every shape that the cycle collector traces, and it has its own use for the top bit of their counts. */
function reachesSharedState(shape: Shape): boolean {
  const isSharedObject = ({ region, type }: Access): boolean => region.kind === "shared" && isCounted(type);
  return [...shapesWithin(shape)].some(
    ({ finalizer, forms }) => finalizer !== undefined || forms.some(({ fields }) => fields.some(isSharedObject)),
  );
}

/** An origin's value that is handed to a call. */
interface Passing {
  readonly origin: Value;
  readonly call: Instruction;
}

/**
 * Follows values forwards from their origins, which are slices and the parameters that they reach. What a function does
 * with a parameter is worked out once, and holds for each call apart, so that a shared helper does not mix its callers up.
 */
class Flow {
  private readonly uses = new Map<Value, Instruction[]>();
  private readonly loads = new Map<Region, Value[]>();
  private readonly calls = new Map<IrFunction, Instruction[]>();
  private readonly returners = new Map<Value, IrFunction>();
  private readonly reached = new Map<Value, Set<Value>>();
  private readonly passings = new Map<Value, Passing[]>();
  private readonly pending: [origin: Value, value: Value][] = [];
  private readonly kept = new Set<Value>();

  constructor(module: IrModule) {
    for (const fn of module.functions) {
      for (const value of fn.exit.values) this.returners.set(value, fn);
      forEachInstruction(fn.body, (each) => {
        resolveArgs(each);
        for (const arg of each.args) if (hasViews(arg)) add(this.uses, arg, each);
        for (const callee of targetsOf(each)) add(this.calls, callee, each);
        if ((each.op === "load" || each.op === "take") && each.args.length === 0)
          add(this.loads, each.access.region, each.results[0]);
      });
    }
  }

  keptAmong(slices: readonly Value[]): Set<Value> {
    for (const slice of slices) this.reach(slice, slice);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.follow(...next);
    for (const param of this.kept) for (const { origin } of this.passings.get(param) ?? []) this.kept.add(origin);
    return this.kept;
  }

  private reach(origin: Value, value: Value): void {
    const reached = this.reached.get(origin) ?? new Set();
    if (value.type !== origin.type || reached.has(value)) return;
    this.reached.set(origin, reached.add(value));
    this.pending.push([origin, value]);
  }

  private follow(origin: Value, value: Value): void {
    const returner = this.returners.get(value);
    if (returner) this.giveBack(origin, returner, returner.exit.values.indexOf(value));
    for (const each of this.uses.get(value) ?? []) {
      for (const [position, arg] of each.args.entries()) if (arg === value) this.use(origin, each, position);
    }
  }

  private giveBack(origin: Value, fn: IrFunction, index: number): void {
    const passings = fn.params.includes(origin)
      ? this.passings.get(origin)
      : this.calls.get(fn)?.map((call) => ({ origin, call }));
    for (const passing of passings ?? []) this.reach(passing.origin, passing.call.results[index]);
  }

  private use(origin: Value, each: Instruction, position: number): void {
    switch (each.op) {
      case "br":
      case "loop":
        this.reach(origin, each.label.values[position]);
        break;
      case "own":
      case "update":
      case "opaque":
      case "primitive":
        this.reach(origin, each.results[0]);
        break;
      case "construct":
        this.kept.add(origin);
        break;
      case "store":
        if (each.args.length === 1)
          for (const load of this.loads.get(each.access.region) ?? []) this.reach(origin, load);
        else if (position === each.args.length - 1) this.kept.add(origin);
        break;
      default:
        // A slice of a slice has a fate of its own.
        for (const callee of targetsOf(each)) if (!callee.slices) this.pass({ origin, call: each }, callee, position);
    }
  }

  private pass(passing: Passing, callee: IrFunction, position: number): void {
    const param = callee.params[position];
    add(this.passings, param, passing);
    this.reach(param, param);
    for (const [index, value] of callee.exit.values.entries()) {
      if (this.reached.get(param)?.has(value)) this.reach(passing.origin, passing.call.results[index]);
    }
  }
}

function add<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
