// What stands between commas: arguments, parameters, literals, patterns and imported names. A list goes on one line, or
// else has an item on each.
import { textOf } from "../diagnostics/source.ts";
import type { Expression } from "../syntax/ast.ts";
import type { LosslessElement } from "../syntax/lossless/tree.ts";
import {
  breakParent,
  conditionalGroup,
  type Doc,
  fill,
  group,
  ifBreak,
  indent,
  line,
  softline,
  willBreak,
  withLastGroupBroken,
} from "./doc.ts";
import { breakableGap, closingGap, lineGap } from "./gaps.ts";
import type { FormatOptions } from "./options.ts";
import { type Bracketed, elementOf, gapBefore, hasLineEnd, type Item, kindOf, tokenOf } from "./pieces.ts";
import type { Printer } from "./printer.ts";

/** A literal that the author opened out stays so. Types are never broken, and conditions have spaces in their braces. */
export type ListKind = "arguments" | "literal" | "conditions" | "types" | "other";

const ATOMS = new Set(["int", "float", "char", "bool", "string", "bytes", "name", "importItem"]);
/** Text and names up to this long read well in rows. */
const MAX_ROW_ITEM = 12;

export function printEmpty(options: FormatOptions, { opener, lastGap, closer }: Bracketed, padding: string): Doc {
  if (lastGap.comments.length === 0) return opener + closer;
  const { comments, end } = closingGap(lastGap, padding, true);
  return [opener, indent(options, comments), end, closer];
}

export function printList(printer: Printer, list: Bracketed, kind: ListKind): Doc {
  const { options } = printer;
  const { opener, items, lastGap, closer } = list;
  if (items.length === 0) return printEmpty(options, list, " ");
  const docs = items.map((item) => printItem(printer, item, items.length === 1));
  if (kind === "types" && !hasComments(list)) return [opener, withCommas(docs), closer];

  const padding = kind === "conditions" ? line : softline;
  const isOpen = (kind === "literal" || kind === "conditions") && hasLineEnd(gapBefore(items[0]));
  const isInRows = (kind === "literal" || elementOf(items[0]).role === "importItem") && goesInRows(items, isOpen);
  const parts = items.flatMap((item, index): Doc[] => {
    const gap = gapBefore(item);
    const separator = isOpen && hasLineEnd(gap) ? lineGap(gap) : breakableGap(gap, line);
    const doc = [docs[index], index < items.length - 1 ? "," : ""];
    return index === 0 ? [doc] : [separator, doc];
  });
  const { comments, end } = closingGap(lastGap, padding);
  const id = Symbol();
  parts.push([parts.pop() ?? "", lastComma(options, list, kind, id)]);
  const inner = [breakableGap(gapBefore(items[0]), padding, 0), isInRows ? fill(parts) : parts, comments];
  const contents = [opener, indent(options, inner), end, closer];
  const last = docs[docs.length - 1];
  const mayHug = kind === "arguments" && !hasComments(list) && endsInBody(items, last);
  if (!mayHug || docs.slice(0, -1).some(willBreak)) return group(contents, { shouldBreak: isOpen, id });
  const hugging = (doc: Doc): Doc => [opener, withCommas(docs.with(-1, doc)), closer];
  const apart = group(contents, { shouldBreak: true, id });
  if (willBreak(last)) return [breakParent, conditionalGroup([hugging(last), apart])];
  return conditionalGroup([hugging(last), hugging(withLastGroupBroken(last)), apart]);
}

function printItem(printer: Printer, item: Item, isAlone: boolean): Doc {
  // The lines of a lone sum need no indent to tell them from the next item.
  const hanging = isAlone && kindOf(elementOf(item)) === "binary" ? 0 : 1;
  const doc = item.pieces.length > 1 ? printer.sequence(item.pieces) : printer.element(elementOf(item), hanging);
  return item.beforeComma.comments.length === 0 ? doc : [doc, closingGap(item.beforeComma, "").comments];
}

function withCommas(docs: readonly Doc[]): Doc {
  return docs.map((doc, index) => (index === 0 ? doc : [", ", doc]));
}

function lastComma({ trailingComma }: FormatOptions, { items }: Bracketed, kind: ListKind, groupId: symbol): Doc {
  const isEmptyMap = tokenOf(elementOf(items[0])) === ":";
  if (trailingComma === "never" || isEmptyMap) return "";
  return trailingComma === "always" && kind === "literal" ? "," : ifBreak(",", "", { groupId });
}

function hasComments({ items, lastGap }: Bracketed): boolean {
  return [lastGap, ...items.map(gapBefore)].some(({ comments }) => comments.length > 0);
}

/** Numbers and short words fill their lines, and a table keeps the rows that the author gave it. */
function goesInRows(items: readonly Item[], isOpen: boolean): boolean {
  const hasRows = isOpen && items.slice(1).some((item) => hasLineEnd(gapBefore(item)));
  return items.map(elementOf).every((element) => {
    const kind = kindOf(element);
    const isShort = element.span.end - element.span.start <= MAX_ROW_ITEM;
    return ATOMS.has(kind) && (hasRows || isShort || kind === "int" || kind === "float" || kind === "importItem");
  });
}

/** Whether it has brackets or lines of its own to spread over, so that it can start on the line of what holds it. */
export function hasBody(element: LosslessElement): boolean {
  return element.role === "expression" && isBody(element.syntax);
}

function isBody(syntax: Expression): boolean {
  if (syntax.kind === "list" || syntax.kind === "set") return syntax.items.length > 0;
  if (syntax.kind === "map") return syntax.entries.length > 0;
  if (syntax.kind === "string") return textOf(syntax.span).includes("\n");
  return syntax.kind === "lambda" || syntax.kind === "match";
}

/** Whether the last argument may start on the call's line and end at its bracket, as in `f(a, func() … {` and `})`. */
function endsInBody(items: readonly Item[], printed: Doc): boolean {
  const [last, previous] = items.slice(-2).map(elementOf).reverse();
  if (last.role !== "expression") return false;
  if (previous === undefined) return isBody(last.syntax) || (wrapsBody(last.syntax) && willBreak(printed));
  // Two of a kind are peers, and a short literal is no reason to keep a long line.
  if (kindOf(previous) === kindOf(last)) return false;
  return isBody(last.syntax) && (last.syntax.kind === "lambda" || willBreak(printed));
}

/** As the `some` of `ok(some(match x { … }))` does. */
function wrapsBody(syntax: Expression): boolean {
  if (syntax.kind !== "call" || textOf(syntax.callee.span).includes("\n")) return false;
  const last = syntax.args.at(-1);
  return last !== undefined && (isBody(last) || (syntax.args.length === 1 && wrapsBody(last)));
}
