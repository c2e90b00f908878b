// The binary operators.
import type { Span } from "../../diagnostics/source.ts";
import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { codes } from "../codes.ts";
import type { ArithmeticOperator, ComparisonOperator, Expression } from "../tree.ts";
import { BOOL, BYTE, isPrimitive, STRING, type Type } from "../types.ts";
import { argumentsOf, builtinOf, ERROR, hasError, isError, quoted } from "../typing/shapes.ts";
import { coerce, convert } from "./conversions.ts";
import { Dependence, dependenceOf } from "./dependence.ts";
import { check, infer, inferValue, needingValue } from "./expressions.ts";
import { conversionHelp, unwrapHelp } from "./mismatch.ts";
import { excerpt, failed, sourceOf } from "./nodes.ts";

type Binary = ast.ExpressionOf<"binary">;

interface Operation<Operator> {
  readonly operator: Operator;
  readonly span: Span;
  readonly operatorSpan: Span;
}

/** A long chain nests to the left, so that side is walked by a loop. */
export function* checkBinary(body: BodyChecker, node: Binary, hint: Type | undefined): Steps<Expression> {
  const chain: Binary[] = [];
  for (let link: ast.Expression = node; link.kind === "binary"; link = link.left) chain.push(link);
  const isJoin = isCollection(hint) && chain.every(({ operator }) => operator === "+");
  const [first, ...rest] = chain.reverse();

  let result = yield* checkFirst(body, first, isJoin ? hint : undefined);
  for (const link of rest) result = yield* withLeft(body, link, result);
  return result;
}

function isCollection(type: Type | undefined): boolean {
  const builtin = builtinOf(type);
  return builtin === "list" || builtin === "map" || builtin === "set" || builtin === "bytes";
}

function* checkFirst(body: BodyChecker, node: Binary, hint: Type | undefined): Steps<Expression> {
  const { operator } = node;
  if (operator === "&&" || operator === "||") return yield* withLeft(body, node, yield* infer(body, node.left, BOOL));
  const dependence = hint ? Dependence.none : dependenceOf(body, node.left);
  if (dependence === Dependence.none || dependence <= dependenceOf(body, node.right)) {
    return yield* withLeft(body, node, yield* infer(body, node.left, hint));
  }
  const right = yield* inferValue(body, node.right);
  const left = yield* infer(body, node.left, operator === "in" ? memberTypeOf(right.type) : right.type);
  return combine(body, { ...node, operator }, left, right);
}

function* withLeft(body: BodyChecker, node: Binary, written: Expression): Steps<Expression> {
  const { operator, span } = node;
  if (operator === "&&" || operator === "||") {
    return {
      kind: "logical",
      span,
      type: BOOL,
      operator,
      left: coerce(body, written, BOOL),
      right: yield* check(body, node.right, BOOL),
    };
  }
  const left = needingValue(body, written);
  const hint = operator === "in" ? containerHint(body, node.right, left.type) : left.type;
  return combine(body, { ...node, operator }, left, yield* infer(body, node.right, hint));
}

function combine(
  body: BodyChecker,
  node: Operation<Exclude<ast.BinaryOperator, "&&" | "||">>,
  left: Expression,
  right: Expression,
): Expression {
  const { operator } = node;
  switch (operator) {
    case "in":
      return membership(body, node.span, left, right);
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return comparison(body, { ...node, operator }, left, right);
    default:
      return arithmetic(body, { ...node, operator }, left, right);
  }
}

/** The right operand, in the type of the left one. */
function matched(
  body: BodyChecker,
  { operator, operatorSpan }: Operation<string>,
  left: Expression,
  right: Expression,
): Expression | undefined {
  const converted = convert(body, right, left.type);
  if (converted) return converted;
  const message = `'${operator}' needs two operands of one type, but has ${quoted(left.type)} and ${quoted(right.type)}`;
  body.error(codes.typeMismatch, operatorSpan, message, operandHelp(body, operator, left, right));
  return undefined;
}

/** Converts toward the type that loses nothing: an int to a float, and anything to a string. */
function operandHelp(body: BodyChecker, operator: string, left: Expression, right: Expression): string | undefined {
  const [isText, isList] = [isPrimitive(left.type, "string"), builtinOf(left.type) === "list"];
  if (operator === "*" && (isText || isList) && isPrimitive(right.type, "int"))
    return `write '${excerpt(left)}.repeat(${sourceOf(right).replace(/^\(((?:[^()]|\([^()]*\))*)\)$/, "$1")})'`;
  if (operator === "%" && isText) return "join strings with '+', and convert other values with '.to_string()'";
  const isBytes = builtinOf(left.type) === "bytes";
  if (operator === "+" && (isBytes ? isPrimitive(right.type, "byte") : isList && !isCollection(right.type)))
    return `to add one element, write '${excerpt(left)}.push_back(${sourceOf(right)})'`;
  if (left.kind === "compare" && /^[<>]/.test(operator)) return "comparisons do not chain: write 'a < b && b < c'";
  if (right.kind === "variant" && right.variant.name === "none")
    return `only an optional can be 'none', and this is always ${quoted(left.type)}`;
  if (isPrimitive(left.type, "byte") && isPrimitive(right.type, "int")) return conversionHelp(body, left, right.type);
  if (isBytes || builtinOf(right.type) === "bytes") return conversionHelp(body, right, left.type);
  if (isPrimitive(left.type, "char") && right.kind === "literal" && operator !== "+")
    return conversionHelp(body, right, left.type);
  const turnsLeft =
    unwrapHelp(body, left) || isPrimitive(right.type, "float") ? !isText : isPrimitive(right.type, "string");
  return turnsLeft ? conversionHelp(body, left, right.type) : conversionHelp(body, right, left.type);
}

