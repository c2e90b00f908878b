// Prettier's document algebra, after Wadler's "A prettier printer": a group goes on one line if it fits, and otherwise
// each `line` directly in it is a line end.
import { builders, printer, utils } from "prettier/doc";
import type { FormatOptions } from "./options.ts";

export type Doc = builders.Doc;

export const { breakParent, conditionalGroup, fill, group, hardline, ifBreak, line, lineSuffix, softline } = builders;
export const { willBreak } = utils;

const TAB_WIDTH = 4;

export function render(doc: Doc, { indentType, indentCount, lineWidth }: FormatOptions): string {
  const useTabs = indentType === "tab";
  const tabWidth = useTabs ? TAB_WIDTH : indentCount;
  return printer.printDocToString(doc, { printWidth: lineWidth, useTabs, tabWidth }).formatted;
}

export function indent({ indentType, indentCount }: FormatOptions, doc: Doc, levels = 1): Doc {
  let indented = doc;
  for (let left = levels * (indentType === "tab" ? indentCount : 1); left > 0; left--) {
    indented = builders.indent(indented);
  }
  return indented;
}

/** A literal or a comment, whose own lines are left as they are. */
export function verbatim(text: string): Doc {
  return text.includes("\n") ? builders.join(builders.literalline, text.split("\n")) : text;
}

/** The same, with the group that it ends in broken. */
export function withLastGroupBroken(doc: Doc): Doc {
  if (Array.isArray(doc)) return doc.length === 0 ? doc : doc.with(-1, withLastGroupBroken(doc[doc.length - 1]));
  return typeof doc === "object" && doc.type === "group" ? group(doc.contents, { shouldBreak: true }) : doc;
}
