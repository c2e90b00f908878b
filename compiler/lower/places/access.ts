// Reading and writing what is at a location, with the moves and drops that go with that.
import type { Value } from "../../ir/ir.ts";
import { isCounted } from "../../ir/memory.ts";
import { zeroOf } from "../../ir/values.ts";
import type { Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { type Location, locate, within } from "./locations.ts";
import type { Place } from "./places.ts";

export function read(frame: Frame, { layout, base, accesses }: Location): Operand {
  return { layout, values: accesses.map((access) => frame.code.load(access, base)) };
}

export function readPlace(frame: Frame, place: Place): Operand {
  return read(frame, locate(frame, place, "read"));
}

/** The item at an index that is known to be in range. */
export function readItem(frame: Frame, list: Operand, index: Value): Operand {
  const layout = frame.unit.layouts.argument(list.layout, 0);
  return read(frame, within(frame, list, { kind: "item", index, isChecked: false, layout, site: frame.callSite }));
}

/** Moves the value out. `put` must follow before anything can look. */
export function take(frame: Frame, { layout, base, accesses }: Location): Operand {
  const { code } = frame;
  return {
    layout,
    values: accesses.map((each) => (isCounted(each.type) ? code.take(each, base) : code.load(each, base))),
  };
}

export function put(frame: Frame, { base, accesses }: Location, values: readonly Value[]): void {
  for (const [index, access] of accesses.entries()) frame.code.store(access, base, values[index]);
}

/** Drops the old value and stores a new one. */
function replace(frame: Frame, location: Location, values: readonly Value[]): void {
  const old = location.accesses
    .filter(({ type }) => isCounted(type))
    .map((each) => frame.code.take(each, location.base));
  put(frame, location, values);
  // A handle that is overwritten closes here, and not at its last use.
  for (const value of old) frame.code.emit({ op: "keep", forHandle: true }, [value]);
}

/** Does not check the constraints on the way to the place. */
export function writePlace(frame: Frame, place: Place, values: readonly Value[]): void {
  replace(frame, locate(frame, place, "replace"), values);
}

/** Moves the value out and leaves zeros, which are safe to drop. */
export function vacate(frame: Frame, location: Location): Operand {
  const operand = take(frame, location);
  for (const access of location.accesses) {
    if (isCounted(access.type)) frame.code.store(access, location.base, zeroOf(access.type));
  }
  return operand;
}