export function arithmetic(
  body: BodyChecker,
  node: Operation<ArithmeticOperator>,
  left: Expression,
  written: Expression,
): Expression {
  const { operator, span } = node;
  const right = matched(body, node, left, written);
  const type = right ? body.known(left.type) : ERROR;
  if (!right || isError(type)) return failed(span, [left, written]);
  const isNumber = isPrimitive(type, "int") || isPrimitive(type, "float");
  if (!isNumber && !(operator === "+" && (isPrimitive(type, "string") || isCollection(type)))) {
    if (isError(right.type)) return failed(span, [left, right]);
    return body.fail(
      codes.badOperand,
      node.operatorSpan,
      `'${operator}' does not work on ${quoted(type)}`,
      operatorHelp(body, operator, left, type),
      [left, right],
    );
  }
  if ((operator === "/" || operator === "%") && right.kind === "literal" && right.value === 0n) {
    body.error(
      codes.divisionByZero,
      right.span,
      `${operator === "/" ? "division" : "modulo"} by zero`,
      "this would always panic",
    );
  }
  return { kind: "arithmetic", span, type: isError(right.type) ? ERROR : type, operator, left, right };
}

function operatorHelp(body: BodyChecker, operator: string, left: Expression, type: Type): string | undefined {
  if (type.kind === "parameter")
    return "no bound gives arithmetic: take a function that combines two values, or use 'int' or 'float'";
  if (isPrimitive(type, "char")) return "write '.code()' for a char's number, or '.to_string()' to join it";
  if (isPrimitive(type, "byte"))
    return "say what happens at the edges, as 'checked_add' and 'wrapping_add' do, or compute with '.to_int()'";
  if (builtinOf(type) === "set" && operator === "-") return `write '${excerpt(left)}.difference(…)'`;
  return (
    unwrapHelp(body, left) ??
    (type.kind === "named" && !type.symbol.builtin ? "operators cannot be defined: write a function" : undefined)
  );
}

function comparison(
  body: BodyChecker,
  node: Operation<ComparisonOperator>,
  first: Expression,
  written: Expression,
): Expression {
  const { operator, span } = node;
  const left = isPrimitive(written.type, "never") ? first : (convert(body, first, written.type) ?? first);
  const right = matched(body, node, left, written);
  const bound = operator === "==" || operator === "!=" ? "Equatable" : "Comparable";
  if (right && !isError(right.type)) body.require(left.type, bound, `'${operator}'`, node.operatorSpan);
  return { kind: "compare", span, type: BOOL, operator, left, right: right ?? written };
}

function memberTypeOf(container: Type): Type | undefined {
  if (isError(container)) return ERROR;
  if (builtinOf(container) === "bytes") return BYTE;
  return (argumentsOf(container, "list") ?? argumentsOf(container, "set") ?? argumentsOf(container, "map"))?.[0];
}

function containerHint(body: BodyChecker, node: ast.Expression, item: Type): Type | undefined {
  if (node.kind !== "list" && node.kind !== "set") return undefined;
  // Int literals stand alone, but would be bytes.
  if (dependenceOf(body, node) === Dependence.none && !isPrimitive(item, "byte")) return undefined;
  if (node.kind === "set") body.require(item, "Hashable", "a set", node.span);
  return body.stdlib.type(node.kind, item);
}

function membership(body: BodyChecker, span: Span, written: Expression, container: Expression): Expression {
  const type = body.known(container.type);
  let item = written;
  const member = memberTypeOf(type);
  if (member) {
    item = coerce(body, written, member);
    if (builtinOf(type) === "list" && !hasError(item.type)) body.require(member, "Equatable", "'in'", span);
  } else if (!isPrimitive(type, "string")) {
    const help = unwrapHelp(body, container) ?? "it tests a list, a set, the keys of a map, a string or a 'bytes'";
    body.error(codes.badOperand, container.span, `'in' cannot look in ${quoted(type)}`, help);
  } else if (!isPrimitive(body.known(item.type), "char")) {
    item = coerce(body, written, STRING);
  }
  return { kind: "in", span, type: BOOL, item, container };
}
