// Invariant: no class of the program holds itself by value, so each has a finite zero value and `.new()` ends.
//
// Why it holds: a class holds by value its fields, the parts of a tuple among them, and each type argument that a
// generic class keeps in a field of its own (`heldParameters`, a least fixed point). A collection, an optional, an enum,
// a function or a reference can be empty or can end, so it is no edge; nor is a class of the stdlib, which keeps its
// arguments only in those. Every cycle of the remaining graph lies in a strongly connected component, and is refused.

import { codes } from "../codes.ts";
import type { ClassInfo } from "../declarations/class.ts";
import type { Checker } from "../site.ts";
import type { TypeParameter } from "../symbols.ts";
import { formatType, partsOf, resolve, type Type } from "../types.ts";
import { classOf } from "../typing/shapes.ts";
import { components } from "./components.ts";

export function checkContainment({ classes: all, diagnostics, focused }: Checker): void {
  const classes = all.filter((each) => !focused?.isBeside(each.span.file, each));
  const held = heldParameters(classes);
  const classesIn = (type: Type): ClassInfo[] => directParts(type, held).flatMap((part) => classOf(part) ?? []);
  const successors = ({ fields }: ClassInfo): ClassInfo[] => fields.flatMap(({ type }) => classesIn(type));
  for (const component of components(classes, successors)) {
    const members = new Set(component);
    const [owner] = component.toSorted((a, b) => a.span.start - b.span.start);
    const field = owner.fields.find(({ type }) => classesIn(type).some((inner) => members.has(inner)));
    if (!field) continue;
    const help = `let the chain end: write 'optional<${formatType(field.type)}> ${field.name}', or use a list`;
    diagnostics.error(
      codes.classContainsItself,
      field.span,
      `'${owner.name}' contains itself, through its field '${field.name}'`,
      help,
    );
  }
}

/** The type, and those of its arguments that it holds in fields of its own. */
function directParts(type: Type, held: ReadonlySet<TypeParameter>): Type[] {
  const found: Type[] = [];
  const waiting = [type];
  for (const each of waiting) {
    const resolved = resolve(each);
    const owner = classOf(resolved);
    if (owner?.span.file.isStdlib && owner.builtin !== "tuple") continue;
    if (!owner?.builtin) found.push(resolved);
    if (!owner) continue;
    for (const [index, arg] of partsOf(resolved).entries())
      if (owner.builtin || held.has(owner.typeParameters[index])) waiting.push(arg);
  }
  return found;
}

function heldParameters(classes: readonly ClassInfo[]): ReadonlySet<TypeParameter> {
  const held = new Set<TypeParameter>();
  const fields = classes.filter(({ typeParameters }) => typeParameters.length > 0).flatMap((owner) => owner.fields);
  for (let size = -1; size < held.size; ) {
    size = held.size;
    for (const part of fields.flatMap(({ type }) => directParts(type, held)))
      if (part.kind === "parameter") held.add(part.parameter);
  }
  return held;
}
