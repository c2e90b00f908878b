// A reference that exists at run time is a box with its root and its indexes. Each use follows the path afresh, so it
// survives a list's growth, sees what the root holds now, and makes each object on the way unique before a write.
import type { Expression, TreeNode } from "../../check/tree.ts";
import { formatType } from "../../check/types.ts";
import { newFunction, newValue, type Value } from "../../ir/ir.ts";
import { FROZEN, isTracked, TAG } from "../../ir/memory.ts";
import { i32 } from "../../ir/values.ts";
import { cached } from "../../support/memo.ts";
import { Fragment } from "../analysis/interference.ts";
import { byteSize, expectKind, type Layout, type LayoutOf, type Operand, slotsFor } from "../data/layout.ts";
import { zeroedData } from "../data/statics.ts";
import type { Frame } from "../frame.ts";
import type { Unit } from "../unit.ts";
import { OpenBox } from "../values/open-box.ts";
import { fixIndexes, type Location, locate } from "./locations.ts";
import { hasLookups, type Place, type Root, type Step, type VariableRoot } from "./places.ts";

function referenceTo(unit: Unit, target: Layout): { layout: LayoutOf<"reference">; box: OpenBox<Place> } {
  const layout = expectKind(unit.layouts.of({ kind: "reference", target: target.type }), "reference");
  const box = cached(unit.references, target, () => new OpenBox<Place>(unit, layout.shape));
  return { layout, box };
}

/** The place that `&target` names, checked now, for use after some other code has run. */
export function fixReference(frame: Frame, target: Expression, place: Place, meanwhile: readonly TreeNode[]): Place {
  const mayBeGone = hasLookups(place) && new Fragment(frame, meanwhile).mayChange(target);
  return { ...fixIndexes(frame, place), mayBeGone };
}

export function makeReference(frame: Frame, given: Place): Operand {
  const { layout, box } = referenceTo(frame.unit, given.layout);
  const { root } = given;
  if (root.kind === "reference" && given.steps.length === 0) return { layout, values: [root.reference] };
  if (root.kind === "local") throw new Error("a reference to a local that has no cell");
  if (root.kind === "global") giveAddress(root);
  const place = given.mayBeGone ? given : fixIndexes(frame, given);
  const held: Value[] = [];
  withValues(place, given.site, (value) => {
    held.push(value);
    return value;
  });
  const form = box.caseFor(pathKey(frame.unit, place), place, slotsFor(held), () => FROZEN);
  return { layout, values: frame.code.emit({ op: "construct", form }, held, [layout.shape]) };
}

function giveAddress({ accesses }: VariableRoot): void {
  if (accesses[0]?.region.home) return;
  const data = zeroedData(byteSize(accesses), 8);
  for (const { region, offset } of accesses) region.home = { data, offset };
}

function pathKey({ layouts: { types } }: Unit, { root, steps }: Place): string {
  const start = root.kind === "global" ? types.idOf(root) : `${root.kind} ${types.idOf(root.layout.type)}`;
  const rest = steps.map((step) => (step.kind === "field" ? step.name : step.kind === "case" ? step.form.tag : "[]"));
  return [start, ...rest].join(".");
}

/** The same path through other values. The root loses its variable, since one case serves many. */
function withValues(place: Place, site: Value, change: (value: Value) => Value): Place {
  const { root: from } = place;
  let root: Root = from;
  if (from.kind === "cell") root = { kind: "cell", layout: from.layout, cell: change(from.cell), isAnyVariable: true };
  else if (from.kind === "reference") root = { ...from, reference: change(from.reference) };
  const steps = place.steps.map((step): Step => {
    if (step.kind === "item") return { ...step, site, index: change(step.index) };
    if (step.kind === "entry") return { ...step, site, key: { ...step.key, values: step.key.values.map(change) } };
    return { ...step, site };
  });
  return { ...place, root, steps, site };
}

/** The address of a reference's target, good until other code runs. */
export function resolveReference(caller: Frame, target: Layout, reference: Value, writes: boolean, site: Value): Value {
  const { box } = referenceTo(caller.unit, target);
  const name = writes ? "resolve_for_write" : "resolve";
  const resolver = box.operation(name, () => ({
    dispatcher: newFunction(`&${formatType(target.type)}.${name}`, ["i64", box.shape], ["i32"]),
    tag: ({ code, fn }) => code.field(fn.params[1], TAG),
    build: (frame, { form, detail }) => {
      const held = form.fields.map((access) => frame.code.field(frame.fn.params[1], access));
      const place = withValues(detail, frame.callSite, () => held.splice(0, 1)[0]);
      // Whether the target has been set is for its reader to check.
      return [addressOf(frame, locate(frame, place, writes ? "replace" : "find"))];
    },
  }));
  return caller.code.call(resolver, [site, reference])[0];
}

export function addressOf({ code }: Frame, { base, accesses }: Location): Value {
  const [first] = accesses;
  if (!first) return i32(0);
  for (const { region } of accesses) if (isTracked(region)) region.isAddressed = true;
  const { home } = first.region;
  const start = home ? newValue("i32", home.data) : base[1];
  return code.primitive("i32.add", start, i32(first.offset));
}
