// Runs of operators, and of calls and members. Each is a spine of the tree that may be thousands of nodes long, so it is
// flattened by a loop. A line may end after an operator or before a `.name`, even outside brackets.
import { precedenceOf } from "../syntax/grammar/precedence.ts";
import type { LosslessElement, LosslessNode } from "../syntax/lossless/tree.ts";
import { breakParent, conditionalGroup, type Doc, fill, group, hardline, indent, line, willBreak } from "./doc.ts";
import { breakableGap, fixedGap } from "./gaps.ts";
import { hasBody } from "./lists.ts";
import { hasLineEnd, joinGaps, kindOf, NO_GAP, type Piece, piecesOf, tokenOf } from "./pieces.ts";
import type { Printer } from "./printer.ts";

/** The leftmost operand, and the other pieces of each node above it. */
function flatten(node: LosslessNode, isLink: (element: LosslessElement) => boolean): [LosslessElement, Piece[][]] {
  const links: Piece[][] = [];
  let first: LosslessElement = node;
  while (first.role !== "leaf" && isLink(first)) {
    const [inner, ...rest]: Piece[] = piecesOf(first);
    links.push(rest);
    first = inner.element;
  }
  return [first, links.reverse()];
}

function levelOf(element: LosslessElement): number | undefined {
  const isBinary = element.role === "expression" && element.syntax.kind === "binary";
  return isBinary ? precedenceOf(element.syntax.operator) : undefined;
}

/** Arithmetic and text fill their lines. Conditions go one to a line, unless the author had them in rows. */
export function printOperators(printer: Printer, node: LosslessNode, hanging: number): Doc {
  const { options } = printer;
  const level = levelOf(node) ?? 0;
  const [first, links] = flatten(node, (element) => levelOf(element) === level);
  const parts: Doc[] = [];
  let operand = printer.element(first, Math.max(hanging, 1));
  for (const [operator, { gap, element }] of links) {
    const sign = tokenOf(operator.element);
    const isMoved = hasLineEnd(operator.gap);
    const after = isMoved ? joinGaps(operator.gap, gap) : gap;
    const before = [operand, fixedGap(options, isMoved ? NO_GAP : operator.gap, " "), sign];
    // At the end of a line, the `>` of `a < b > c` would close type arguments.
    const staysOnLine = links.length === 1 ? hasBody(element) || isShortComparand(level, element) : sign === ">";
    if (staysOnLine) operand = [before, fixedGap(options, after, " "), printer.element(element)];
    else {
      parts.push(before, indent(options, breakableGap(after, line, 0), hanging));
      operand = indent(options, printer.element(element), hanging);
    }
  }
  parts.push(operand);
  const lineEnds = links.filter((link) => link.some(({ gap }) => hasLineEnd(gap))).length;
  const hasRows = lineEnds > 0 && lineEnds < links.length;
  return group(level > precedenceOf("&&") || hasRows ? fill(parts) : parts);
}

const MAX_SHORT = 4;

function isShort({ span }: LosslessElement): boolean {
  return span.end - span.start <= MAX_SHORT;
}

/** The `0` of `f(…) == 0` would be lost on a line of its own. */
function isShortComparand(level: number, element: LosslessElement): boolean {
  const isComparison = level === precedenceOf("==") || level === precedenceOf("<");
  return isComparison && isShort(element) && element.role !== "leaf" && element.children.length === 1;
}

const SUFFIXES = new Set(["member", "call", "index", "slice", "instantiate"]);

export function hasSuffix(element: LosslessElement): boolean {
  return SUFFIXES.has(kindOf(element));
}

/** A pipeline that does not fit, or that the author broke, has a call on each line. Two plain calls are no pipeline. */
export function printSuffixes(printer: Printer, node: LosslessNode, hanging: number): Doc {
  const { options } = printer;
  const [first, links] = flatten(node, hasSuffix);
  const head = printer.element(first);
  const docs = links.map((link) => printer.sequence(link));
  const joined = (index: number): Doc => [fixedGap(options, links[index][0].gap, ""), docs[index]];
  const oneLine = [head, links.map((_, index) => joined(index))];

  const starts = stepStarts(links);
  const isBroken = starts.some((index) => hasLineEnd(links[index][0].gap));
  const early = links.slice(0, starts.at(-1) ?? 0);
  const hasEarlyLambda = early.some((link) => link.some(({ element }) => kindOf(element) === "lambda"));
  const endsInArguments = links[links.length - 1].length > 2;
  const calls = links.filter((link) => tokenOf(link[0].element) === "(").length;
  const isPipeline = calls > 2 || (calls === 2 && (isBroken || (hasEarlyLambda && endsInArguments)));
  if (!isPipeline || starts.length === 0) return oneLine;

  // `xs` or `Box` alone on a line says too little.
  const keepsFirst = starts[0] === 0 && starts.length > 1 && !hasLineEnd(links[0][0].gap) && isSlight(first);
  const from = starts[keepsFirst ? 1 : 0];
  const steps = links.map((link, index) =>
    index >= from && starts.includes(index) ? [breakableGap(link[0].gap, hardline, 0), docs[index]] : joined(index),
  );
  const expanded = [head, steps.slice(0, from), indent(options, steps.slice(from), hanging)];
  if (isBroken || docs.slice(0, early.length).some(willBreak)) return group(expanded);
  return [willBreak(oneLine) ? breakParent : "", conditionalGroup([oneLine, expanded])];
}

function isSlight(first: LosslessElement): boolean {
  if (first.role !== "expression" || first.syntax.kind !== "name") return false;
  return isShort(first) || /^[A-Z]/.test(first.syntax.name);
}

/** The links that may start a line: each `.name` that is called. */
function stepStarts(links: readonly Piece[][]): number[] {
  const signs = links.map((link) => tokenOf(link[0].element));
  const isCalled = (index: number): boolean => signs[index + (signs[index + 1] === "<" ? 2 : 1)] === "(";
  return signs.flatMap((sign, index) => (sign === "." && isCalled(index) ? [index] : []));
}
