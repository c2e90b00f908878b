// Answers an editor's questions about positions and symbols, from the names that checking resolved and its typed trees.
import type { Span } from "../diagnostics/source.ts";
import { cached } from "../support/memo.ts";
import { writtenNodesOf } from "./analysis/walk.ts";
import type { CheckedBody, ResolvedName } from "./findings.ts";
import type { ModuleSymbol, NamedSymbol, Occurrence, SourceIndex } from "./symbols.ts";
import type { Expression } from "./tree.ts";

export function buildIndex(names: readonly ResolvedName[], bodies: readonly CheckedBody[]): SourceIndex {
  // Where a name was resolved more than once, the last time is the one that the typed tree has.
  const byPosition = new Map<string, Map<number, ResolvedName>>();
  for (const name of names) cached(byPosition, name.span.file.path, () => new Map()).set(name.span.start, name);

  const modules = new Map<string, ModuleSymbol>();
  /** A second look at a body makes its variables and aliases again, and a module is named afresh by each import. */
  const canonical = (symbol: NamedSymbol): NamedSymbol => {
    if (symbol.kind === "module") return cached(modules, symbol.path, () => symbol);
    if (symbol.kind !== "variable" && symbol.kind !== "importAlias") return symbol;
    const declared = byPosition.get(symbol.span.file.path)?.get(symbol.span.start)?.symbol;
    return declared?.kind === symbol.kind ? declared : symbol;
  };

  const byFile = new Map<string, Occurrence[]>();
  const bySymbol = new Map<NamedSymbol, Occurrence[]>();
  for (const [path, inFile] of byPosition) {
    const occurrences = [...inFile.values()]
      .sort((a, b) => a.span.start - b.span.start)
      .map(({ span, symbol }) => ({ span, symbol: canonical(symbol), isDeclaration: isDeclaredAt(symbol, span) }));
    byFile.set(path, occurrences);
    for (const occurrence of occurrences) cached(bySymbol, occurrence.symbol, () => []).push(occurrence);
  }

  return {
    occurrencesIn: (path) => byFile.get(path) ?? [],
    occurrenceAt: (path, offset) => byFile.get(path)?.find(({ span }) => covers(span, offset)),
    occurrencesOf: (symbol) => bySymbol.get(canonical(symbol)) ?? [],
    expressionAt: (path, offset) => {
      const inFile = bodies.filter(({ routine }) => routine.span.file.path === path);
      return innermostExpression(inFile, beforeTrailingSpace(inFile[0]?.routine.span.file.text ?? "", offset));
    },
  };
}

function isDeclaredAt(symbol: NamedSymbol, { file, start }: Span): boolean {
  return "span" in symbol && symbol.span.file === file && symbol.span.start === start;
}

function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** After `f(a, `, the cursor is still in the call. */
function beforeTrailingSpace(text: string, offset: number): number {
  let at = offset;
  while (text[at - 1] === " " && !text[at]?.trim()) at--;
  return at;
}

function innermostExpression(bodies: readonly CheckedBody[], offset: number): Expression | undefined {
  const width = ({ span }: Expression): number => span.end - span.start;
  const unwritten = new Set<Expression>();
  let found: Expression | undefined;
  for (const { statements } of bodies) {
    for (const node of writtenNodesOf(statements.filter(({ span }) => covers(span, offset)))) {
      if (!("type" in node) || !covers(node.span, offset) || unwritten.has(node)) continue;
      // A conversion has the span of its operand, and comes before it.
      if (!found || width(node) <= width(found)) found = node;
      for (const operand of unwrittenOperands(node)) unwritten.add(operand);
    }
  }
  return found;
}

/** The defaults of a call, and the payload of `ok()`. */
function unwrittenOperands(node: Expression): readonly Expression[] {
  if (node.kind === "variant") return node.payload.filter(({ span }) => span === node.span);
  if (node.kind !== "call" && node.kind !== "dispatch") return [];
  const { defaults } = node.kind === "call" ? node.callee : node.method;
  return node.args.filter((arg, index) => arg.kind === "call" && arg.callee === defaults[index]);
}
