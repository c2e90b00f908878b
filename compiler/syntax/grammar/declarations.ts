// Classes, interfaces, enums and extensions.
import type {
  ClassDeclaration,
  Declaration,
  Expression,
  Field,
  FunctionDeclaration,
  Members,
  Name,
  NamedType,
  PayloadField,
  Skipped,
  Variant,
} from "../ast.ts";
import { misplacedExtern, missingValue } from "../hints/omissions.ts";
import { openingWordHint, reversedDeclaration } from "../hints/words.ts";
import { startsType } from "../token-list.ts";
import { type Token, t } from "../tokens.ts";
import { closeBraces, expectBody } from "./control.ts";
import { parseExpression } from "./expressions.ts";
import { atExtern, type Lead, parseConstraints, parseFunction, parseLead, type Role } from "./functions.ts";
import { IN_BLOCK, type Parser } from "./parser.ts";
import { recoverHeader, recoverItem } from "./recovery.ts";
import { skipSemicolons } from "./statements.ts";
import { parseNamedType, parseType, parseTypeParameters, TYPES_IN_PARENTHESES } from "./types.ts";

const MEMBER_KEYWORDS = new Set([t.Func, t.Common, t.Const, t.At]);

export function parseClass(parser: Parser, lead = parseLead(parser)): Declaration {
  const header = parseClassHeader(parser);
  const members = parseMembers(parser, "defined");
  return finishClass(parser, lead, header, members);
}

function finishClass(parser: Parser, { first, attributes }: Lead, header: ClassHeader, members: Members): Declaration {
  const { skippedHeader, ...declared } = header;
  const skipped = skippedHeader === undefined ? members.skipped : [skippedHeader, ...members.skipped];
  const damaged = members.damaged || skippedHeader !== undefined;
  const constraints = parseConstraints(parser);
  const span = parser.spanFrom(first);
  return { kind: "class", span, attributes, ...declared, ...members, skipped, damaged, constraints };
}

interface ClassHeader extends Pick<ClassDeclaration, "name" | "typeParameters" | "interfaces"> {
  readonly skippedHeader?: Skipped<never>;
}

function parseClassHeader(parser: Parser): ClassHeader {
  const keyword = parser.advance();
  const name = parser.name();
  const typeParameters = parseTypeParameters(parser);
  const interfaces: NamedType[] = [];
  if (parser.hasFailed) return { name, typeParameters, interfaces };
  let rest: Token = parser.next;
  const parseOne = (): void => {
    const type = parseNamedType(parser);
    if (parser.hasFailed) return;
    interfaces.push(type);
    rest = parser.next;
  };
  if (parser.accept(t.Is)) {
    parseOne();
    while (parser.accept(t.Comma)) if (parser.at(t.Name)) parseOne();
  }
  expectBody(parser);
  const skippedHeader = recoverHeader(parser, "class", keyword) && { span: parser.spanFrom(rest) };
  return { name, typeParameters, interfaces, skippedHeader };
}

export function parseInterface(parser: Parser, { first, attributes } = parseLead(parser)): Declaration {
  parser.advance();
  const name = parser.name();
  const typeParameters = parseTypeParameters(parser);
  const members = parseMembers(parser, "declared");
  return { kind: "interface", span: parser.spanFrom(first), attributes, name, typeParameters, ...members };
}

export function parseExtension(parser: Parser): Declaration {
  const first = parser.advance();
  const typeParameters = parseTypeParameters(parser);
  const target = parseType(parser);
  const { methods } = parseMembers(parser, "defined");
  return { kind: "extend", span: parser.spanFrom(first), typeParameters, target, methods };
}

