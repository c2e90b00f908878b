// A global that the start function sets to a constant before anything reads it is that constant, and one that only the
// start function uses is a local of it.
//
// Invariant: every access to the global is in sight, which rules out those with an address and the stdlib's own. The
// start function runs once and first, so a store at its top level, with no possible read before it and no other store
// anywhere, gives the only value that is ever seen.
//
// Before:
//   func main() {
//     store [limit+0] 100
//     br return
//   }
//   func f() -> i64 {
//     %limit: i64 = load [limit+0]
//     br return %limit
//   }
// After globals:
//   func main() { br return }
//   func f() -> i64 { br return 100 }

import { type Body, type Instruction, type IrFunction, type IrModule, instruction } from "../ir/ir.ts";
import { type Access, holdsHandle, type Region } from "../ir/memory.ts";
import { promoteLocals } from "../ir/promote.ts";
import { isConstant, resolved, zeroOf } from "../ir/values.ts";
import { forEachInstruction, jumpsTo, rewriteBody } from "../ir/walk.ts";
import { EFFECTS } from "./analysis/effects.ts";
import { replaceByResults } from "./constant-calls.ts";
import { fold } from "./fold.ts";
import type { PassContext } from "./manager/pass.ts";

/** Counting takes time that grows with the square of the values that are alive at once. */
const MAX_MADE_LOCAL = 1000;

interface GlobalAccesses {
  readonly access: Access;
  readonly users: Set<IrFunction>;
  readonly loads: Instruction[];
  readonly changes: Instruction[];
}

function accessesOfGlobals(module: IrModule): Map<Region, GlobalAccesses> {
  const all = new Map<Region, GlobalAccesses>();
  for (const fn of module.functions) {
    forEachInstruction(fn.body, (each) => {
      if (!each.access) return;
      const { region } = each.access;
      if (region.kind !== "global" || region.home || region.volatile) return;
      const uses = all.get(region) ?? { access: each.access, users: new Set(), loads: [], changes: [] };
      all.set(region, uses);
      uses.users.add(fn);
      (each.op === "load" ? uses.loads : uses.changes).push(each);
    });
  }
  return all;
}

export function optimizeGlobals(module: IrModule, context: PassContext): boolean {
  const { start } = module;
  if (!start) return false;
  start.body = start.body.flatMap(opened);
  const all = accessesOfGlobals(module);
  const touched = new Set<IrFunction>([start]);
  for (const region of foldConstantGlobals(start, all, context)) {
    for (const user of all.get(region)?.users ?? []) touched.add(user);
    all.delete(region);
  }
  const firstValues: Instruction[] = [];
  for (const [region, { access, users }] of all) {
    // A handle in a global stays open until the program ends.
    if (users.size > 1 || !users.has(start) || holdsHandle(access.type)) continue;
    if (firstValues.length === MAX_MADE_LOCAL) break;
    region.kind = "local";
    firstValues.push(instruction({ op: "store", access }, [zeroOf(access.type)]));
  }
  start.body = [...firstValues, ...start.body];
  promoteLocals(start);
  for (const fn of touched) context.runOn(fn, "simplify");
  return true;
}

/** Top-level code that ends in a choice is inlined as a block. What comes before its first way out need not be in it. */
function opened(each: Instruction): Body {
  if (each.op !== "block" || each.results.length > 0) return [each];
  const firstWayOut = each.body.findIndex((inner) => jumpsTo(each.label, [inner]));
  return [...each.body.splice(0, firstWayOut), each];
}

function foldConstantGlobals(
  start: IrFunction,
  all: ReadonlyMap<Region, GlobalAccesses>,
  context: PassContext,
): Region[] {
  const effects = context.get(EFFECTS);
  const folded: Region[] = [];
  const removed = new Set<Instruction>();
  const seen = new Set<Instruction>();
  let sofar = 0n;
  for (const each of start.body) {
    // One constant is often worked out from another.
    each.args = each.args.map(resolved);
    if ((each.op === "call" || each.op === "block") && context.has("computed-constants") && replaceByResults(each)) {
      removed.add(each);
      continue;
    }
    const value = each.op !== "callIndirect" && each.args.every(isConstant) ? fold(each) : undefined;
    if (value && !("op" in value)) each.results[0].replacement = value;
    forEachInstruction([each], (inner) => {
      if (inner.op !== "take") sofar |= effects.of(inner);
    });
    seen.add(each);
    const uses = each.op === "store" ? all.get(each.access.region) : undefined;
    if (!uses || !isConstant(each.args[0]) || effects.reads(sofar, uses.access.region)) continue;
    // A counted value's declaration first takes the zero that was there.
    if (!uses.changes.every((change) => change === each || (change.op === "take" && seen.has(change)))) continue;
    for (const load of uses.loads) load.results[0].replacement = each.args[0];
    for (const change of uses.changes) {
      removed.add(change);
      for (const result of change.results) result.replacement = zeroOf(result.type);
    }
    folded.push(uses.access.region);
  }
  start.body = rewriteBody(start.body, (each, out) => {
    if (!removed.has(each)) out.push(each);
  });
  return folded;
}
