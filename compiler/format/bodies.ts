// What has an item on each line: files, blocks, and the braces of classes, enums and matches. Braces that the author
// kept on one line stay there if they fit. None of these is a group, so that its owner breaks with it.
import type { LosslessElement, LosslessTree } from "../syntax/lossless/tree.ts";
import { breakParent, type Doc, hardline, ifBreak, indent, line } from "./doc.ts";
import { breakableGap, closingGap, leadingGap, lineGap } from "./gaps.ts";
import { printEmpty } from "./lists.ts";
import { type Bracketed, elementOf, gapBefore, hasLineEnd, kindOf, split } from "./pieces.ts";
import type { Printer } from "./printer.ts";

const DECLARATIONS = new Set(["class", "interface", "enum", "extend", "test", "bench"]);

/** Imports, variables and functions without a body come in runs, which the author divides. */
function standsApart(element: LosslessElement): boolean {
  if (element.role === "statement" && element.syntax.kind === "function") return element.syntax.body !== undefined;
  return DECLARATIONS.has(kindOf(element));
}

export function printFile(printer: Printer, file: LosslessTree): Doc {
  const { pieces, lastGap } = split(file);
  if (pieces.length === 0) return lastGap.comments.length === 0 ? "" : [leadingGap(lastGap, true), hardline];
  const statements = pieces.map(({ gap, element }, index) => {
    if (index === 0) return [leadingGap(gap, false), printer.element(element)];
    const isApart = standsApart(element) || standsApart(pieces[index - 1].element);
    return [
      lineGap(gap, isApart ? printer.options.blankLinesBetweenDeclarations : undefined),
      printer.element(element),
    ];
  });
  return [statements, closingGap(lastGap, "").comments, hardline];
}

/** Statements, or the members of a class. */
export function printBody(printer: Printer, body: Bracketed): Doc {
  const { blankLinesBeforeFunctions, blankLinesBetweenMembers } = printer.options;
  const blankLinesBefore: Record<string, number | undefined> = {
    method: blankLinesBeforeFunctions,
    field: blankLinesBetweenMembers,
  };
  const items = body.items.map((item, index) => {
    const element = elementOf(item);
    return [index === 0 ? "" : lineGap(gapBefore(item), blankLinesBefore[element.role]), printer.element(element)];
  });
  return inBraces(printer, body, items);
}

/** The arms of a match or the variants of an enum, which have commas if the author gave them any. */
export function printAlternatives(printer: Printer, body: Bracketed): Doc {
  const { trailingComma } = printer.options;
  const isOpen = isOpenedOut(body);
  const isMatch = body.items.some((item) => elementOf(item).role === "arm");
  const isAlways = isMatch && trailingComma === "always";
  const comma = body.hasCommas || isAlways ? "," : "";
  const lastComma = isAlways ? "," : trailingComma === "never" ? "" : ifBreak(comma);
  const items = body.items.map((item, index) => [
    index === 0 ? "" : isOpen ? lineGap(gapBefore(item)) : breakableGap(gapBefore(item), line),
    printer.element(elementOf(item)),
    closingGap(item.beforeComma, "").comments,
    index < body.items.length - 1 ? comma : lastComma,
  ]);
  return inBraces(printer, body, items);
}

function isOpenedOut({ items, lastGap }: Bracketed): boolean {
  return hasLineEnd(lastGap) || items.some((item) => hasLineEnd(gapBefore(item)));
}

function inBraces({ options }: Printer, body: Bracketed, items: Doc[]): Doc {
  if (items.length === 0) return printEmpty(options, body, " ");
  const { comments, end } = closingGap(body.lastGap, line);
  const inner = [breakableGap(gapBefore(body.items[0]), line, 0), items, comments];
  return ["{", indent(options, inner), end, isOpenedOut(body) ? breakParent : "", "}"];
}
