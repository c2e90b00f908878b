// Reaching a place: following its path, checking each step, and making each object unique before a write.
import type { Label, Value } from "../../ir/ir.ts";
import { type Access, ANY, ITEMS, isNarrowable, TAG } from "../../ir/memory.ts";
import { i32, i64 } from "../../ir/values.ts";
import { KEY_METHODS } from "../analysis/mod-ref.ts";
import { callMethod } from "../calls/calls.ts";
import { instanceOf } from "../calls/monomorphize.ts";
import { expectKind, isHandle, type Layout, memberOf, type Operand, pack, sliceOf } from "../data/layout.ts";
import { involvesUserCode } from "../data/type-table.ts";
import type { Frame } from "../frame.ts";
import { panic, panicFunction } from "../panics.ts";
import { dynFieldAddress } from "../values/dyn.ts";
import { hasZero, isUnset } from "../values/zero.ts";
import { read, readPlace } from "./access.ts";
import { fieldStep, type Place, prefixOf, type Root, type Step, sharedBits } from "./places.ts";
import { resolveReference } from "./references.ts";

export interface Location {
  readonly layout: Layout;
  /** The owner and the address, or nothing for a variable. */
  readonly base: readonly Value[];
  readonly accesses: readonly Access[];
}

/**
 * To "change" or "replace" a place, every object on the way must be unique. To "read" or "change" it, it must have
 * been set.
 */
export type Intent = "find" | "read" | "change" | "replace";

/** With `missing`, a lookup that fails jumps there instead of panicking. */
export function locate(frame: Frame, original: Place, intent: Intent, missing?: Label): Location {
  const writes = intent === "change" || intent === "replace";
  const place = writes && keysMayInterfere(frame, original) ? withEntriesFound(frame, original) : original;
  const { root, steps } = place;
  // Copies of a handle share its object, so the way to one is only read.
  const lastHandle = steps.findLastIndex((_, index) => isHandle((steps[index - 1] ?? root).layout));
  const writesFrom = writes ? lastHandle + 1 : Number.POSITIVE_INFINITY;
  let location = locateRoot(frame, root, writesFrom === 0, place.site);
  let named = root.kind === "global" && root.variable ? { name: root.variable.name, site: place.site } : undefined;
  for (const [index, step] of steps.entries()) {
    if (named) requireSet(frame, location, named.name, named.site);
    location = follow(frame, location, step, index >= writesFrom, missing);
    named = step.kind === "field" ? step : undefined;
  }
  if (named && (intent === "read" || intent === "change")) requireSet(frame, location, named.name, named.site);
  return location;
}

function locateRoot(frame: Frame, root: Root, writes: boolean, site: Value): Location {
  const { layout } = root;
  switch (root.kind) {
    case "cell":
      return { layout, base: [root.cell, root.cell], accesses: frame.unit.layouts.cell(layout).forms[0].fields };
    case "reference":
      return anywhere(layout, root.reference, resolveReference(frame, layout, root.reference, writes, site));
    default:
      return { layout, base: [], accesses: root.accesses };
  }
}

function anywhere(layout: Layout, owner: Value, address: Value): Location {
  return { layout, base: [owner, address], accesses: pack(layout.slots, 0, () => ANY) };
}

export function follow(frame: Frame, from: Location, step: Step, writes: boolean, missing?: Label): Location {
  const { code } = frame;
  const { layout } = step;
  if (step.kind === "entry") {
    let location = from;
    for (const inner of entrySteps(frame, read(frame, from), step, missing))
      location = follow(frame, location, inner, writes);
    return location;
  }
  if (step.kind === "field" && from.layout.kind === "record") {
    return { layout, base: from.base, accesses: sliceOf(from.accesses, memberOf(from.layout, step.name)) };
  }
  const object = writes ? makeUnique(frame, from) : code.load(from.accesses[0], from.base);
  if (step.kind === "case") {
    const differs = code.primitive("i32.ne", code.field(object, TAG), i32(step.form.tag));
    code.when(differs, () => panic(frame, "fail", step.site, frame.unit.string("the object referred to is gone")));
  }
  const owner = { layout: from.layout, values: [object] };
  if (step.kind === "field" && from.layout.kind === "dyn") {
    return anywhere(layout, object, dynFieldAddress(frame, owner, step.name, writes));
  }
  return within(frame, owner, step, missing);
}

