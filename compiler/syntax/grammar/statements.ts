import type { ArithmeticOperator, Expression, Statement } from "../ast.ts";
import { misplacedTest, semicolon } from "../hints/omissions.ts";
import { mayShareLine } from "../hints/sharing.ts";
import { startsExpression } from "../token-list.ts";
import { type Token, t } from "../tokens.ts";
import { parseBlock, parseFor, parseIf, parseMatch, parseWhile } from "./control.ts";
import {
  parseClass,
  parseEnum,
  parseExtension,
  parseInterface,
  refuseForeignOpening,
  reportMissingValue,
} from "./declarations.ts";
import { parseExpression } from "./expressions.ts";
import { atExtern, parseExtern, parseFunction, parseLead } from "./functions.ts";
import { parseImport } from "./imports.ts";
import type { Parser, Rule } from "./parser.ts";
import { recoverItem, skippedFrom } from "./recovery.ts";
import { parseType } from "./types.ts";

const ASSIGNMENTS = new Set([t.Assign, t.PlusAssign, t.MinusAssign, t.StarAssign, t.SlashAssign, t.PercentAssign]);

/** Up to the end of the block or the file. */
export function parseStatements(parser: Parser): Statement[] {
  const statements: Statement[] = [];
  while (!parser.atEndOfBlock()) {
    const first = parser.next;
    refuseForeignOpening(parser);
    const statement = ruleForStatement(parser)(parser);
    statements.push(endStatement(parser, first, statement));
  }
  return statements;
}

function endStatement(parser: Parser, first: Token, statement: Statement): Statement {
  skipSemicolons(parser);
  if (!parser.hasFailed && !mayShareLine(parser.tokens, first, parser.next)) parser.fail("the end of the statement");
  if (parser.hasFailed) {
    const { partial } = recoverItem(parser, "statement", first, statement);
    return { ...skippedFrom(parser, first), partial };
  }
  if (statement.kind === "import") parser.imports.push(statement);
  return statement;
}

export function skipSemicolons(parser: Parser): void {
  while (parser.at(t.Semicolon)) parser.report(semicolon, parser.spanOf(parser.advance()));
}

function ruleForStatement(parser: Parser): Rule<Statement> {
  const { next, surroundings } = parser;
  if (atTest(parser)) return parseTest;
  if (atExtern(parser)) return parseExtern;
  if (next.image === "extend" && parser.isStdlib && parser.depth === 0) return parseExtension;
  if (parser.at(t.Auto) || parser.at(t.Const) || parser.atTypeAndName()) return parseVariable;
  switch (next.tokenType) {
    case t.At:
      return parser.isStdlib ? parseAttributed : missingStatement;
    case t.Func:
      return parser.atSecond(t.LeftParen) ? parseSimple : parseFunction;
    case t.Class:
      return parseClass;
    case t.Interface:
      return parseInterface;
    case t.Enum:
      return parseEnum;
    case t.If:
    case t.Match:
    case t.LeftBrace:
      return surroundings.givesValue ? parseSimple : parseCompound;
    case t.While:
      return parseWhile;
    case t.For:
      return parseFor;
    case t.Break:
    case t.Continue:
    case t.Return:
      return parseJump;
    case t.Import:
      return parseImport;
    default:
      return startsExpression(next) ? parseSimple : missingStatement;
  }
}

function missingStatement(parser: Parser): Statement {
  return { ...parser.missing("a statement"), names: [] };
}

function parseAttributed(parser: Parser): Statement {
  const lead = parseLead(parser);
  if (parser.at(t.Func)) return parseFunction(parser, lead);
  if (parser.at(t.Class)) return parseClass(parser, lead);
  if (parser.at(t.Interface)) return parseInterface(parser, lead);
  if (parser.at(t.Enum)) return parseEnum(parser, lead);
  parser.fail("a declaration");
  return missingStatement(parser);
}

function atTest({ next, tokens }: Parser): boolean {
  if (next.image !== "test" && next.image !== "bench") return false;
  return tokens.continuesWith(next.index + 1, t.String) && tokens.is(next.index + 2, t.LeftBrace);
}

function parseTest(parser: Parser): Statement {
  const first = parser.advance();
  const kind = first.image === "test" ? "test" : "bench";
  if (parser.depth > 0) {
    parser.report(misplacedTest(kind), parser.spanOf(first));
    parser.fail();
    return missingStatement(parser);
  }
  const title = parser.advance();
  const body = parseBlock(parser);
  return { kind, span: parser.spanFrom(first), title: String(title.value), titleSpan: parser.spanOf(title), body };
}

function parseVariable(parser: Parser): Statement {
  const first = parser.next;
  const isConst = parser.accept(t.Const);
  const type = !parser.accept(t.Auto) && parser.atTypeAndName() ? parseType(parser) : undefined;
  const name = parser.name();
  let value = parser.accept(t.Assign) ? parseExpression(parser) : undefined;
  if (isConst || type === undefined) value ??= reportMissingValue(parser, name, isConst);
  return { kind: "variable", span: parser.spanFrom(first), isConst, type, name, value };
}

/** What would be an expression anywhere else, and ends at its last brace here. */
function parseCompound(parser: Parser): Statement {
  if (parser.at(t.If)) return standingAlone(parseIf(parser, false));
  if (parser.at(t.Match)) return standingAlone(parseMatch(parser, false));
  const body = parseBlock(parser);
  return { kind: "block", span: body.span, body };
}

function standingAlone(expression: Expression): Statement {
  return { kind: "expression", span: expression.span, expression };
}

function parseJump(parser: Parser): Statement {
  const first = parser.advance();
  if (first.tokenType === t.Break) return { kind: "break", span: parser.spanOf(first) };
  if (first.tokenType === t.Continue) return { kind: "continue", span: parser.spanOf(first) };
  const value = parser.lineGoesOn() && startsExpression(parser.next) ? parseExpression(parser) : undefined;
  return { kind: "return", span: parser.spanFrom(first), value };
}

/** An expression, alone or as the target of a change. */
function parseSimple(parser: Parser): Statement {
  const first = parser.next;
  const target = parseExpression(parser);
  if (!parser.lineGoesOn()) return standingAlone(target);
  if (parser.accept(t.PlusPlus)) return { kind: "step", span: parser.spanFrom(first), target, operator: "++" };
  if (parser.accept(t.MinusMinus)) return { kind: "step", span: parser.spanFrom(first), target, operator: "--" };
  if (!ASSIGNMENTS.has(parser.next.tokenType)) return standingAlone(target);
  const { image } = parser.advance();
  const operator = image === "=" ? undefined : (image[0] as ArithmeticOperator);
  const value = parseExpression(parser);
  return { kind: "assign", span: parser.spanFrom(first), target, operator, value };
}
