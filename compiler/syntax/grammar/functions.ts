// Functions, methods and lambdas, and the attributes and constraints that other declarations have too.
import type {
  Attribute,
  Block,
  Expression,
  FunctionDeclaration,
  Parameter,
  Signature,
  StatementOf,
  TypeNode,
} from "../ast.ts";
import { externBody, interfaceMethodBody, misplacedExtern } from "../hints/omissions.ts";
import { parameterHint } from "../hints/words.ts";
import { startsExpression, startsType } from "../token-list.ts";
import { type Token, t } from "../tokens.ts";
import { afterLostHeader, expectBody, parseBlock } from "./control.ts";
import { parseExpression } from "./expressions.ts";
import { type ListForm, Parser } from "./parser.ts";
import { partialFrom, recoverHeader } from "./recovery.ts";
import { missingResult, parseType, parseTypeParameters } from "./types.ts";

const PARAMETERS: ListForm = { closer: t.RightParen, what: "a parameter", starts: startsType };
const CONDITIONS: ListForm = { closer: t.RightBrace, what: "a condition", starts: startsExpression };
const STRINGS: ListForm = { closer: t.RightParen, what: "a string", starts: ({ tokenType }) => tokenType === t.String };

/** What stands before the keyword of a declaration. */
export interface Lead {
  readonly first: Token;
  readonly attributes: readonly Attribute[];
}

export function parseLead(parser: Parser): Lead {
  const first = parser.next;
  const attributes: Attribute[] = [];
  while (parser.at(t.At) && parser.isStdlib) {
    const sign = parser.advance();
    const name = parser.name();
    const args = parser.accept(t.LeftParen) ? parser.list(STRINGS, () => String(parser.advance().value)) : [];
    attributes.push({ span: parser.spanFrom(sign), name, args });
  }
  return { first, attributes };
}

/** A function that must have a body; or one that cannot: an interface's method, or an `extern` function. */
export type Role = "defined" | "declared" | "extern";

/** Neither `extern` nor `async` is reserved: they count only on the line of a `func` with a name. */
export function atExtern({ next, tokens }: Parser): boolean {
  if (next.image !== "extern") return false;
  const second = tokens.at(next.index + 1);
  const keyword = second.index + (second.image === "async" && !second.startsLine ? 1 : 0);
  return tokens.continuesWith(keyword, t.Func) && !tokens.is(keyword + 1, t.LeftParen);
}

export function parseExtern(parser: Parser): FunctionDeclaration {
  const first = parser.advance();
  if (parser.depth > 0) parser.report(misplacedExtern, parser.spanOf(first));
  const extern = parser.accept(t.Name) ? "async" : "sync";
  return { ...parseFunction(parser, { first, attributes: [] }, "extern"), extern };
}

export function parseFunction(parser: Parser, lead = parseLead(parser), role: Role = "defined"): FunctionDeclaration {
  const isCommon = parser.accept(t.Common);
  const keyword = parser.next;
  parser.expect(t.Func);
  const name = parser.name();
  const isNamed = !parser.hasFailed;
  let rest = parser.next;
  let typeParameters = parseTypeParameters(parser);
  if (parser.hasFailed) typeParameters = [];
  else rest = parser.next;
  const read = parseSignature(parser, role);
  if (role === "defined" && !parser.isStdlib) expectBody(parser);
  const { signature, lost } = isNamed ? recoverSignature(parser, keyword, rest, read) : { signature: read };
  const body = parser.at(t.LeftBrace) ? parseFunctionBody(parser, role, lost) : undefined;
  const { first, attributes } = lead;
  const span = parser.spanFrom(first);
  return withBody({ kind: "function", span, attributes, isCommon, name, typeParameters, ...signature }, body);
}

type DeferredBody = () => Block;

function withBody(header: FunctionDeclaration, body: Block | DeferredBody | undefined): FunctionDeclaration {
  if (typeof body !== "function") return { ...header, body };
  return Object.defineProperty(header, "body", { get: body, enumerable: true });
}

function parseFunctionBody(parser: Parser, role: Role, lost?: StatementOf<"error">): Block | DeferredBody | undefined {
  if (parser.isStdlib && parser.depth === 0) return deferBody(parser);
  if (role !== "defined")
    parser.report(role === "extern" ? externBody : interfaceMethodBody, parser.spanOf(parser.next));
  const body = afterLostHeader(lost, parseBlock(parser));
  return role === "defined" ? body : undefined;
}

/** A program reaches few of the stdlib's functions, so their bodies are parsed only when asked for. */
function deferBody(parser: Parser): DeferredBody {
  const { next: opener, reporter, tokens } = parser;
  parser.skipTo(opener.partner + 1);
  let body: Block | undefined;
  return () => {
    body ??= parseBlock(new Parser(reporter, tokens, opener.index));
    reporter.assertStdlibIsSound();
    return body;
  };
}

export function parseLambda(parser: Parser): Expression {
  const keyword = parser.advance();
  const first = parser.next;
  const read = parseSignature(parser, "defined");
  expectBody(parser);
  const { signature, lost } = recoverSignature(parser, keyword, first, read);
  // The lambda has been counted as an operand.
  parser.depth--;
  const body = afterLostHeader(lost, parseBlock(parser));
  parser.depth++;
  return { kind: "lambda", span: parser.spanFrom(keyword), ...signature, body };
}

interface RecoveredSignature {
  readonly signature: Signature;
  readonly lost?: StatementOf<"error">;
}

function recoverSignature(parser: Parser, keyword: Token, first: Token, read: Signature): RecoveredSignature {
  const partial = first.tokenType === t.LeftParen ? partialFrom(parser, first, read) : undefined;
  const lost = recoverHeader(parser, "signature", keyword);
  if (lost === undefined) return { signature: read };
  const result: TypeNode = { kind: "error", span: parser.emptySpan() };
  const skippedSignature = { span: parser.spanFrom(first), partial };
  return { signature: { params: [], constraints: [], result, damaged: true, skippedSignature }, lost };
}

function parseSignature(parser: Parser, role: Role): Signature {
  parser.expect(t.LeftParen);
  const params = parser.list(PARAMETERS, parseParameter);
  const constraints = parseConstraints(parser);
  let result = parser.accept(t.Returns) ? parseType(parser) : undefined;
  if (role === "defined") result ??= parser.at(t.LeftBrace) ? missingResult(parser) : parser.missing("'returns'");
  if (role === "extern") result ??= parser.lineGoesOn() ? parser.missing("'returns'") : missingResult(parser);
  return { params, constraints, result, damaged: false };
}

function parseParameter(parser: Parser): Parameter {
  const first = parser.next;
  parser.refuseNext(parameterHint(parser.tokens, first));
  const type = parseType(parser);
  const name = parser.name("the parameter's name");
  const defaultValue = parser.accept(t.Assign) ? parseExpression(parser) : undefined;
  return { span: parser.spanFrom(first), type, name, defaultValue };
}

/** None, unless a `where` is next. */
export function parseConstraints(parser: Parser): Expression[] {
  if (!parser.tokens.startsWhere(parser.next.index)) return [];
  parser.advance();
  parser.expect(t.LeftBrace);
  return parser.list(CONDITIONS, parseExpression);
}
