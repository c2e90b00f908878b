// The implicit conversions: a class to `dyn`, data to `Json`, an int literal to `byte`, and the result of a set's
// `remove` to `bool`.
import type { BodyChecker } from "../bodies/body-checker.ts";
import { codes } from "../codes.ts";
import { JSON_MODULE } from "../names/stdlib.ts";
import type { Expression } from "../tree.ts";
import { isPrimitive, resolve, type Type } from "../types.ts";
import { implementsBound } from "../typing/conformance.ts";
import { findMethod } from "../typing/members.ts";
import { argumentsOf, builtinOf, classOf, infoOf, isError } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import { asByte } from "./bytes.ts";
import { describeMismatch } from "./mismatch.ts";
import { impliedCall } from "./nodes.ts";

export function coerce(body: BodyChecker, value: Expression, expected: Type): Expression {
  const converted = convert(body, value, expected);
  if (converted) return converted;
  const { message, help } = describeMismatch(body, value, expected);
  body.error(codes.typeMismatch, value.span, message, help);
  return value;
}

export function convert(body: BodyChecker, value: Expression, expected: Type): Expression | undefined {
  if (isPrimitive(value.type, "never") || unify(value.type, expected)) return value;
  const target = resolve(expected);
  if (target.kind === "dyn") return toDyn(body, value, target);
  if (isPrimitive(target, "byte")) return asByte(value, target);
  if (body.stdlib.isJson(target)) return toJson(body, value);
  const isRemoval =
    value.kind === "call" && value.callee.name === "remove" && builtinOf(value.receiver?.type) === "set";
  const isSome = isRemoval && isPrimitive(target, "bool") ? findMethod(body.stdlib, value.type, "is_some") : undefined;
  return isSome && impliedCall(value.span, isSome, [], value);
}

function toDyn(body: BodyChecker, value: Expression, target: Extract<Type, { kind: "dyn" }>): Expression | undefined {
  const symbol = infoOf(target.symbol);
  const declared = classOf(value.type);
  // A type parameter qualifies only where nothing but a class, or that very `dyn`, can meet its bound.
  const isClassOnly = !symbol.builtin && !symbol.attributes.has("structural");
  const isCandidate = declared ? !declared.builtin : resolve(value.type).kind === "parameter" && isClassOnly;
  if (!isCandidate || !implementsBound(body.stdlib, value.type, { symbol, args: target.args })) return undefined;
  const { span, type } = value;
  if (!body.isTrusted) body.findings.conversions.push({ type, symbol, within: body.owner, span });
  return { kind: "toDyn", span, type: target, value };
}

export function toJson(body: BodyChecker, value: Expression): Expression | undefined {
  if (body.stdlib.isJson(value.type) || isError(value.type)) return value;
  if (!isJsonData(body, value.type)) return undefined;
  return impliedCall(value.span, { symbol: body.stdlib.function(JSON_MODULE, "_to_json"), typeArgs: [value.type] }, [
    value,
  ]);
}

export function isJsonData(body: BodyChecker, type: Type): boolean {
  const [item] = argumentsOf(type, "list") ?? [];
  if (item) return isJsonData(body, item);
  const [key, entry] = argumentsOf(type, "map") ?? [];
  if (key) return isPrimitive(key, "string") && isJsonData(body, entry);
  return body.stdlib.isJson(type) || isScalarData(type);
}

/** What one JSON value or one CSV cell holds without nesting. */
export function isScalarData(type: Type): boolean {
  const isPlain = (["int", "float", "bool", "string", "byte"] as const).some((name) => isPrimitive(type, name));
  return isPlain || builtinOf(type) === "bytes" || isError(type);
}
