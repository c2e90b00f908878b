// A class may hold itself only through a collection, an optional or an enum: otherwise it would have no end.
import { codes } from "../codes.ts";
import type { ClassInfo } from "../declarations/class.ts";
import type { Checker } from "../site.ts";
import type { TypeParameter } from "../symbols.ts";
import { formatType, resolve, type Type } from "../types.ts";
import { classOf, partsOf } from "../typing/shapes.ts";
import { components } from "./components.ts";

export function checkContainment({ classes, diagnostics }: Checker): void {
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
  const resolved = resolve(type);
  const owner = classOf(resolved);
  if (!owner) return [resolved];
  if (owner.span.file.isLibrary && owner.builtin !== "tuple") return [];
  const args = partsOf(resolved).filter((_, index) => owner.builtin || held.has(owner.typeParameters[index]));
  return [...(owner.builtin ? [] : [resolved]), ...args.flatMap((arg) => directParts(arg, held))];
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
