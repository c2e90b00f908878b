// List, set, map and tuple literals.
import { mapSteps, type Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { codes } from "../codes.ts";
import type { Expression, ExpressionOf } from "../tree.ts";
import { formatType, isPrimitive, STRING, type Type } from "../types.ts";
import { argumentsOf, builtinOf, ERROR, isError, quoted } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import { coerce, convert, isJsonData, toJson } from "./conversions.ts";
import { Dependence, dependenceOf, leaderOf } from "./dependence.ts";
import { check, expectation, infer, inferValue } from "./expressions.ts";
import { conversionHelp } from "./mismatch.ts";
import { failed } from "./nodes.ts";

interface Elements {
  readonly type: Type;
  readonly values: readonly Expression[];
}

export function* checkTuple(
  body: BodyChecker,
  node: ast.ExpressionOf<"tuple">,
  expected: Type | undefined,
): Steps<Expression> {
  const hints = expected && isError(expected) ? [ERROR, ERROR] : (argumentsOf(expected, "tuple") ?? []);
  const left = yield* checkElements(body, [node.left], hints[0]);
  const right = yield* checkElements(body, [node.right], hints[1]);
  const type = body.stdlib.type("tuple", left.type, right.type);
  return { kind: "tuple", span: node.span, type, left: left.values[0], right: right.values[0] };
}

export function* checkCollection(
  body: BodyChecker,
  node: ast.ExpressionOf<"list" | "set">,
  expected: Type | undefined,
): Steps<Expression> {
  const { kind, span, items } = node;
  const isJson = body.stdlib.isJson(expected);
  if (kind === "set" && items.length === 0 && (isJson || builtinOf(expected) === "map"))
    return yield* checkMap(body, node, [], expected);
  const [hint] = isJson || (expected && isError(expected)) ? [expected] : (argumentsOf(expected, kind) ?? []);
  if (items.length === 0 && !hint && expected && builtinOf(expected) !== kind)
    return mismatchedEmpty(body, node, expected);
  const { type, values } =
    items.length > 0
      ? yield* checkElements(body, items, hint)
      : { type: hint ?? emptyTypes(body, node, kind)[0], values: [] };
  if (kind === "set" && !expectation(hint)) body.require(type, "Hashable", "a set", span);
  return { kind: "collection", span, type: body.stdlib.type(kind, type), items: values };
}

function mismatchedEmpty(body: BodyChecker, { kind, span }: ast.Expression, expected: Type): Expression {
  const forms: Record<string, string> = { list: "[]", set: "{}", map: "{}", bytes: 'b""' };
  const form = forms[builtinOf(expected) ?? ""];
  const help = form && `an empty ${builtinOf(expected)} is written '${form}'`;
  return body.fail(codes.typeMismatch, span, `expected ${quoted(expected)}, found an empty ${kind}`, help);
}

function emptyTypes(body: BodyChecker, node: ast.Expression, kind: "list" | "set" | "map"): Type[] {
  const example = kind === "map" ? "map<string, int>" : `${kind}<int>`;
  const help = `declare the type, as in '${example} name = ${kind === "list" ? "[]" : "{}"}', or write '${example}()'`;
  const fallback = {
    message: `cannot tell what this empty ${kind === "set" ? "set or map" : kind} holds`,
    help,
    isLiteral: true,
  };
  return body.inference.open(node, kind === "map" ? [fallback, fallback] : [fallback]);
}

/** Without an expected type, the elements have that of the first one that can stand alone. */
function* checkElements(body: BodyChecker, nodes: readonly ast.Expression[], hint: Type | undefined): Steps<Elements> {
  const expected = expectation(hint);
  if (expected) return { type: expected, values: yield* mapSteps(nodes, (node) => check(body, node, expected)) };
  const { index } = leaderOf(body, nodes);
  const leader = yield* inferValue(body, nodes[index]);
  if (leader.kind === "map" && isJsonData(body, leader.type)) return yield* checkRecords(body, nodes, index, leader);
  return yield* following(body, nodes, index, leader);
}

function* following(
  body: BodyChecker,
  nodes: readonly ast.Expression[],
  index: number,
  leader: Expression,
): Steps<Elements> {
  const values: Expression[] = [];
  for (const [at, node] of nodes.entries()) values.push(at === index ? leader : yield* infer(body, node, leader.type));
  return agreeing(body, leader.type, values);
}

function agreeing(body: BodyChecker, type: Type, values: readonly Expression[]): Elements {
  const converted: Expression[] = [];
  for (const value of values) {
    const fitting = convert(body, value, type);
    if (!fitting) {
      const message = `the elements must have one type, but this is ${quoted(value.type)} and another is ${quoted(type)}`;
      const help =
        "to mix kinds of value, declare an enum with a variant for each, or declare the elements as 'dyn<Interface>'";
      const isNumeric = [type, value.type].every((each) => isPrimitive(each, "int") || isPrimitive(each, "float"));
      body.error(codes.typeMismatch, value.span, message, isNumeric ? conversionHelp(body, value, type) : help);
      return { type: ERROR, values };
    }
    converted.push(fitting);
  }
  return { type, values: converted };
}

/** Among map literals, the first one of `Json` sets the type of the others, those before it too. */
function* checkRecords(
  body: BodyChecker,
  nodes: readonly ast.Expression[],
  index: number,
  leader: Expression,
): Steps<Elements> {
  const holdsJson = ({ type }: Expression): boolean => body.stdlib.isJson(argumentsOf(type, "map")?.[1]);
  let model = leader;
  const values: Expression[] = [];
  for (const [at, node] of nodes.entries()) {
    const standsAlone = node.kind === "map" && !holdsJson(model) && dependenceOf(body, node) === Dependence.none;
    const value = at === index ? leader : yield* infer(body, node, standsAlone ? undefined : model.type);
    if (holdsJson(value) && !holdsJson(model)) model = value;
    values.push(value);
  }
  const widen = (value: Expression): Expression =>
    value.kind === "map" && isJsonData(body, value.type) ? withJsonValues(body, value) : value;
  return agreeing(body, model.type, model === leader ? values : values.map(widen));
}

function withJsonValues(body: BodyChecker, map: ExpressionOf<"map">): Expression {
  const { json } = body.stdlib;
  const entries = map.entries.map(({ key, value }) => ({ key, value: coerce(body, value, json) }));
  return { ...map, type: body.stdlib.type("map", STRING, json), entries };
}

export function* checkMap(
  body: BodyChecker,
  node: ast.Expression,
  entries: readonly ast.MapEntry[],
  expected: Type | undefined,
): Steps<Expression> {
  const { span } = node;
  let hints = argumentsOf(expected, "map");
  if (expected && isError(expected)) hints = [ERROR, ERROR];
  else if (body.stdlib.isJson(expected)) hints = [STRING, body.stdlib.json];
  if (entries.length === 0) {
    if (expected && !hints) return mismatchedEmpty(body, node, expected);
    const args = hints ?? emptyTypes(body, node, "map");
    if (!hints) body.require(args[0], "Hashable", "a map's key", span);
    return { kind: "map", span, type: body.stdlib.type("map", ...args), entries: [] };
  }
  const keys = yield* checkElements(
    body,
    entries.map(({ key }) => key),
    hints?.[0],
  );
  if (!expectation(hints?.[0])) body.require(keys.type, "Hashable", "a map's key", entries[0].key.span);
  const nodes = entries.map(({ value }) => value);
  const mayMix = isPrimitive(keys.type, "string") && !expectation(hints?.[1]);
  const { type, values } = mayMix ? yield* checkMixable(body, nodes) : yield* checkElements(body, nodes, hints?.[1]);
  const pairs = keys.values.map((key, index) => ({ key, value: values[index] }));
  return { kind: "map", span, type: body.stdlib.type("map", keys.type, type), entries: pairs };
}

/** The values of a map with string keys, which become `Json` if their types differ. */
function* checkMixable(body: BodyChecker, nodes: readonly ast.Expression[]): Steps<Elements> {
  const { index } = leaderOf(body, nodes);
  const leader = yield* inferValue(body, nodes[index]);
  if (!isJsonData(body, leader.type) || isError(leader.type)) {
    return yield* following(body, nodes, index, leader);
  }
  const isEmptyish = (node: ast.Expression): boolean =>
    (node.kind === "list" || node.kind === "set" || node.kind === "map") &&
    dependenceOf(body, node) === Dependence.total;
  const alone: (Expression | undefined)[] = [];
  for (const [at, node] of nodes.entries())
    alone.push(at === index ? leader : isEmptyish(node) ? undefined : yield* inferValue(body, node));
  const shape = builtinOf(leader.type);
  const isUniform = alone.every((value, at) =>
    value ? unify(value.type, leader.type) : shape === (nodes[at].kind === "list" ? "list" : "map"),
  );
  const type = isUniform ? leader.type : body.stdlib.json;
  const values: Expression[] = [];
  for (const [at, value] of alone.entries())
    values.push(!value ? yield* check(body, nodes[at], type) : isUniform ? value : asJson(body, value));
  return { type, values };
}

function asJson(body: BodyChecker, value: Expression): Expression {
  const converted = toJson(body, value);
  if (converted) return converted;
  const message = `the values of this map differ in type, so each must be JSON data, which '${formatType(value.type)}' is not`;
  const help = "use ints, floats, bools, strings, and lists and string-keyed maps of them, or declare a class";
  const isNone = value.kind === "variant" && value.variant.name === "none";
  body.error(codes.notJson, value.span, message, isNone ? "for a null, declare the map as 'map<string, Json>'" : help);
  return failed(value.span, [value]);
}
