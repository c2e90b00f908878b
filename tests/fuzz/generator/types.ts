// The generator's own model of Mux's types. Two types are the same when their names are.
export interface Member {
  readonly name: string;
  readonly type: Type;
}

export interface Variant {
  readonly name: string;
  readonly payload: readonly Type[];
}

export type Type = { readonly name: string } & (
  | { readonly kind: "int" | "float" | "bool" | "char" | "byte" | "string" | "void" | "parameter" }
  | { readonly kind: "list" | "bytes" | "set" | "optional" | "result" | "reference"; readonly item: Type }
  | { readonly kind: "map"; readonly key: Type; readonly item: Type }
  | { readonly kind: "tuple" | "class"; readonly fields: Member[] }
  | { readonly kind: "dyn"; readonly fields: Member[]; readonly classes: readonly Type[] }
  /** The first variant never holds the enum itself. */
  | { readonly kind: "enum"; readonly variants: Variant[] }
  | { readonly kind: "function"; readonly params: readonly Type[]; readonly result: Type }
);

export type TypeOf<Kind extends Type["kind"]> = Type & { readonly kind: Kind };

export const INT: Type = { kind: "int", name: "int" };
export const FLOAT: Type = { kind: "float", name: "float" };
export const BOOL: Type = { kind: "bool", name: "bool" };
export const CHAR: Type = { kind: "char", name: "char" };
export const BYTE: Type = { kind: "byte", name: "byte" };
export const BYTES: Type = { kind: "bytes", item: BYTE, name: "bytes" };
export const STRING: Type = { kind: "string", name: "string" };
export const VOID: Type = { kind: "void", name: "void" };
export const PARAMETER: Type = { kind: "parameter", name: "T" };

/** A class whose own `eq` and `hash` ignore one of its fields. */
export const KEY: Type = {
  kind: "class",
  name: "Key",
  fields: [
    { name: "id", type: INT },
    { name: "note", type: STRING },
  ],
};

export const listOf = (item: Type): Type => ({ kind: "list", item, name: `list<${item.name}>` });
export const setOf = (item: Type): Type => ({ kind: "set", item, name: `set<${item.name}>` });
export const optionalOf = (item: Type): Type => ({ kind: "optional", item, name: `optional<${item.name}>` });
export const resultOf = (item: Type): Type => ({ kind: "result", item, name: `result<${item.name}, string>` });
export const mapOf = (key: Type, item: Type): Type => ({
  kind: "map",
  key,
  item,
  name: `map<${key.name}, ${item.name}>`,
});

export function referenceTo(item: Type): Type {
  return item.kind === "reference" ? item : { kind: "reference", item, name: `&${item.name}` };
}

export function tupleOf(left: Type, right: Type): Type {
  const fields = [
    { name: "left", type: left },
    { name: "right", type: right },
  ];
  return { kind: "tuple", fields, name: `tuple<${left.name}, ${right.name}>` };
}

export function functionOf(params: readonly Type[], result: Type): Type {
  const name = `func(${params.map((param) => param.name).join(", ")}) returns ${result.name}`;
  return { kind: "function", params, result, name };
}

export function variantsOf(type: Type): readonly Variant[] {
  const variant = (name: string, ...payload: Type[]): Variant => ({ name, payload });
  if (type.kind === "optional") return [variant("none"), variant("some", type.item)];
  if (type.kind === "result") return [variant("err", STRING), variant("ok", type.item)];
  return type.kind === "enum" ? type.variants : [];
}

export function partsOf(type: Type): Type[] {
  if ("item" in type) return [type.item];
  return "fields" in type ? type.fields.map((field) => field.type) : variantsOf(type).flatMap((each) => each.payload);
}

export function isEquatable(type: Type, seen = new Set<Type>()): boolean {
  if (seen.has(type) || type === KEY) return true;
  if (["class", "dyn", "function", "reference", "parameter"].includes(type.kind)) return false;
  return partsOf(type).every((part) => isEquatable(part, seen.add(type)));
}

export function isJoinable({ kind }: Type): boolean {
  return kind === "string" || kind === "list" || kind === "bytes" || kind === "map" || kind === "set";
}

/** Replaces `T` in the types that generic functions are declared with. */
export function instantiate(type: Type, argument: Type): Type {
  if (type.kind === "parameter") return argument;
  const wrappers: Partial<Record<Type["kind"], (item: Type) => Type>> = {
    list: listOf,
    optional: optionalOf,
    reference: referenceTo,
  };
  return ("item" in type && wrappers[type.kind]?.(instantiate(type.item, argument))) || type;
}
