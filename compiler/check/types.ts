import type { ClassSymbol, EnumSymbol, InterfaceSymbol, TypeParameter } from "./symbols.ts";

/**
 * `void` has one value. `never` is the type of an expression that leaves. `u32` and `v128` are storage types
 * that only the stdlib can name.
 */
export type PrimitiveName = "int" | "float" | "bool" | "char" | "byte" | "string" | "void" | "never" | "u32" | "v128";

export interface PrimitiveType {
  readonly kind: "primitive";
  readonly name: PrimitiveName;
}

/** A class or an enum. The stdlib declares `list`, `map`, `set`, `tuple`, `bytes`, `optional` and `result` so. */
export interface NamedType {
  readonly kind: "named";
  readonly symbol: ClassSymbol | EnumSymbol;
  readonly args: readonly Type[];
}

export interface FunctionType {
  readonly kind: "function";
  readonly params: readonly Type[];
  readonly result: Type;
}

export interface ReferenceType {
  readonly kind: "reference";
  readonly target: Type;
}

export interface DynType {
  readonly kind: "dyn";
  readonly symbol: InterfaceSymbol;
  readonly args: readonly Type[];
}

export interface ParameterType {
  readonly kind: "parameter";
  readonly parameter: TypeParameter;
}

/** A type under inference. It may stay in a checked tree, but then has a solution: look through it with `resolve`. */
export interface OpenType {
  readonly kind: "open";
  solution?: Type;
}

/** The type of something already reported. A program that checks has none. */
export interface ErrorType {
  readonly kind: "error";
}

export type Type =
  PrimitiveType | NamedType | FunctionType | ReferenceType | DynType | ParameterType | OpenType | ErrorType;

export type Substitution = ReadonlyMap<TypeParameter, Type>;

function primitive(name: PrimitiveName): PrimitiveType {
  return { kind: "primitive", name };
}

export const INT = primitive("int");
export const FLOAT = primitive("float");
export const BOOL = primitive("bool");
export const CHAR = primitive("char");
export const BYTE = primitive("byte");
export const STRING = primitive("string");
export const VOID = primitive("void");
export const NEVER = primitive("never");

export function resolve(type: Type): Type {
  let current = type;
  while (current.kind === "open" && current.solution) current = current.solution;
  return current;
}

export function isPrimitive(type: Type, name: PrimitiveName): boolean {
  const resolved = resolve(type);
  return resolved.kind === "primitive" && resolved.name === name;
}

const NO_SUBSTITUTION: Substitution = new Map();

export function bind(parameters: readonly TypeParameter[], args: readonly Type[]): Substitution {
  if (parameters.length === 0) return NO_SUBSTITUTION;
  const substitution = new Map<TypeParameter, Type>();
  for (let index = 0; index < parameters.length; index++) substitution.set(parameters[index], args[index]);
  return substitution;
}

// A type may be a thousand levels deep, so these two take one call of the native stack for each level, and no more.

/** Replaces type parameters, and solved open types at any depth. */
export function substitute(type: Type, substitution: Substitution): Type {
  const resolved = resolve(type);
  if (resolved.kind === "parameter") return substitution.get(resolved.parameter) ?? resolved;
  const parts = partsOf(resolved);
  if (parts.length === 0) return resolved;
  const replaced: Type[] = [];
  for (let index = 0; index < parts.length; index++) replaced.push(substitute(parts[index], substitution));
  return withParts(resolved, replaced);
}

/** The type as a program would write it. */
export function formatType(type: Type): string {
  const resolved = resolve(type);
  const parts = partsOf(resolved);
  const texts: string[] = [];
  for (let index = 0; index < parts.length; index++) texts.push(formatType(parts[index]));
  return formatAround(resolved, texts);
}

/** The types directly inside a resolved type. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "named":
    case "dyn":
      return type.args;
    case "function":
      return [...type.params, type.result];
    case "reference":
      return [type.target];
    default:
      return [];
  }
}

function withParts(type: Type, parts: readonly Type[]): Type {
  switch (type.kind) {
    case "named":
    case "dyn":
      return { ...type, args: parts };
    case "function":
      return { kind: "function", params: parts.slice(0, -1), result: parts[parts.length - 1] };
    case "reference":
      return { kind: "reference", target: parts[0] };
    default:
      return type;
  }
}

function formatAround(type: Type, parts: readonly string[]): string {
  switch (type.kind) {
    case "primitive":
      return type.name;
    case "named":
    case "dyn": {
      const applied = parts.length > 0 ? `${type.symbol.name}<${parts.join(", ")}>` : type.symbol.name;
      return type.kind === "dyn" ? `dyn<${applied}>` : applied;
    }
    case "function":
      return `func(${parts.slice(0, -1).join(", ")}) returns ${parts.at(-1)}`;
    case "reference":
      return `&${parts[0]}`;
    case "parameter":
      return type.parameter.name;
    default:
      return "_";
  }
}
