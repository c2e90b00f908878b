// Where a class's `where` constraints are checked. The checker has made each one a method.
import type { ClassConstraint } from "../check/symbols.ts";
import { asClass, type Layout, type Operand } from "./data/layout.ts";
import type { Frame } from "./frame.ts";
import { readPlace } from "./locations.ts";
import { invoke } from "./passing.ts";
import { type Place, prefixOf } from "./places.ts";

export function constraintsOf(layout: Layout): readonly ClassConstraint[] {
  return layout.kind === "record" || layout.kind === "object" ? layout.type.symbol.constraints : [];
}

export function checkConstraints(frame: Frame, object: Operand, constraints: readonly ClassConstraint[]): void {
  for (const { check } of constraints) {
    invoke(frame, { symbol: check, typeArgs: asClass(object.layout).type.args }, [object], frame.callSite);
  }
}

/** The objects on the way to a place whose constraints name the field gone through, innermost first. */
function constrainedOwners(place: Place): { owner: Place; affected: ClassConstraint[] }[] {
  const owners = place.steps.flatMap((step, index) => {
    if (step.kind !== "field") return [];
    const owner = prefixOf(place, index);
    const affected = constraintsOf(owner.layout).filter(({ fields }) => fields.has(step.name));
    return affected.length > 0 ? [{ owner, affected }] : [];
  });
  return owners.reverse();
}

export function hasConstraintsAlong(place: Place): boolean {
  return constrainedOwners(place).length > 0;
}

export function checkConstraintsAlong(frame: Frame, place: Place): void {
  for (const { owner, affected } of constrainedOwners(place))
    checkConstraints(frame, readPlace(frame, owner), affected);
}
