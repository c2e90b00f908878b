// Blocks, and the constructs that have one: `if`, `match` and the loops.
import type { Arm, Block, Branch, Expression, Skipped, Statement, StatementOf } from "../ast.ts";
import { isSupplied } from "../braces.ts";
import { type Token, t } from "../tokens.ts";
import { parseExpression } from "./expressions.ts";
import { IN_BLOCK, IN_VALUE_BLOCK, type Parser } from "./parser.ts";
import { parsePattern } from "./patterns.ts";
import { partialFrom, recoverHeader, recoverItem } from "./recovery.ts";
import { parseStatements, skipSemicolons } from "./statements.ts";
import { parseType } from "./types.ts";

export function parseBlock(parser: Parser, givesValue = false): Block {
  const { next: first, depth } = parser;
  // A branch that gives a value has been counted as an operand.
  if (!givesValue) parser.descend();
  parser.expect(t.LeftBrace);
  const outer = parser.enter(givesValue ? IN_VALUE_BLOCK : IN_BLOCK);
  const statements = parseStatements(parser);
  parser.surroundings = outer;
  parser.depth = depth;
  const damaged = !closeBraces(parser) || statements.some(({ kind }) => kind === "error");
  return { span: parser.spanFrom(first), statements, damaged };
}

/** Tells whether the `}` was written. */
export function closeBraces(parser: Parser): boolean {
  parser.expect(t.RightBrace);
  return !parser.hasFailed && !isSupplied(parser.previous);
}

export function expectBody(parser: Parser): void {
  if (!parser.at(t.LeftBrace)) parser.fail("'{'");
}

/** Puts a header that was skipped at the start of its body, which may use names that the header declared. */
export function afterLostHeader(lost: StatementOf<"error"> | undefined, body: Block): Block {
  return lost === undefined ? body : { span: body.span, statements: [lost, ...body.statements], damaged: true };
}

interface Condition {
  readonly value: Expression;
  readonly lost?: StatementOf<"error">;
}

/** A keyword, and the expression between it and its body. */
function parseCondition(parser: Parser): Condition {
  const keyword = parser.advance();
  const first = parser.next;
  const value = parseExpression(parser);
  expectBody(parser);
  const partial = partialFrom(parser, first, value);
  const lost = recoverHeader(parser, "condition", keyword);
  return lost === undefined ? { value } : { value: { kind: "error", span: parser.spanFrom(first), partial }, lost };
}

export function parseIf(parser: Parser, givesValue = true): Expression {
  const first = parser.next;
  const branches: Branch[] = [];
  do {
    const keyword = parser.next;
    const { value, lost } = parseCondition(parser);
    const body = afterLostHeader(lost, parseBlock(parser, givesValue));
    branches.push({ span: parser.spanFrom(keyword), condition: value, body });
  } while (parser.atSecond(t.If) && parser.accept(t.Else));
  const otherwise = parser.accept(t.Else) ? parseBlock(parser, givesValue) : undefined;
  return { kind: "if", span: parser.spanFrom(first), branches, otherwise };
}

export function parseMatch(parser: Parser, givesValue = true): Expression {
  const keyword = parser.next;
  const subject = parseCondition(parser).value;
  parser.expect(t.LeftBrace);
  const outer = parser.enter(IN_BLOCK);
  const arms: Arm[] = [];
  const skipped: Skipped<Arm>[] = [];
  while (!parser.atEndOfBlock()) {
    const first = parser.next;
    const arm = parseArm(parser, givesValue);
    if (parser.hasFailed) skipped.push(recoverItem(parser, "arm", first, arm));
    else arms.push(arm);
  }
  parser.surroundings = outer;
  const damaged = !closeBraces(parser) || skipped.length > 0;
  const span = parser.spanFrom(keyword);
  return { kind: "match", span, keywordSpan: parser.spanOf(keyword), subject, arms, skipped, damaged };
}

function parseArm(parser: Parser, givesValue: boolean): Arm {
  const first = parser.next;
  const pattern = parsePattern(parser);
  const guard = parser.accept(t.If) ? parseExpression(parser) : undefined;
  const body = parseBlock(parser, givesValue);
  const span = parser.spanFrom(first);
  parser.accept(t.Comma);
  skipSemicolons(parser);
  return { span, pattern, guard, body };
}

export function parseWhile(parser: Parser): Statement {
  const first = parser.next;
  const { value, lost } = parseCondition(parser);
  const body = afterLostHeader(lost, parseBlock(parser));
  return { kind: "while", span: parser.spanFrom(first), condition: value, body };
}

export function parseFor(parser: Parser): Statement {
  const keyword = parser.advance();
  const { lost, ...header } = parseLoopHeader(parser, keyword);
  const body = afterLostHeader(lost, parseBlock(parser));
  return { kind: "for", span: parser.spanFrom(keyword), ...header, body };
}

type LoopHeader = Pick<StatementOf<"for">, "type" | "name" | "source"> & Pick<Condition, "lost">;

function parseLoopHeader(parser: Parser, keyword: Token): LoopHeader {
  const first = parser.next;
  const type = !parser.accept(t.Auto) && parser.atTypeAndName() ? parseType(parser) : undefined;
  const name = parser.name();
  parser.expect(t.In);
  const sourceStart = parser.next;
  const source = parseExpression(parser);
  expectBody(parser);
  const partial = partialFrom(parser, sourceStart, source);
  const lost = recoverHeader(parser, "for", keyword);
  if (lost === undefined) return { type, name, source };
  const unnamed = { text: "_", span: parser.reporter.span(keyword.end, keyword.end) };
  return { name: unnamed, source: { kind: "error", span: parser.spanFrom(first), partial }, lost };
}