function parseMembers(parser: Parser, role: Role): Members {
  const fields: Field[] = [];
  const methods: FunctionDeclaration[] = [];
  const skipped: Skipped<Field | FunctionDeclaration>[] = [];
  parser.expect(t.LeftBrace);
  const outer = parser.enter(IN_BLOCK);
  while (!parser.atEndOfBlock()) {
    const first = parser.next;
    refuseForeignOpening(parser);
    if (atExtern(parser)) parser.refuseNext(misplacedExtern);
    const lead = parseLead(parser);
    const member = atMethod(parser) ? parseFunction(parser, lead, role) : parseField(parser, lead);
    endMember(parser);
    if (parser.hasFailed) skipped.push(recoverItem(parser, "member", first, member));
    else if ("kind" in member) methods.push(member);
    else fields.push(member);
  }
  parser.surroundings = outer;
  return { fields, methods, skipped, damaged: !closeBraces(parser) || skipped.length > 0 };
}

export function refuseForeignOpening(parser: Parser): void {
  const { tokens, next } = parser;
  parser.refuseNext(openingWordHint(tokens, next, parser.reporter.source) ?? reversedDeclaration(tokens, next));
}

function atMethod(parser: Parser): boolean {
  return (parser.at(t.Func) || parser.at(t.Common)) && !parser.atTypeAndName();
}

function endMember(parser: Parser): void {
  skipSemicolons(parser);
  const { startsLine, tokenType } = parser.next;
  if (startsLine || MEMBER_KEYWORDS.has(tokenType) || parser.atTypeAndName() || parser.at(t.RightBrace)) return;
  parser.fail("the end of the member");
}

function parseField(parser: Parser, { first, attributes }: Lead): Field {
  const isConst = parser.accept(t.Const);
  if (!isConst && !startsType(parser.next)) parser.fail("a field or a method");
  const type = !isConst || parser.atTypeAndName() ? parseType(parser) : undefined;
  if (!parser.lineGoesOn()) parser.fail("the field's name");
  const name = parser.name("the field's name");
  let defaultValue = parser.accept(t.Assign) ? parseExpression(parser) : undefined;
  if (type === undefined) defaultValue ??= reportMissingValue(parser, name, true);
  const constraints = parseConstraints(parser);
  return { span: parser.spanFrom(first), attributes, isConst, type, name, defaultValue, constraints };
}

/** For a name that has neither a value nor, unless it is a constant, a type. */
export function reportMissingValue(parser: Parser, name: Name, isConst: boolean): Expression {
  if (!parser.next.startsLine && !parser.at(t.RightBrace) && !parser.at(t.Semicolon)) parser.fail("'='");
  parser.report(missingValue(name.text, isConst), name.span);
  return { kind: "error", span: parser.emptySpan() };
}

export function parseEnum(parser: Parser, { first, attributes } = parseLead(parser)): Declaration {
  parser.advance();
  const name = parser.name();
  const typeParameters = parseTypeParameters(parser);
  const variants: Variant[] = [];
  const skipped: Skipped<Variant>[] = [];
  parser.expect(t.LeftBrace);
  while (!parser.atEndOfBlock()) {
    const start = parser.next;
    const variant = parseVariant(parser);
    if (parser.hasFailed) skipped.push(recoverItem(parser, "variant", start, variant));
    else variants.push(variant);
  }
  const damaged = !closeBraces(parser) || skipped.length > 0;
  return { kind: "enum", span: parser.spanFrom(first), attributes, name, typeParameters, variants, skipped, damaged };
}

function parseVariant(parser: Parser): Variant {
  const first = parser.next;
  const name = parser.variantName("a variant");
  const payload = parser.accept(t.LeftParen) ? parser.list(TYPES_IN_PARENTHESES, parsePayloadField) : [];
  const constraints = parseConstraints(parser);
  const span = parser.spanFrom(first);
  const hasComma = parser.accept(t.Comma);
  skipSemicolons(parser);
  const isSeparated = hasComma || parser.next.startsLine || parser.previous.tokenType === t.Semicolon;
  if (!isSeparated && !parser.at(t.RightBrace)) parser.fail("',' or a line end");
  return { span, name, payload, constraints };
}

function parsePayloadField(parser: Parser): PayloadField {
  const first = parser.next;
  const type = parseType(parser);
  const name = parser.at(t.Name) ? parser.name() : undefined;
  return { span: parser.spanFrom(first), type, name };
}
