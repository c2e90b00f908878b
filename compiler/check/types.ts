import type { ClassSymbol, EnumSymbol, InterfaceSymbol, TypeParameter } from "./symbols.ts";

/**
 * `void` has one value. `never` is the type of an expression that leaves. `u8`, `u32` and `v128` are storage types
 * that only the stdlib can name.
 */
export type PrimitiveName = "int" | "float" | "bool" | "char" | "string" | "void" | "never" | "u8" | "u32" | "v128";

export interface PrimitiveType {
  readonly kind: "primitive";
  readonly name: PrimitiveName;
}

/** A class or an enum. `list`, `map`, `set`, `tuple`, `optional` and `result` are declared so by the stdlib. */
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

export function bind(parameters: readonly TypeParameter[], args: readonly Type[]): Substitution {
  return new Map(parameters.map((parameter, index) => [parameter, args[index]]));
}

/** Replaces type parameters, and solved open types at any depth. */
export function substitute(type: Type, substitution: Substitution): Type {
  const resolved = resolve(type);
  const each = (types: readonly Type[]): Type[] => types.map((part) => substitute(part, substitution));
  switch (resolved.kind) {
    case "parameter":
      return substitution.get(resolved.parameter) ?? resolved;
    case "named":
    case "dyn":
      return resolved.args.length === 0 ? resolved : { ...resolved, args: each(resolved.args) };
    case "function":
      return { kind: "function", params: each(resolved.params), result: substitute(resolved.result, substitution) };
    case "reference":
      return { kind: "reference", target: substitute(resolved.target, substitution) };
    default:
      return resolved;
  }
}

/** The type as a program would write it. */
export function formatType(type: Type): string {
  const resolved = resolve(type);
  const list = (types: readonly Type[]): string => types.map(formatType).join(", ");
  const applied = (name: string, args: readonly Type[]): string => (args.length ? `${name}<${list(args)}>` : name);
  switch (resolved.kind) {
    case "primitive":
      return resolved.name;
    case "named":
      return applied(resolved.symbol.name, resolved.args);
    case "dyn":
      return `dyn<${applied(resolved.symbol.name, resolved.args)}>`;
    case "function":
      return `func(${list(resolved.params)}) returns ${formatType(resolved.result)}`;
    case "reference":
      return `&${formatType(resolved.target)}`;
    case "parameter":
      return resolved.parameter.name;
    default:
      return "_";
  }
}
