// Where a class's `where` constraints are checked. The checker has made each one a method.
import type { ClassConstraint } from "../../check/symbols.ts";
import type { Value } from "../../ir/ir.ts";
import { invoke } from "../calls/passing.ts";
import { asClass, type Layout, type Operand } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/access.ts";
import { type Place, prefixOf } from "../places/places.ts";
import { forDynCase } from "./dyn.ts";

export function constraintsOf(layout: Layout): readonly ClassConstraint[] {
  return layout.kind === "record" || layout.kind === "object" ? layout.type.symbol.constraints : [];
}

export function checkConstraints(frame: Frame, object: Operand, constraints: readonly ClassConstraint[]): void {
  for (const { check } of constraints) {
    invoke(frame, { symbol: check, typeArgs: asClass(object.layout).type.args }, [object], frame.callSite);
  }
}

function constraintsNaming(layout: Layout, field: string): ClassConstraint[] {
  return constraintsOf(layout).filter(({ fields }) => fields.has(field));
}

/** Whether a constraint may name this field of an object, or of whichever object a `dyn` holds. */
export function isConstrained({ unit }: Frame, owner: Layout, field: string): boolean {
  if (owner.kind !== "dyn") return constraintsNaming(owner, field).length > 0;
  return unit.program.classes.some(
    ({ interfaces, constraints }) =>
      interfaces.some(({ symbol }) => symbol === owner.type.symbol) &&
      constraints.some(({ fields }) => fields.has(field)),
  );
}

/** The constrained fields on the way to a place, innermost first. */
function constrainedFields(frame: Frame, place: Place): { owner: Place; field: string }[] {
  const found = place.steps.flatMap((step, index) => {
    const owner = prefixOf(place, index);
    return step.kind === "field" && isConstrained(frame, owner.layout, step.name) ? [{ owner, field: step.name }] : [];
  });
  return found.reverse();
}

export function hasConstraintsAlong(frame: Frame, place: Place): boolean {
  return constrainedFields(frame, place).length > 0;
}

export function checkConstraintsAlong(frame: Frame, place: Place): void {
  for (const { owner, field } of constrainedFields(frame, place)) checkField(frame, readPlace(frame, owner), field);
}

function checkField(frame: Frame, owner: Operand, field: string): Value[] {
  if (owner.layout.kind === "dyn") {
    const check = (inner: Frame, object: Operand): Value[] => checkField(inner, object, field);
    return forDynCase(frame, owner, `where ${field}`, [], [], frame.callSite, check);
  }
  checkConstraints(frame, owner, constraintsNaming(owner.layout, field));
  return [];
}
