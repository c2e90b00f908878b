import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { checkIf, ValueBranches } from "../bodies/branches.ts";
import { checkLambda } from "../bodies/routines.ts";
import { checkCall } from "../calls/calls.ts";
import { codes } from "../codes.ts";
import { checkLimits, TYPE_TOO_LARGE } from "../limits.ts";
import { checkMatch } from "../matching/match.ts";
import type { Expression } from "../tree.ts";
import { isPrimitive, resolve, type Type } from "../types.ts";
import { hasError, isError, isLargerThan } from "../typing/shapes.ts";
import { notePlaceholder } from "../warnings/placeholders.ts";
import { coerce } from "./conversions.ts";
import { checkIndex, checkSlice } from "./indexing.ts";
import { checkCollection, checkMap, checkTuple } from "./literals.ts";
import { asValue, meaningOf } from "./meanings.ts";
import { meaningOfName } from "./name-lookup.ts";
import { failed, literal } from "./nodes.ts";
import { checkBinary } from "./operators.ts";
import { checkUnary } from "./prefix.ts";

/** An expression that must have the expected type, or convert to it. */
export function* check(body: BodyChecker, node: ast.Expression, expected: Type): Steps<Expression> {
  return coerce(body, yield* infer(body, node, expected), expected);
}

/** The hint settles what the expression leaves open. It is the caller who holds the result to it. */
export function* infer(body: BodyChecker, node: ast.Expression, hint?: Type): Steps<Expression> {
  if (!body.descend(node.span)) return failed(node.span);
  const started = inferByKind(body, node, hint);
  const expression = "kind" in started ? started : yield* body.deeper(started);
  body.ascend();
  if (expression.type.kind === "primitive" && !(hint && isError(hint))) return expression;
  if (isLargerThan(expression.type, checkLimits.typeSize)) {
    if (body.inference.faults > 0) return failed(node.span);
    return body.fail(codes.typeTooLarge, node.span, TYPE_TOO_LARGE.message, TYPE_TOO_LARGE.help);
  }
  if (hasError(expression.type) || (hint && isError(hint))) body.inference.noteErrorType();
  return expression;
}

/** An expression whose value is kept or looked into, so it must have one. */
export function* inferValue(body: BodyChecker, node: ast.Expression, hint?: Type): Steps<Expression> {
  return needingValue(body, yield* infer(body, node, hint));
}

export function needingValue(body: BodyChecker, expression: Expression): Expression {
  const { type, span } = expression;
  if (isPrimitive(type, "never"))
    return body.fail(codes.noValue, span, "this never gives a value, because it always leaves", undefined, [
      expression,
    ]);
  if (body.isStdlib || !isPrimitive(type, "void")) return expression;
  if (expression.kind !== "call") {
    const help = "a type that nothing in its function settles is 'void': declare it, as in 'optional<int> x = none'";
    return body.fail(
      codes.noValue,
      span,
      "this has no value: its type is 'void'",
      expression.kind === "variable" ? help : undefined,
      [expression],
    );
  }
  const { name, mutatesSelf } = expression.callee;
  const help = mutatesSelf ? `'${name}' changes its receiver in place: call it as a statement` : undefined;
  return body.fail(codes.noValue, span, `'${name}' returns 'void', so there is no value to use`, help, [expression]);
}

/** A hint that says something. */
export function expectation(hint: Type | undefined): Type | undefined {
  const resolved = hint && resolve(hint);
  return resolved?.kind === "open" ? undefined : resolved;
}

/** Most expressions are literals and variables, which take no steps. */
function inferByKind(body: BodyChecker, node: ast.Expression, hint: Type | undefined): Expression | Steps<Expression> {
  switch (node.kind) {
    case "name": {
      const meaning = meaningOfName(body, node, { role: "value", hint });
      return meaning.kind === "value" ? meaning.expression : asValue(body, meaning, node, hint);
    }
    case "member":
    case "instantiate":
      return inferPath(body, node, hint);
    case "call":
      return checkCall(body, node, hint);
    case "index":
      return checkIndex(body, node);
    case "slice":
      return checkSlice(body, node);
    case "unary":
      return checkUnary(body, node, hint);
    case "binary":
      return checkBinary(body, node, hint);
    case "list":
    case "set":
      return checkCollection(body, node, expectation(hint));
    case "map":
      return checkMap(body, node, node.entries, expectation(hint));
    case "tuple":
      return checkTuple(body, node, expectation(hint));
    case "lambda":
      return checkLambda(body, node);
    case "if":
      return checkIf(body, node, new ValueBranches(body, hint));
    case "match":
      return checkMatch(body, node, new ValueBranches(body, hint));
    case "error":
      return node.partial ? salvage(body, node, node.partial) : failed(node.span);
    default:
      if (node.kind === "string") notePlaceholder(body, node);
      return literal(body.stdlib, node);
  }
}

function* inferPath(body: BodyChecker, node: ast.Expression, hint: Type | undefined): Steps<Expression> {
  const meaning = yield* meaningOf(body, node, { role: "value", hint });
  return meaning.kind === "value" ? meaning.expression : yield* asValue(body, meaning, node, hint);
}

function* salvage(body: BodyChecker, { span }: ast.Expression, partial: ast.Expression): Steps<Expression> {
  return failed(span, [yield* body.muted((inner) => infer(inner, partial))]);
}
