// Whether a type implements an interface.
import type { Routine } from "../declarations/routine.ts";
import type { Stdlib } from "../names/stdlib.ts";
import type { ResolvedBound } from "../names/type-names.ts";
import { bind, type FunctionType, resolve, substitute, type Type } from "../types.ts";
import { boundsOf, findMethod, type Method } from "./members.ts";
import { builtinOf, classOf, hasError, memberType, parameterType } from "./shapes.ts";
import { unify, unifyAll } from "./unify.ts";

/** Also solves what is open in the bound's arguments, which is how a type argument is inferred through a bound. */
export function implementsBound(stdlib: Stdlib, subject: Type, bound: ResolvedBound): boolean {
  const type = resolve(subject);
  if (hasError(type) || classOf(type)?.lostInterfaces) return true;
  const builtin = builtinOf(type);
  if (bound.symbol.attributes.has("structural") && (builtin === "list" || builtin === "set" || builtin === "bytes")) {
    return [...bound.symbol.methods.values()].every((required) => supplies(stdlib, type, required, bound.args));
  }
  return declaredBounds(type).some(({ symbol, args }) => symbol === bound.symbol && unifyAll(args, bound.args));
}

function declaredBounds(type: Type): readonly ResolvedBound[] {
  if (type.kind !== "named") return boundsOf(type);
  const interfaces = classOf(type)?.interfaces ?? [];
  return interfaces.map(({ symbol, args }) => ({ symbol, args: args.map((arg) => memberType(type, arg)) }));
}

/** Whether the type has a method that could implement an interface's. */
export function supplies(stdlib: Stdlib, type: Type, required: Routine, args: readonly Type[]): boolean {
  const provided = findMethod(stdlib, type, required.name);
  return provided !== undefined && fits(provided, { symbol: required, typeArgs: [type, ...args] });
}

export function fits(provided: Method, required: Method): boolean {
  const own = provided.symbol.ownTypeParameters.map(parameterType);
  if (!provided.symbol.self || own.length !== required.symbol.ownTypeParameters.length) return false;
  if (provided.symbol.isDamaged || required.symbol.isDamaged) return true;
  return unify(signatureOf(provided, own), signatureOf(required, own));
}

export function signatureOf({ symbol, typeArgs }: Method, own: readonly Type[]): FunctionType {
  const substitution = bind(symbol.typeParameters, [...typeArgs, ...own]);
  const params = symbol.params.map(({ type }) => substitute(type, substitution));
  return { kind: "function", params, result: substitute(symbol.result, substitution) };
}
