// Expressions: operators, suffixes, and what stands in brackets.
import { limitCodes } from "../../diagnostics/codes.ts";
import { limits } from "../../diagnostics/limits.ts";
import type { Expression, MapEntry, UnaryOperator } from "../ast.ts";
import { prefixWordHint } from "../hints/words.ts";
import { isBinaryOperator, startsExpression } from "../token-list.ts";
import { type Token, t } from "../tokens.ts";
import { parseIf, parseMatch } from "./control.ts";
import { parseLambda } from "./functions.ts";
import { IN_BRACKETS, type ListForm, type Parser, type Rule } from "./parser.ts";
import { AFTER_TUPLE, parseLiteral } from "./patterns.ts";
import { groupByPrecedence, type Operation } from "./precedence.ts";
import { parseTypeArguments } from "./types.ts";

const ARGUMENTS: ListForm = { closer: t.RightParen, what: "an expression", starts: startsExpression };
const LIST_ITEMS: ListForm = { ...ARGUMENTS, closer: t.RightBracket };
const SET_OR_MAP_ITEMS: ListForm = { ...ARGUMENTS, closer: t.RightBrace };
const PREFIX_OPERATORS = new Set([t.Minus, t.Bang, t.Ampersand, t.Star, t.StarStar]);

export function parseExpression(parser: Parser): Expression {
  const { depth } = parser;
  const first = parseOperand(parser);
  const operations: Operation[] = [];
  while (isBinaryOperator(parser.next) && parser.lineGoesOn()) {
    if (!mayLengthen(parser, operations.length, limits.operatorChain, "operators")) break;
    const operator = parser.advance();
    // Each `**` of a run is inside the one before it.
    if (operator.tokenType === t.StarStar) parser.descend();
    else parser.depth = depth;
    operations.push({ operator, operand: parseOperand(parser) });
  }
  parser.depth = depth;
  return operations.length === 0 ? first : groupByPrecedence(first, operations);
}

function mayLengthen(parser: Parser, length: number, limit: number, links: string): boolean {
  if (length < limit) return true;
  const message = `this expression has more than ${limit} ${links} in a row`;
  parser.refuseNext({ code: limitCodes.chainTooLong, message, help: "keep a part of it in a variable" });
  return false;
}

function parseOperand(parser: Parser): Expression {
  parser.descend();
  const first = parser.next;
  let operand: Expression;
  if (atPrefixOperator(parser)) operand = parseUnary(parser);
  else {
    operand = ruleForPrimary(parser.next)(parser);
    operand = parseSuffixes(parser, first, operand);
  }
  parser.depth--;
  return operand;
}

function atPrefixOperator(parser: Parser): boolean {
  const { tokenType, index } = parser.next;
  if (tokenType !== t.Minus) return PREFIX_OPERATORS.has(tokenType) || parser.tokens.isUseOperator(index);
  // In `-5.abs()` the sign is not the number's: it applies to the result of the call.
  return !(parser.atSecond(t.Int) || parser.atSecond(t.Float)) || parser.tokens.is(index + 2, t.Dot);
}

function parseUnary(parser: Parser): Expression {
  const first = parser.advance();
  const operand = parseOperand(parser);
  const span = parser.spanFrom(first);
  if (first.tokenType !== t.StarStar) return { kind: "unary", span, operator: first.image as UnaryOperator, operand };
  return { kind: "unary", span, operator: "*", operand: { kind: "unary", span, operator: "*", operand } };
}

function parseSuffixes(parser: Parser, first: Token, primary: Expression): Expression {
  let result = primary;
  for (let length = 0; atSuffix(parser); length++) {
    if (!mayLengthen(parser, length, limits.postfixChain, "calls, members and indexes")) break;
    result = parseSuffix(parser, first, result);
  }
  return result;
}

function atSuffix(parser: Parser): boolean {
  if (parser.at(t.Dot)) return true;
  if (!parser.lineGoesOn()) return false;
  if (parser.at(t.Less)) return parser.tokens.startsTypeArguments(parser.next.index, parser.surroundings.linesMatter);
  return parser.at(t.LeftParen) || parser.at(t.LeftBracket);
}

