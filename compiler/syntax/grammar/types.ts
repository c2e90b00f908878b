// Types and type parameters.
import type { NamedType, TypeNode, TypeParameter } from "../ast.ts";
import { missingReturns } from "../hints/omissions.ts";
import { isName, startsType } from "../token-list.ts";
import { t } from "../tokens.ts";
import type { ListForm, Parser } from "./parser.ts";

const TYPE_ARGUMENTS: ListForm = { closer: t.Greater, what: "a type", starts: startsType };
const TYPE_PARAMETERS: ListForm = { closer: t.Greater, what: "a type parameter", starts: isName };
export const TYPES_IN_PARENTHESES: ListForm = { closer: t.RightParen, what: "a type", starts: startsType };

export function parseType(parser: Parser): TypeNode {
  parser.descend();
  let type: TypeNode;
  if (parser.at(t.Name)) type = parseNamedType(parser);
  else if (parser.at(t.Ampersand) || parser.at(t.And)) type = parseReferenceType(parser);
  else if (parser.at(t.Func)) type = parseFunctionType(parser);
  else type = parser.missing("a type");
  parser.depth--;
  return type;
}

export function parseNamedType(parser: Parser): NamedType {
  const first = parser.next;
  const path = [parser.name("a type")];
  while (parser.accept(t.Dot)) path.push(parser.name());
  const args = parser.at(t.Less) ? parseTypeArguments(parser) : [];
  return { kind: "named", span: parser.spanFrom(first), path, args };
}

export function parseTypeArguments(parser: Parser): TypeNode[] {
  parser.expect(t.Less);
  if (parser.at(t.Greater)) parser.fail("a type");
  return parser.list(TYPE_ARGUMENTS, parseType);
}

/** `&&T` is read as two references, to be refused with the other types that make no sense. */
function parseReferenceType(parser: Parser): TypeNode {
  const first = parser.advance();
  const target = parseType(parser);
  const reference: TypeNode = { kind: "reference", span: parser.spanFrom(first), target };
  return first.tokenType === t.And ? { ...reference, target: reference } : reference;
}

function parseFunctionType(parser: Parser): TypeNode {
  const first = parser.advance();
  parser.expect(t.LeftParen);
  const params = parser.list(TYPES_IN_PARENTHESES, parseType);
  const result = parser.accept(t.Returns) ? parseType(parser) : missingResult(parser);
  return { kind: "function", span: parser.spanFrom(first), params, result };
}

export function missingResult(parser: Parser): TypeNode {
  if (parser.at(t.Foreign) || parser.at(t.Colon)) return parser.missing("'returns'");
  parser.report(missingReturns, parser.spanOf(parser.previous));
  return { kind: "error", span: parser.emptySpan() };
}

/** None, unless a `<` is next. */
export function parseTypeParameters(parser: Parser): TypeParameter[] {
  return parser.accept(t.Less) ? parser.list(TYPE_PARAMETERS, parseTypeParameter) : [];
}

function parseTypeParameter(parser: Parser): TypeParameter {
  const first = parser.next;
  const name = parser.name();
  const bounds: NamedType[] = [];
  if (parser.accept(t.Is)) {
    do bounds.push(parseNamedType(parser));
    while (parser.accept(t.Ampersand));
  }
  return { span: parser.spanFrom(first), name, bounds };
}
