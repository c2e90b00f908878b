// What a name can stand for, and the sources that names are found in.
import type { Binding } from "../declarations/binding.ts";
import type { ClassInfo } from "../declarations/class.ts";
import type { EnumInfo } from "../declarations/enum.ts";
import type { FieldInfo } from "../declarations/field.ts";
import type { InterfaceInfo } from "../declarations/interface.ts";
import type { Routine } from "../declarations/routine.ts";
import type { ModuleSymbol, NamedSymbol } from "../symbols.ts";
import type { Type } from "../types.ts";

/** A primitive, a type parameter or `Self`. */
export interface TypeAlias {
  readonly kind: "alias";
  readonly type: Type;
}

/** A field under its bare name, in a class's constraint. */
export interface BareField {
  readonly kind: "bareField";
  readonly self: Binding;
  readonly field: FieldInfo;
}

/** Something whose mistake has been reported. It passes for anything. */
export interface Poison {
  readonly kind: "poison";
  /** What the name most likely means, for tools. */
  readonly symbol?: NamedSymbol;
}

export const POISON: Poison = { kind: "poison" };

export type Accept = (entity: Entity) => boolean;

export interface NameSource {
  find(name: string, accept: Accept): Entity | undefined;
  /** For suggestions only, so it may be slow. */
  names(): Iterable<string>;
}

/** A module or a directory. */
export interface Namespace extends NameSource {
  readonly kind: "namespace";
  readonly name: string;
  readonly symbol: ModuleSymbol;
}

export type TypeEntity = ClassInfo | EnumInfo | InterfaceInfo | TypeAlias;
export type Entity = Binding | Routine | TypeEntity | Namespace | BareField | Poison;

export const anything: Accept = () => true;
export const isNamespace: Accept = ({ kind }) => kind === "namespace";
export const isNotNamespace: Accept = ({ kind }) => kind !== "namespace";

export function isTypeEntity(entity: Entity): entity is TypeEntity {
  return entity.kind === "class" || entity.kind === "enum" || entity.kind === "interface" || entity.kind === "alias";
}

export function symbolBehind(entity: Entity): NamedSymbol | undefined {
  switch (entity.kind) {
    case "poison":
    case "namespace":
      return entity.symbol;
    case "bareField":
      return entity.field;
    case "alias": {
      const { type } = entity;
      if (type.kind === "parameter") return type.parameter;
      return type.kind === "primitive" ? type : type.kind === "named" ? type.symbol : undefined;
    }
    default:
      return entity;
  }
}

export function single(name: string, entity: Entity): NameSource {
  return {
    find: (wanted, accept) => (wanted === name && admits(accept, entity) ? entity : undefined),
    names: () => [name],
  };
}

export function admits(accept: Accept, entity: Entity): boolean {
  return entity.kind === "poison" || accept(entity);
}

export function findIn(sources: readonly NameSource[], name: string, accept: Accept): Entity | undefined {
  for (const source of sources) {
    const entity = source.find(name, accept);
    if (entity) return entity;
  }
  return undefined;
}
