// Drops a `retain` together with a `release` of the same object that soon follows it. Such pairs are left where an item
// is read, changed and put back, once value numbering has seen that what is overwritten is what was read.
//
// Invariant: between the two, nothing frees an object, hands one over, or asks whether one is unique. So
// nothing can tell that the count was one lower meanwhile.
//
// Before:
//   func f(%node: Node) -> i64 {
//     retain %node
//     %value: i64 = load [frozen+8] %node, %node
//     release %node
//     br return %value
//   }
// After cancel-counts:
//   func f(%node: Node) -> i64 {
//     %value: i64 = load [frozen+8] %node, %node
//     br return %value
//   }
import type { Body, Instruction, IrFunction } from "../../ir/ir.ts";
import { isCounted } from "../../ir/memory.ts";
import { isConstant } from "../../ir/values.ts";
import { bodiesOf, filterInstructions, forEachInstruction, isFailure, resolveArgs } from "../../ir/walk.ts";

const BLIND: ReadonlySet<Instruction["op"]> = new Set(["primitive", "checked", "index", "load"] as const);
/** It keeps a long run of `retain`s from taking quadratic time. */
const MAX_PENDING = 32;

export function cancelCounts(fn: IrFunction): boolean {
  const spare = new Set<Instruction>();
  findSpare(fn.body, spare);
  forEachInstruction(fn.body, (each) => {
    for (const inner of bodiesOf(each)) findSpare(inner, spare);
  });
  if (spare.size > 0) filterInstructions(fn.body, (each) => !spare.has(each));
  return spare.size > 0;
}

function findSpare(body: Body, spare: Set<Instruction>): void {
  const pending: Instruction[] = [];
  for (const each of body) {
    if (each.op === "retain" || each.op === "release") {
      resolveArgs(each);
      const [object] = each.args;
      const match = each.op === "release" ? pending.findIndex(({ args }) => args[0] === object) : -1;
      if (isConstant(object)) spare.add(each);
      else if (match >= 0) spare.add(each).add(pending.splice(match, 1)[0]);
      else if (each.op === "release") pending.length = 0;
      else if (pending.length < MAX_PENDING) pending.push(each);
    } else if (pending.length > 0 && mayTell(each)) pending.length = 0;
  }
}

function mayTell(each: Instruction): boolean {
  if (each.op === "when") return !isFailure(each.body);
  return each.op === "store" ? isCounted(each.access.type) : !BLIND.has(each.op);
}
