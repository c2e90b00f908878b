import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { isPlace } from "../analysis/places.ts";
import { proveAssignment } from "../analysis/proofs.ts";
import { codes } from "../codes.ts";
import { coerce } from "../expressions/conversions.ts";
import { infer } from "../expressions/expressions.ts";
import { unwrapHelp } from "../expressions/mismatch.ts";
import { excerpt, failed } from "../expressions/nodes.ts";
import { arithmetic } from "../expressions/operators.ts";
import { anything, POISON } from "../names/entities.ts";
import type { Expression, Statement } from "../tree.ts";
import { INT, isPrimitive, resolve } from "../types.ts";
import { isError, quoted } from "../typing/shapes.ts";
import { unify } from "../typing/unify.ts";
import type { BodyChecker } from "./body-checker.ts";

export function* checkAssignment(body: BodyChecker, node: ast.StatementOf<"assign">): Steps<Statement> {
  const { span, operator } = node;
  if (!operator && node.target.kind === "name" && node.target.name === "_") {
    return { kind: "expression", span, expression: yield* infer(body, node.value), isIgnored: true };
  }
  const target = yield* checkTarget(body, node.target, operator === undefined);
  let value = yield* infer(body, node.value, target.type);
  const type = resolve(target.type);
  if (operator) {
    const result = arithmetic(body, { operator, span, operatorSpan: span }, target, value);
    if (result.kind === "arithmetic") value = result.right;
  } else if (type.kind === "reference" && !isError(value.type) && resolve(value.type).kind !== "reference") {
    const help = `to change what it names, write '*${excerpt(target)} = …'; to make it name another place, use '&'`;
    body.error(codes.typeMismatch, target.span, `expected ${quoted(type)}, found ${quoted(value.type)}`, help);
  } else {
    value = coerce(body, value, target.type);
    proveAssignment(body, target, value, span);
  }
  body.change(operator ? "update" : "assign", target, span);
  return { kind: "assign", span, target, operator, value };
}

export function* checkStep(
  body: BodyChecker,
  { span, operator, target: written }: ast.StatementOf<"step">,
): Steps<Statement> {
  const target = yield* checkTarget(body, written, false);
  if (!unify(target.type, INT)) {
    const help = isPrimitive(target.type, "float")
      ? `write '${excerpt(target)} ${operator[0]}= 1.0'`
      : isPrimitive(target.type, "byte")
        ? `write '${excerpt(target)} = ${excerpt(target)}.wrapping_${operator === "++" ? "add" : "sub"}(1)'`
        : unwrapHelp(body, target);
    body.error(codes.badOperand, span, `'${operator}' needs an 'int', but this is ${quoted(target.type)}`, help);
  }
  body.change("update", target, span);
  return { kind: "step", span, target, operator };
}

function* checkTarget(body: BodyChecker, node: ast.Expression, mayBeDeclaration: boolean): Steps<Expression> {
  if (mayBeDeclaration && node.kind === "name" && isUndeclared(body, node)) {
    body.error(
      codes.unknownName,
      node.span,
      `unknown name '${node.name}'`,
      `to declare it, write 'auto ${node.name} = …'`,
    );
    body.scope.own.set(node.name, POISON);
    return failed(node.span);
  }
  const target = yield* infer(body, node);
  if (isError(target.type) || isPlace(target)) return target;
  if (target.kind === "index" && isPrimitive(target.object.type, "string")) {
    const help = "build a new one, as in 'text[:i] + \"x\" + text[i + 1:]', or change 'text.to_list()'";
    body.error(codes.notAPlace, node.span, "a string cannot be changed in place", help);
  } else {
    body.error(codes.notAPlace, node.span, "this cannot be assigned to", placeHelp(body, target));
  }
  return failed(node.span, [target]);
}

function isUndeclared({ scope }: BodyChecker, { name, span }: ast.ExpressionOf<"name">): boolean {
  const isKnown = scope.lookup(name, span.start, anything) ?? scope.laterVariable(name, span.start);
  return !isKnown && !scope.mayHaveLost(name) && !scope.enclosingClass?.field(name);
}

function placeHelp(body: BodyChecker, target: Expression): string {
  if (target.kind === "tuple") return "assign the parts one by one, from '.left' and '.right'";
  if (target.kind === "call" && body.stdlib.isJson(target.receiver?.type)) {
    return "a 'Json' cannot be changed in place: change a 'map<string, Json>', which converts to one";
  }
  if (target.kind === "field" || target.kind === "index") {
    return "it is part of a temporary copy: keep the copy in a variable, or reach the original with '[…]' and '.'";
  }
  return "only a variable, '*reference', or a field or an element of one of those can be";
}
