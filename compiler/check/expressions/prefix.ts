// `-`, `!`, `&`, `*` and `use`.
import { type Span, startsLine } from "../../diagnostics/source.ts";
import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { isPlace } from "../analysis/places.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { codes } from "../codes.ts";
import { referenceTo } from "../names/type-names.ts";
import type { Expression } from "../tree.ts";
import { BOOL, formatType, isPrimitive, partsOf, resolve, type Type } from "../types.ts";
import { builtinOf, isError, quoted, successOf } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import { convert } from "./conversions.ts";
import { check, expectation, inferValue } from "./expressions.ts";
import { unwrapHelp } from "./mismatch.ts";
import { failed, throughReference } from "./nodes.ts";

export function* checkUnary(
  body: BodyChecker,
  node: ast.ExpressionOf<"unary">,
  hint: Type | undefined,
): Steps<Expression> {
  const { operator, span } = node;
  if (operator === "!")
    return { kind: "unary", span, type: BOOL, operator, operand: yield* check(body, node.operand, BOOL) };
  if (operator === "&") return yield* checkReference(body, node, expectation(hint));
  const operand = yield* inferValue(body, node.operand);
  const type = body.known(operand.type);
  if (isError(type)) return failed(span, [operand]);
  if (operator === "use") return checkUse(body, operand, type, span);
  if (operator === "*") {
    if (type.kind === "reference") return { ...throughReference(operand), span };
    const help = startsLine(span)
      ? "remove the '*', or to multiply, put it at the end of the line above"
      : "remove the '*'";
    return body.fail(codes.badOperand, span, `'*' needs a reference, but this is ${quoted(type)}`, help, [operand]);
  }
  if (isPrimitive(type, "int") || isPrimitive(type, "float")) return { kind: "unary", span, type, operator, operand };
  return body.fail(
    codes.badOperand,
    span,
    `'-' needs an 'int' or a 'float', but this is ${quoted(type)}`,
    unwrapHelp(body, operand),
    [operand],
  );
}

function* checkReference(
  body: BodyChecker,
  { operand, span }: ast.ExpressionOf<"unary">,
  expected: Type | undefined,
): Steps<Expression> {
  const hint = expected?.kind === "reference" ? expected.target : undefined;
  let target = yield* inferValue(body, operand, hint);
  const isImplied = span === operand.span;
  if (isImplied && resolve(target.type).kind === "reference") return target;
  // Converting a place would name a copy of it.
  if (isPlace(target)) body.change("reference", target, span);
  else if (hint) target = convert(body, target, hint) ?? target;
  return { kind: "reference", span, type: referenceTo(body, resolve(target.type), span), target };
}

function checkUse(body: BodyChecker, operand: Expression, type: Type, span: Span): Expression {
  const builtin = builtinOf(type);
  if (builtin !== "optional" && builtin !== "result") {
    const help = type.kind === "reference" ? unwrapHelp(body, operand) : "this cannot fail: remove the 'use'";
    return body.fail(codes.badUse, span, `'use' needs an optional or a result, but this is ${quoted(type)}`, help, [
      operand,
    ]);
  }
  const [payload, failure] = partsOf(type);
  const { routine, mayReturn } = body.enclosure;
  const result = resolve(routine.result);
  const alternative = "or handle it here with 'match' or '.value_or(…)'";
  if (!mayReturn) {
    body.error(
      codes.badUse,
      span,
      "'use' is not inside a function, so it has nowhere to return to",
      `move it into one, ${alternative}`,
    );
  } else if (!isError(result) && (builtinOf(result) !== builtin || (failure && !unify(failure, partsOf(result)[1])))) {
    const success = formatType(successOf(result) ?? result);
    const fitting = failure ? `result<${success}, ${formatType(failure)}>` : `optional<${success}>`;
    const returned = failure ? `an 'err' of ${quoted(failure)}` : "'none'";
    const message = `'use' may return ${returned}, but this function returns ${quoted(result)}`;
    // A handler cannot choose what it returns, so converting comes first.
    const convert = failure && builtinOf(result) === "result" ? "convert the error with '.map_err(…)', " : "";
    body.error(codes.badUse, span, message, `${convert}declare 'returns ${fitting}', ${alternative}`);
  }
  return { kind: "use", span, type: payload, operand };
}
