// Dead store elimination: drops a store that is overwritten before anything can see it. Most are the zero that is left
// where an object was taken out. `gvn` then finds that putting it back changes nothing, so a method that is called on
// an item touches only the fields that it uses.
//
// Invariant: both stores stand in one body, and every path between them reaches the second or panics, after which
// nothing reads the program's data. On the way there is no load that may overlap, and no call, count or box, since those
// can run code that looks at any object.
//
// Before:
//   func f(%a: i64) {
//     store [seen+0] 0
//     store [total+0] 0
//     %old: i64 = load [seen+0]
//     %sum: i64 = checked i64.add %a, %old, 0
//     store [seen+0] %a
//     store [total+0] %sum
//     br return
//   }
// After dead-stores:
//   func f(%a: i64) {
//     store [seen+0] 0
//     %old: i64 = load [seen+0]
//     %sum: i64 = checked i64.add %a, %old, 0
//     store [seen+0] %a
//     store [total+0] %sum
//     br return
//   }
import type { Body, Instruction, InstructionOf, IrFunction, Label } from "../ir/ir.ts";
import { isCounted, isTracked, type Region } from "../ir/memory.ts";
import { sameValue } from "../ir/values.ts";
import { bodiesOf, filterInstructions, forEachInstruction, someInstruction } from "../ir/walk.ts";

/** How many instructions of a nested body are looked through, so that deep nests do not take quadratic time. */
const MAX_NESTED = 200;

const BLIND: ReadonlySet<Instruction["op"]> = new Set([
  "primitive",
  "checked",
  "index",
  "when",
  "switch",
  "unreachable",
] as const);

export function removeDeadStores(fn: IrFunction): boolean {
  const dead = new Set<Instruction>();
  findDead(fn.body, dead);
  forEachInstruction(fn.body, (each) => {
    for (const inner of bodiesOf(each)) findDead(inner, dead);
  });
  if (dead.size > 0) filterInstructions(fn.body, (each) => !dead.has(each));
  return dead.size > 0;
}

function findDead(body: Body, dead: Set<Instruction>): void {
  /** The last store to each region that nothing has seen yet. */
  let unseen: Map<Region, InstructionOf<"store">> | undefined;
  for (const each of body) {
    if (unseen && mayShow(each, unseen)) unseen = undefined;
    if (each.op !== "store" || !isTracked(each.access.region) || runsHook(each)) continue;
    unseen ??= new Map();
    const earlier = unseen.get(each.access.region);
    if (earlier && isSamePlace(earlier, each)) dead.add(earlier);
    unseen.set(each.access.region, each);
  }
}

/** Takes out the stores that an instruction loads from, and says whether it may show them all. */
function mayShow(root: Instruction, unseen: Map<Region, Instruction>): boolean {
  const within = new Set<Label>();
  let count = 0;
  return someInstruction([root], (each) => {
    if (++count > MAX_NESTED) return true;
    switch (each.op) {
      case "block":
        within.add(each.label);
        return false;
      case "br":
        return !within.has(each.label);
      case "load":
        unseen.delete(each.access.region);
        return !isTracked(each.access.region);
      case "store":
        return runsHook(each);
      case "call":
        return !each.callee.isPanic;
      default:
        return !BLIND.has(each.op);
    }
  });
}

/** The cycle collector may run after such a store. */
function runsHook({ args: [owner] }: Instruction): boolean {
  return isCounted(owner.type) && owner.type.hooks !== undefined;
}

function isSamePlace(a: InstructionOf<"store">, b: InstructionOf<"store">): boolean {
  const isSameField = a.access.offset === b.access.offset && a.access.bytes === b.access.bytes;
  return isSameField && a.args.length === b.args.length && (a.args.length === 1 || sameValue(a.args[1], b.args[1]));
}
