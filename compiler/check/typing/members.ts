// Finds the fields and methods of a type.

import type { FieldInfo } from "../declarations/field.ts";
import type { Routine } from "../declarations/routine.ts";
import type { BuiltinBound } from "../findings.ts";
import type { Stdlib } from "../names/stdlib.ts";
import type { ResolvedBound } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import { bind, type OpenType, partsOf, resolve, substitute, type Type } from "../types.ts";
import { classOf, ERROR, infoOf, memberType } from "./shapes.ts";
import { unify } from "./unify.ts";

export interface Method {
  readonly symbol: Routine;
  /** For the type parameters that the method inherits. */
  readonly typeArgs: readonly Type[];
}

/** The method that each built-in bound stands for. */
export const BOUND_METHODS: Readonly<Record<BuiltinBound, string>> = {
  Equatable: "eq",
  Comparable: "cmp",
  Hashable: "hash",
  Stringable: "to_string",
  Error: "message",
};

/** A method of a concrete type, from its class or from an extension. */
export function findMethod(stdlib: Stdlib, receiver: Type, name: string): Method | undefined {
  const type = resolve(receiver);
  const own = classOf(type)?.methods.get(name);
  if (own) return { symbol: own, typeArgs: partsOf(type) };
  for (const symbol of stdlib.extensionsNamed(type, name)) {
    const parameters = symbol.inheritedTypeParameters;
    const opens = parameters.map((): OpenType => ({ kind: "open" }));
    const target = symbol.extended && substitute(symbol.extended(), bind(parameters, opens));
    if (!target || !unify(target, type)) continue;
    // One that met the error type is left unsolved.
    return { symbol, typeArgs: opens.map(({ solution }) => substitute(solution ?? ERROR, new Map())) };
  }
  return undefined;
}

/** The interfaces through which a type parameter or a `dyn` is used. */
export function boundsOf(receiver: Type): readonly ResolvedBound[] {
  const type = resolve(receiver);
  const bounds = type.kind === "parameter" ? type.parameter.bounds : type.kind === "dyn" ? [type] : [];
  return bounds.map(({ symbol, args }) => ({ symbol: infoOf(symbol), args }));
}

export function findBoundMethod(receiver: Type, name: string): Method | undefined {
  for (const { symbol, args } of boundsOf(receiver)) {
    const method = symbol.methods.get(name);
    if (method) return { symbol: method, typeArgs: [receiver, ...args] };
  }
  return undefined;
}

/** Unlike `findField`, does not work out its type. */
export function fieldNamed(receiver: Type, name: string): FieldInfo | undefined {
  const own = classOf(receiver);
  if (own) return own.field(name);
  return boundsOf(receiver)
    .flatMap(({ symbol }) => symbol.fields)
    .find((field) => field.name === name);
}

export function findField(receiver: Type, name: string): { field: FieldInfo; type: Type } | undefined {
  const type = resolve(receiver);
  const own = classOf(type)?.field(name);
  if (own && type.kind === "named") return { field: own, type: memberType(type, own.type) };
  for (const { symbol, args } of boundsOf(type)) {
    const field = symbol.fields.find((each) => each.name === name);
    if (field) return { field, type: substitute(field.type, symbol.substitution(type, args)) };
  }
  return undefined;
}

/** For suggestions. */
export function memberNames(site: Site, receiver: Type): string[] {
  const type = resolve(receiver);
  const own = classOf(type);
  const owners = [...(own ? [own] : []), ...boundsOf(type).map(({ symbol }) => symbol)];
  const extensions = site.stdlib.extensionNames(type).flatMap((name) => findMethod(site.stdlib, type, name) ?? []);
  return [
    ...owners.flatMap(({ fields, methods }) => [...fields, ...methods.values()]),
    ...extensions.map(({ symbol }) => symbol),
  ]
    .filter((member) => site.sees(member))
    .map(({ name }) => name);
}
