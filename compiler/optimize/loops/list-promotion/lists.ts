// The analysis for list promotion: which of a loop's lists change size, and are seen by nothing but the loop itself.
import type { Instruction, InstructionOf, Value } from "../../../ir/ir.ts";
import { type Access, ITEMS_OFFSET, isCounted, LENGTH_OFFSET } from "../../../ir/memory.ts";
import { integerOf, isConstant, resolved } from "../../../ir/values.ts";
import { forEachInstruction, resolveArgs, someInstruction } from "../../../ir/walk.ts";
import type { Loop } from "../loop.ts";

/** "If the list is shared or lacks room for `count` more items, make room." */
export interface Reservation {
  readonly call: InstructionOf<"call">;
  readonly list: Value;
  readonly count: number;
}

export interface ResizedList {
  /** Among the loop's values. */
  readonly position: number;
  readonly itemSize: number;
  /** All that it is called in an iteration. */
  readonly names: ReadonlySet<Value>;
  /** The words of its header that change. */
  readonly words: readonly Access[];
  readonly reservations: ReadonlyMap<Instruction, Reservation>;
  /** Its `unique` instructions, which come before a pop or a write. */
  readonly copies: ReadonlySet<Instruction>;
}

const MAX_RESERVED = 64n;

export function resizedLists(loop: Loop): ResizedList[] {
  for (const each of loop.repeated) resolveArgs(each);
  return loop.values.flatMap((_, position) => follow(loop, position) ?? []);
}

/** A reservation is the stdlib's call, or a block that only decides whether to make that call. */
function reservationOf(each: Instruction): Reservation | undefined {
  if (each.op === "call") {
    const [, list, wanted] = each.args;
    const count = each.callee.reserves && each.args.slice(3).every(isConstant) ? integerOf(wanted) : undefined;
    if (count === undefined || count < 1n || count > MAX_RESERVED) return undefined;
    return { call: each, list, count: Number(count) };
  }
  if (each.op !== "block" || each.results.length !== 1) return undefined;
  const calls: Instruction[] = [];
  const given: Value[] = [];
  const labels = new Set([each.label]);
  const doesMore = someInstruction(each.body, (inner) => {
    if (inner.op === "call") return calls.push(inner) > 1;
    if (inner.op === "block") labels.add(inner.label);
    if (inner.op !== "br") return !TESTING.has(inner.op);
    if (inner.label === each.label) given.push(inner.args[0]);
    return !labels.has(inner.label);
  });
  const found = doesMore || calls.length === 0 ? undefined : reservationOf(calls[0]);
  return found && given.every((value) => value === found.list || value === found.call.results[0]) ? found : undefined;
}

const TESTING: ReadonlySet<Instruction["op"]> = new Set(["primitive", "load", "isUnique", "when", "block"]);
const ON_ITEMS: ReadonlySet<Instruction["op"]> = new Set(["load", "store", "take", "uniqueAt"]);

function follow(loop: Loop, position: number): ResizedList | undefined {
  const value = loop.values[position];
  const itemSize = isCounted(value.type) && value.type.kind === "list" ? value.type.forms[0].size : 0;
  if (itemSize === 0) return undefined;
  const names = new Set([value]);
  const words = new Map<number, Access>();
  const reservations = new Map<Instruction, Reservation>();
  const copies = new Set<Instruction>();
  /** What is worked out from its address, by which raw code could read its header. */
  const addresses = new Set<Value>();
  const deciding = new Set<Instruction>();
  for (const each of loop.repeated) {
    if (deciding.has(each)) continue;
    const reservation = reservationOf(each);
    if (reservation && names.has(reservation.list) && loop.isInvariant(reservation.call.args[0])) {
      reservations.set(each, reservation);
      names.add(each.results[0]).add(reservation.call.results[0]);
      forEachInstruction([each], (inner) => deciding.add(inner));
      continue;
    }
    const { op, args } = each;
    if (!args.some((arg) => names.has(arg) || addresses.has(arg))) continue;
    if (op === "primitive") addresses.add(each.results[0]);
    else if (op === "br") {
      for (const [index, target] of each.label.values.entries()) {
        if (!names.has(args[index])) continue;
        if (target !== value && loop.values.includes(target)) return undefined;
        names.add(target);
      }
    } else if (op === "update" && [LENGTH_OFFSET, ITEMS_OFFSET].includes(each.access.offset)) {
      words.set(each.access.offset, each.access);
      names.add(each.results[0]);
    } else if (op === "unique") {
      copies.add(each);
      names.add(each.results[0]);
    } else if (op !== "isUnique" && !(ON_ITEMS.has(op) && !names.has(args[2]))) return undefined;
  }
  const isClosed = [...names].every((name) => (loop.sourcesOf(name) ?? []).every((source) => names.has(source)));
  const usesAddress = (each: Instruction): boolean =>
    each.op !== "primitive" && !deciding.has(each) && each.args.some((arg) => addresses.has(resolved(arg)));
  if (!isClosed || !words.has(LENGTH_OFFSET) || someInstruction(loop.instruction.body, usesAddress)) return undefined;
  return { position, itemSize, names, words: [...words.values()], reservations, copies };
}
