import type { Occurrence } from "../check/symbols.ts";
import { bind, formatType, resolve, type Substitution, type Type } from "../check/types.ts";
import { findBoundMethod } from "../check/typing/members.ts";
import { hasError } from "../check/typing/shapes.ts";
import type { Span } from "../diagnostics/source.ts";
import { type Description, describe } from "./describe.ts";
import type { View } from "./sources.ts";
import { tokensOf } from "./tokens.ts";

export interface Hover extends Omit<Description, "kind"> {
  readonly span: Span;
}

/** A name's declaration, or else the type of the expression that a literal, an operator or a bracket belongs to. */
export function hover(view: View, offset: number): Hover | undefined {
  const { file, index } = view;
  const occurrence = index.occurrenceAt(file.source.path, offset);
  if (occurrence) return { span: occurrence.span, ...describe(occurrence.symbol, typeArgumentsAt(view, occurrence)) };
  if (!tokensOf(file).some(({ startOffset, end }) => startOffset <= offset && offset < end)) return undefined;
  const expression = index.expressionAt(file.source.path, offset);
  if (!expression || hasError(expression.type) || ["if", "match", "lambda", "void"].includes(expression.kind))
    return undefined;
  return { span: expression.span, declaration: formatType(expression.type) };
}

/** The type of what stands before the dot of a member. */
export function receiverAt({ file, index }: View, { span }: Occurrence): Type | undefined {
  const before = file.source.text.slice(0, span.start).trimEnd();
  if (!before.endsWith(".")) return undefined;
  const receiver = index.expressionAt(file.source.path, before.slice(0, -1).trimEnd().length);
  const type = receiver && resolve(receiver.type);
  return type?.kind === "reference" ? resolve(type.target) : type;
}

/** So that a method of a `list<int>` takes an `int`, and not a `T`. */
export function typeArgumentsAt(view: View, occurrence: Occurrence): Substitution | undefined {
  const { symbol } = occurrence;
  const receiver = symbol.kind === "function" || symbol.kind === "field" ? receiverAt(view, occurrence) : undefined;
  if (!receiver) return undefined;
  if (symbol.kind !== "function")
    return receiver.kind === "named" ? bind(receiver.symbol.typeParameters, receiver.args) : undefined;
  const method = view.program.findMethod(receiver, symbol.name) ?? findBoundMethod(receiver, symbol.name);
  return method && bind(method.symbol.typeParameters.slice(0, method.typeArgs.length), method.typeArgs);
}
