// What the result of a map's lookup depends on, so that value numbering can reuse it across other writes.
//
// Invariant: a lookup of a key that is made of numbers and strings gives the same result for the same arguments, until
// one of the regions that it loads from is written. It also reads the bytes of strings, which never change under one
// name, and the hash's seed, which is set before any table has an entry and never again. Here the store is of a value,
// and the lookup loads only keys.
//
// Before:
//   func find(%entries: list, %slots: list, %key: i64) -> i64 { br return %key }
//   func f(%entries: list, %slots: list, %key: i64, %at: i32) -> i64, i64 {
//     %first: i64 = call find %entries, %slots, %key
//     store [items+0] %entries, %at, %key
//     %second: i64 = call find %entries, %slots, %key
//     br return %first, %second
//   }
// After gvn:
//   func find(%entries: list, %slots: list, %key: i64) -> i64 { br return %key }
//   func f(%entries: list, %slots: list, %key: i64, %at: i32) -> i64, i64 {
//     %first: i64 = call find %entries, %slots, %key
//     store [items+0] %entries, %at, %key
//     br return %first, %first
//   }
import type { IrFunction } from "../../ir/ir.ts";
import { isCounted, isTracked, type Region } from "../../ir/memory.ts";
import { forEachInstruction } from "../../ir/walk.ts";

/** Nothing, if it is no lookup or its key is not that simple. The caller must know that it only reads. */
export function regionsSearchedBy(lookup: IrFunction): Region[] | undefined {
  const objects = lookup.params.flatMap(({ type }) => (isCounted(type) && type.kind !== "string" ? [type] : []));
  if (!lookup.isLookup || objects.length !== 2) return undefined;
  const regions = new Set<Region>();
  const reached = new Set([lookup]);
  let isSimple = true;
  for (const fn of reached) {
    // A class's own `hash` or `eq` might read bytes that lie elsewhere.
    isSimple &&= fn.isStdlib === true;
    forEachInstruction(fn.body, (each) => {
      if (each.op === "call" && !each.callee.isPanic) reached.add(each.callee);
      else if (each.op === "callIndirect") isSimple = false;
      else if (each.op === "load") {
        const { region } = each.access;
        if (region.kind === "value") regions.add(region);
        else if (region.kind === "any" || (region.kind !== "frozen" && isTracked(region))) isSimple = false;
      }
    });
  }
  return isSimple ? [...regions] : undefined;
}