/** The location that a step leads to inside a counted object. */
export function within(
  frame: Frame,
  owner: Operand,
  step: Exclude<Step, { kind: "entry" }>,
  missing?: Label,
): Location {
  const { code } = frame;
  const { layout } = step;
  const [object] = owner.values;
  if (step.kind === "case") return { layout, base: [object, object], accesses: step.form.fields };
  if (step.kind === "item") {
    const [item] = expectKind(owner.layout, "list").shape.forms;
    const index = step.isChecked ? checkIndex(frame, object, step.index, step.site, missing) : step.index;
    const items = code.field(object, ITEMS);
    const [address] = isNarrowable(object.type)
      ? code.emit({ op: "item", size: item.size }, [object, items, index], ["i32"])
      : [code.itemAddress(items, index, item.size)];
    return { layout, base: [object, address], accesses: item.fields };
  }
  const [form] = expectKind(owner.layout, "object").shape.forms;
  return { layout, base: [object, object], accesses: sliceOf(form.fields, memberOf(owner.layout, step.name)) };
}

/** Gives the index counted from the front. */
export function checkIndex(frame: Frame, list: Value, index: Value, site: Value, missing?: Label): Value {
  const { code } = frame;
  const length = code.length(list);
  if (!missing) {
    const failure = panicFunction(frame.unit, "list_index");
    return code.emit({ op: "index", failure }, [index, length, site], ["i64"])[0];
  }
  const wrapped = code.primitive("i64.and", length, code.primitive("i64.shr_s", index, i64(63)));
  const position = code.primitive("i64.add", index, wrapped);
  code.when(code.primitive("i64.ge_u", position, length), () => code.jump(missing));
  return position;
}

/** `m[k]` is `m._entries[m._locate(k)].value`. */
function entrySteps(frame: Frame, map: Operand, step: Step & { kind: "entry" }, missing?: Label): Step[] {
  const { code } = frame;
  const { key, site } = step;
  if (missing) code.when(code.not(callMethod(frame, map, "contains", [key], site).values[0]), () => code.jump(missing));
  const [index] = callMethod(frame, map, "_locate", [key], site).values;
  const entries = fieldStep(frame, map.layout, "_entries", site);
  const entry = frame.unit.layouts.argument(entries.layout, 0);
  return [
    entries,
    { kind: "item", index, isChecked: false, layout: entry, site },
    fieldStep(frame, entry, "value", site),
  ];
}

/** A key's own `hash` or `eq` could change the very map that is being reached. */
function keysMayInterfere(frame: Frame, { root, steps }: Place): boolean {
  const hasUserKey = steps.some((step) => step.kind === "entry" && involvesUserCode(step.key.layout.type));
  return hasUserKey && (sharedBits(frame, root) & frame.unit.modRef.of(KEY_METHODS, "touch")) !== 0n;
}

/** Runs every lookup first, so that no code of the program's runs while objects are held for writing. */
function withEntriesFound(frame: Frame, place: Place): Place {
  const steps = place.steps.flatMap((step, index) => {
    if (step.kind !== "entry") return [step];
    const map = readPlace(frame, prefixOf(place, index));
    return entrySteps(frame, map, step).map((inner) => (inner.kind === "item" ? { ...inner, isChecked: true } : inner));
  });
  return { ...place, steps };
}

function makeUnique(frame: Frame, { layout, base, accesses: [access] }: Location): Value {
  if (layout.kind === "list") requireCopy(frame, layout);
  return frame.code.emit({ op: "uniqueAt", access }, [...base], [access.type])[0];
}

export function requireCopy({ unit }: Frame, layout: Layout): void {
  const { shape } = expectKind(layout, "list");
  const method = shape.copy ? undefined : unit.program.findMethod(layout.type, "_copy");
  if (!method) return;
  shape.copy = instanceOf(unit, method, ["value"]);
  shape.copy.pinned = true;
}

function requireSet(frame: Frame, location: Location, name: string, site: Value): void {
  if (!hasZero(location.layout)) requireOperandSet(frame, read(frame, location), name, site);
}

export function requireOperandSet(frame: Frame, operand: Operand, name: string, site: Value): void {
  if (!frame.isChecked || hasZero(operand.layout)) return;
  frame.code.when(isUnset(frame, operand), () => panic(frame, "unset", site, frame.unit.string(name)));
}

/** Checks a place's indexes now, and counts them from the front, as making a reference does. */
export function fixIndexes(frame: Frame, place: Place): Place {
  const last = place.steps.findLastIndex((step) => step.kind === "item" || step.kind === "entry");
  if (last < 0) return place;
  let location = locate(frame, prefixOf(place, 0), "find");
  const steps = place.steps.map((step, position) => {
    if (position > last) return step;
    let fixed = step;
    if (step.kind === "item" && step.isChecked) {
      fixed = { ...step, index: checkIndex(frame, read(frame, location).values[0], step.index, step.site) };
    }
    location = follow(frame, location, fixed, false);
    return fixed;
  });
  return { ...place, steps };
}
