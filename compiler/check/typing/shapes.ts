// Questions about the shape of a type.
import type { ClassInfo } from "../declarations/class.ts";
import type { EnumInfo } from "../declarations/enum.ts";
import type { InterfaceInfo } from "../declarations/interface.ts";
import type { ClassSymbol, EnumSymbol, InterfaceSymbol, TypeParameter } from "../symbols.ts";
import { bind, formatType, type NamedType, partsOf, resolve, substitute, type Type } from "../types.ts";

export const ERROR: Type = { kind: "error" };

/** Stands for a type argument that a `common` method never uses. It is `void`, and meets every bound. */
export const UNUSED: Type = { kind: "primitive", name: "void" };

/** The checker makes every symbol, so behind each stands its full record. */
export function infoOf(symbol: ClassSymbol | EnumSymbol): ClassInfo | EnumInfo;
export function infoOf(symbol: InterfaceSymbol): InterfaceInfo;
export function infoOf(symbol: ClassSymbol | EnumSymbol | InterfaceSymbol): unknown {
  return symbol;
}

export function classOf(type: Type): ClassInfo | undefined {
  const symbol = symbolOf(type);
  return symbol?.kind === "class" ? symbol : undefined;
}

export function enumOf(type: Type | undefined): EnumInfo | undefined {
  const symbol = type && symbolOf(type);
  return symbol?.kind === "enum" ? symbol : undefined;
}

export function symbolOf(type: Type): ClassInfo | EnumInfo | undefined {
  const resolved = resolve(type);
  return resolved.kind === "named" ? infoOf(resolved.symbol) : undefined;
}

export type Builtin = NonNullable<(ClassSymbol | EnumSymbol)["builtin"]>;

export function builtinOf(type: Type | undefined): Builtin | undefined {
  return type && symbolOf(type)?.builtin;
}

/** The type arguments, if the type is that built-in one. */
export function argumentsOf(type: Type | undefined, builtin: Builtin): readonly Type[] | undefined {
  return type && builtinOf(type) === builtin ? partsOf(resolve(type)) : undefined;
}

/** What an optional or a result holds when all is well. */
export function successOf(type: Type): Type | undefined {
  return (argumentsOf(type, "optional") ?? argumentsOf(type, "result"))?.[0];
}

/** The fields of a class, or the payloads of all the variants of an enum. */
export function storedIn(symbol: ClassSymbol | EnumSymbol): readonly { readonly type: Type }[] {
  return symbol.kind === "class" ? symbol.fields : symbol.variants.flatMap(({ payload }) => payload);
}

export function isError(type: Type): boolean {
  return resolve(type).kind === "error";
}

export function isOpen(type: Type): boolean {
  return resolve(type).kind === "open";
}

export function parameterType(parameter: TypeParameter): Type {
  return { kind: "parameter", parameter };
}

/** The type of a member that is declared in terms of its owner's type parameters. */
export function memberType(owner: NamedType, declared: Type): Type {
  return substitute(declared, bind(owner.symbol.typeParameters, owner.args));
}

/** Tests the type and each type inside it, resolved and in the order that they are written, until one passes. */
export function contains(type: Type, test: (part: Type) => boolean): boolean {
  const waiting: Type[] = [];
  for (let next: Type | undefined = type; next; next = waiting.pop()) {
    const resolved = resolve(next);
    if (test(resolved)) return true;
    const parts = partsOf(resolved);
    for (let index = parts.length - 1; index >= 0; index--) waiting.push(parts[index]);
  }
  return false;
}

/** The type and each type inside it, resolved. */
export function typesIn(type: Type): Type[] {
  const found: Type[] = [];
  contains(type, (part) => {
    found.push(part);
    return false;
  });
  return found;
}

export function hasError(type: Type): boolean {
  return contains(type, isError);
}

export function parametersIn(type: Type): TypeParameter[] {
  return typesIn(type).flatMap((part) => (part.kind === "parameter" ? part.parameter : []));
}

/** Stops counting at the limit, because types that share parts can be exponentially large. */
export function isLargerThan(type: Type, limit: number): boolean {
  let count = 0;
  return contains(type, () => ++count > limit);
}

export function quoted(type: Type): string {
  return `'${formatType(type)}'`;
}

export function isJson({ span, name }: ClassSymbol | EnumSymbol): boolean {
  return span.file.isStdlib && name === "Json";
}
