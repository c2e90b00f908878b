// Small builders of typed nodes.
import { type Span, textOf } from "../../diagnostics/source.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Stdlib } from "../names/stdlib.ts";
import type { Expression, ExpressionOf, Salvage, Statement } from "../tree.ts";
import { BOOL, CHAR, FLOAT, INT, NEVER, resolve, STRING } from "../types.ts";
import { signatureOf } from "../typing/conformance.ts";
import type { Method } from "../typing/members.ts";
import { ERROR } from "../typing/shapes.ts";

const LITERAL_TYPES = { int: INT, float: FLOAT, bool: BOOL, char: CHAR, string: STRING };

export function literal(stdlib: Stdlib, { kind, span, value }: ast.Literal): ExpressionOf<"literal"> {
  return { kind: "literal", span, type: kind === "bytes" ? stdlib.type(kind) : LITERAL_TYPES[kind], value };
}

export function literalOf(stdlib: Stdlib, node: ast.Expression): ExpressionOf<"literal"> | undefined {
  return "value" in node ? literal(stdlib, node) : undefined;
}

/** Stands for an expression whose mistake has been reported. */
export function failed(span: Span, operands: readonly Expression[] = [], callee?: Salvage["callee"]): Expression {
  return { kind: "void", span, type: ERROR, salvage: { operands, callee } };
}

/** Stands for text that could not be read. It may have left the function, so nothing after it is held against it. */
export function lostStatement(span: Span, statement?: Statement): Statement {
  return {
    kind: "expression",
    span,
    expression: { kind: "void", span, type: NEVER, salvage: { operands: [], statement } },
  };
}

/** What a reference names, or else the value itself. */
export function throughReference(value: Expression): Expression {
  const type = resolve(value.type);
  return type.kind === "reference" ? { kind: "deref", span: value.span, type: type.target, reference: value } : value;
}

/** A call that the program implies but does not write. */
export function impliedCall(
  span: Span,
  method: Method,
  args: readonly Expression[],
  receiver?: Expression,
): Expression {
  const { symbol: callee, typeArgs } = method;
  return { kind: "call", span, type: signatureOf(method, []).result, callee, typeArgs, receiver, args };
}

const MAX_EXCERPT_LENGTH = 40;

/** The text of an expression, for a suggested fix. */
export function sourceOf({ span }: Expression): string {
  const text = textOf(span);
  return text.length > MAX_EXCERPT_LENGTH || text.includes("\n") ? "value" : text;
}

const OPERATIONS: readonly Expression["kind"][] = [
  "arithmetic",
  "compare",
  "logical",
  "in",
  "unary",
  "use",
  "reference",
];

/** The same, fit to stand before a `.`. */
export function excerpt(expression: Expression): string {
  const text = sourceOf(expression);
  const isAtom = /^(\w+|\([^()]*\))$/.test(text);
  return !isAtom && (OPERATIONS.includes(expression.kind) || /^[-*]/.test(text)) ? `(${text})` : text;
}