function parseSuffix(parser: Parser, first: Token, object: Expression): Expression {
  if (parser.accept(t.Dot)) {
    if (!parser.lineGoesOn()) parser.fail("a name");
    const name = parser.variantName();
    return { kind: "member", span: parser.spanFrom(first), object, name };
  }
  if (parser.accept(t.LeftParen)) {
    const args = parser.list(ARGUMENTS, parseExpression);
    return { kind: "call", span: parser.spanFrom(first), callee: object, args };
  }
  if (parser.accept(t.LeftBracket)) return parseSubscript(parser, first, object);
  const typeArgs = parseTypeArguments(parser);
  return { kind: "instantiate", span: parser.spanFrom(first), target: object, typeArgs };
}

function parseSubscript(parser: Parser, first: Token, object: Expression): Expression {
  const outer = parser.enter(IN_BRACKETS);
  const from = startsExpression(parser.next) ? parseExpression(parser) : undefined;
  const isSlice = parser.accept(t.Colon);
  const to = isSlice && startsExpression(parser.next) ? parseExpression(parser) : undefined;
  const index = isSlice ? undefined : (from ?? parser.missing("an index"));
  parser.surroundings = outer;
  parser.expect(t.RightBracket);
  const span = parser.spanFrom(first);
  return index === undefined ? { kind: "slice", span, object, from, to } : { kind: "index", span, object, index };
}

function ruleForPrimary(token: Token): Rule<Expression> {
  switch (token.tokenType) {
    case t.Name:
    case t.None:
      return parseName;
    case t.LeftParen:
      return parseParenthesized;
    case t.LeftBracket:
      return parseList;
    case t.LeftBrace:
      return parseSetOrMap;
    case t.Func:
      return parseLambda;
    case t.If:
      return parseIf;
    case t.Match:
      return parseMatch;
    default:
      return startsExpression(token) ? parseLiteral : (parser) => parser.missing("an expression");
  }
}

function parseName(parser: Parser): Expression {
  parser.refuseNext(prefixWordHint(parser.tokens, parser.next));
  const { text, span } = parser.variantName();
  return parser.hasFailed ? { kind: "error", span } : { kind: "name", span, name: text, nameSpan: span };
}

function parseParenthesized(parser: Parser): Expression {
  const first = parser.advance();
  const outer = parser.enter(IN_BRACKETS);
  const left = parseExpression(parser);
  const right = parser.accept(t.Comma) ? parseExpression(parser) : undefined;
  if (right !== undefined) parser.accept(t.Comma);
  parser.surroundings = outer;
  parser.expect(t.RightParen, right && AFTER_TUPLE);
  const span = parser.spanFrom(first);
  if (right !== undefined) return { kind: "tuple", span, left, right };
  return { ...left, span, innerSpans: [left.span].concat(left.innerSpans ?? []) };
}

function parseList(parser: Parser): Expression {
  const first = parser.advance();
  const items = parser.list(LIST_ITEMS, parseExpression);
  return { kind: "list", span: parser.spanFrom(first), items };
}

/** The first item decides which it is. */
function parseSetOrMap(parser: Parser): Expression {
  const first = parser.advance();
  const items: Expression[] = [];
  const entries: MapEntry[] = [];
  const isEmptyMap = parser.atSecond(t.RightBrace) && parser.accept(t.Colon);
  parser.list(SET_OR_MAP_ITEMS, () => {
    const key = parseExpression(parser);
    if (items.length === 0 && parser.accept(t.Colon)) entries.push({ key, value: parseExpression(parser) });
    else if (entries.length === 0) items.push(key);
    else entries.push({ key, value: parser.missing("':' and a value") });
  });
  const span = parser.spanFrom(first);
  return isEmptyMap || entries.length > 0 ? { kind: "map", span, entries } : { kind: "set", span, items };
}
