// Literals and patterns.
import type { ExpressionOf, Literal, Pattern, PatternOf } from "../ast.ts";
import { checkIntRange } from "../literals.ts";
import { startsPattern } from "../token-list.ts";
import { t } from "../tokens.ts";
import type { ListForm, Parser } from "./parser.ts";

const PAYLOAD: ListForm = { closer: t.RightParen, what: "a pattern", starts: startsPattern };
const LIST_ITEMS: ListForm = {
  closer: t.RightBracket,
  what: "a pattern",
  starts: (token) => startsPattern(token) || token.tokenType === t.DotDot,
};

export const AFTER_TUPLE = "')' after the two parts of a tuple";

/** The next token is a literal or a `-`. */
export function parseLiteral(parser: Parser): Literal | ExpressionOf<"error"> {
  const first = parser.next;
  const isNegative = parser.accept(t.Minus);
  if (isNegative && !parser.at(t.Int) && !parser.at(t.Float) && !parser.at(t.BadLiteral)) {
    return parser.missing("a number");
  }
  const { tokenType, value, image } = parser.advance();
  const span = parser.spanFrom(first);
  if (typeof value === "string") return { kind: tokenType === t.Bytes ? "bytes" : "string", span, value };
  if (typeof value === "number") {
    return { kind: tokenType === t.Char ? "char" : "float", span, value: isNegative ? -value : value };
  }
  if (typeof value === "bigint") {
    const signed = isNegative ? -value : value;
    const mistake = checkIntRange(signed, isNegative ? `-${image}` : image);
    if (mistake === undefined) return { kind: "int", span, value: signed };
    parser.reporter.report(mistake, span);
    return { kind: "error", span };
  }
  return tokenType === t.BadLiteral ? { kind: "error", span } : { kind: "bool", span, value: tokenType === t.True };
}

export function parsePattern(parser: Parser): Pattern {
  parser.descend();
  let pattern: Pattern;
  if (parser.at(t.Name) || parser.at(t.None)) pattern = parseNamedPattern(parser);
  else if (parser.at(t.LeftBracket)) pattern = parseListPattern(parser);
  else if (parser.at(t.LeftParen)) pattern = parseTuplePattern(parser);
  else if (startsPattern(parser.next)) pattern = parseLiteralPattern(parser);
  else pattern = parser.missing("a pattern");
  parser.depth--;
  return pattern;
}

function parseLiteralPattern(parser: Parser): Pattern {
  const value = parseLiteral(parser);
  return value.kind === "error" ? value : { kind: "literal", span: value.span, value };
}

function parseNamedPattern(parser: Parser): Pattern {
  const first = parser.next;
  const path = [parser.variantName()];
  while (parser.accept(t.Dot)) path.push(parser.variantName());
  const payload = parser.accept(t.LeftParen) ? parser.list(PAYLOAD, parsePattern) : undefined;
  const span = parser.spanFrom(first);
  const isWildcard = first === parser.previous && first.image === "_";
  return isWildcard ? { kind: "wildcard", span } : { kind: "named", span, path, payload };
}

function parseListPattern(parser: Parser): Pattern {
  const first = parser.advance();
  const items: Pattern[] = [];
  let rest: PatternOf<"list">["rest"];
  parser.list(LIST_ITEMS, () => {
    if (rest !== undefined) parser.fail("']' after the rest of the list");
    else if (parser.at(t.DotDot)) rest = parseRest(parser);
    else items.push(parsePattern(parser));
  });
  return { kind: "list", span: parser.spanFrom(first), items, rest };
}

function parseRest(parser: Parser): PatternOf<"list">["rest"] {
  const first = parser.advance();
  const name = parser.at(t.Name) ? parser.name() : undefined;
  return { span: parser.spanFrom(first), name: name?.text === "_" ? undefined : name };
}

function parseTuplePattern(parser: Parser): Pattern {
  const first = parser.advance();
  const left = parsePattern(parser);
  parser.expect(t.Comma);
  const right = parsePattern(parser);
  parser.accept(t.Comma);
  parser.expect(t.RightParen, AFTER_TUPLE);
  return { kind: "tuple", span: parser.spanFrom(first), left, right };
}
