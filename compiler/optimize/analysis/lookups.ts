// What the result of a map's lookup depends on, so that it can be reused across other writes.
//
// Invariant: a lookup of a key that is made of numbers and strings gives the same result for the same index and key,
// whatever has happened to the entries. The stdlib changes which place a key has only in calls that are never inlined,
// and those give the index a new name. The bytes of a string never change under one name, and the hash's seed is set
// before any key is hashed into a table, and never again.
//
// Before:
//   func find(%entries: list, %index: list, %key: i64) -> i64 { br return %key }
//   func f(owned %entries: list, %index: list, %key: i64, %at: i32) -> list, i64, i64 {
//     %first: i64 = call find %entries, %index, %key
//     %mine: list = unique %entries
//     store [items+0] %mine, %at, %key
//     %second: i64 = call find %mine, %index, %key
//     br return %mine, %first, %second
//   }
// After gvn:
//   func find(%entries: list, %index: list, %key: i64) -> i64 { br return %key }
//   func f(owned %entries: list, %index: list, %key: i64, %at: i32) -> list, i64, i64 {
//     %first: i64 = call find %entries, %index, %key
//     %mine: list = unique %entries
//     store [items+0] %mine, %at, %key
//     br return %mine, %first, %first
//   }
import type { Instruction, IrFunction, Value } from "../../ir/ir.ts";
import { isCounted, isTracked } from "../../ir/memory.ts";
import { forEachInstruction } from "../../ir/walk.ts";

export interface Search {
  readonly index: Value;
  readonly key: readonly Value[];
}

/** Remembers which lookups are that simple. */
export class Lookups {
  private readonly simple = new Map<IrFunction, boolean>();

  /** Nothing, if the instruction is no such lookup. */
  searchOf({ callee, args }: Instruction): Search | undefined {
    if (!callee?.isLookup) return undefined;
    const isSimple = this.simple.get(callee) ?? hasSimpleKey(callee);
    this.simple.set(callee, isSimple);
    if (!isSimple) return undefined;
    const entries = args.findIndex(({ type }) => isCounted(type));
    return { index: args[entries + 1], key: args.slice(entries + 2) };
  }
}

function hasSimpleKey(lookup: IrFunction): boolean {
  if (lookup.params.filter(({ type }) => isCounted(type) && type.kind !== "string").length !== 2) return false;
  const reached = new Set([lookup]);
  let isSimple = true;
  for (const fn of reached) {
    forEachInstruction(fn.body, (each) => {
      if (each.op === "call" && !each.callee.isPanic) reached.add(each.callee);
      else if (each.op === "callIndirect") isSimple = false;
      else if (each.access) {
        const { region } = each.access;
        const isSteady = region.kind === "value" || region.kind === "frozen" || !isTracked(region);
        isSimple &&= each.op === "load" && region.kind !== "any" && isSteady;
      }
    });
  }
  // A class's own `hash` or `eq` might read bytes that lie elsewhere.
  return isSimple && [...reached].every(({ isStdlib, host }) => isStdlib && !host);
}
