// From a node to its document. Most nodes are just their pieces in a row, so one rule for spaces serves the whole
// grammar, and no token or comment can be forgotten.
import type { LosslessElement, LosslessNode } from "../syntax/lossless/tree.ts";
import { printAlternatives, printBody, printFile } from "./bodies.ts";
import { hasSuffix, printOperators, printSuffixes } from "./chains.ts";
import { type Doc, group, hardline, indent, line, verbatim } from "./doc.ts";
import { breakableGap, closingGap, fixedGap } from "./gaps.ts";
import { type ListKind, printList } from "./lists.ts";
import type { FormatOptions } from "./options.ts";
import { bracketed, hasLineEnd, kindOf, type Piece, piecesOf, tokenOf } from "./pieces.ts";
import type { Printer } from "./printer.ts";

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["<", ">"],
]);
const NO_SPACE_BEFORE = new Set([",", ".", ":", "(", "[", "<", "++", "--"]);
const NO_SPACE_AFTER = new Set([".", "..", "@"]);
const PREFIXES = new Set(["-", "!", "&", "&&", "*", "**"]);
const WITH_MEMBERS = new Set(["class", "interface", "extend"]);
const WITH_ALTERNATIVES = new Set(["enum", "match"]);
/** Their conditions hang by two levels, to stand apart from the body. */
const WITH_CONDITION = new Set(["branch", "while", "for", "match", "arm"]);
/** An `if` is one group, so that its branches break together. */
const UNGROUPED = new Set(["branch", "lambda"]);

export class NodePrinter implements Printer {
  constructor(readonly options: FormatOptions) {}

  element(element: LosslessElement, hanging = 1): Doc {
    if (element.role === "leaf") return verbatim(element.text);
    if (element.role === "file") return printFile(this, element);
    if (element.role === "block") return printBody(this, bracketed(piecesOf(element)));
    if (kindOf(element) === "binary") return printOperators(this, element, hanging);
    if (hasSuffix(element)) return printSuffixes(this, element, hanging);
    const pieces = piecesOf(element);
    if (element.role === "parentheses") return this.snug(pieces);
    // An attribute on a line of its own is no reason to break the declaration.
    const lead = pieces.findIndex((piece) => piece.element.role !== "attribute");
    const doc = this.sequence(pieces.slice(lead), element);
    const isGroup = !UNGROUPED.has(kindOf(element)) && pieces.some((piece) => startsBody(piece, element));
    const whole = isGroup ? group(doc) : doc;
    if (lead === 0) return whole;
    return [this.sequence(pieces.slice(0, lead)), afterAttribute(pieces[lead]), whole];
  }

  /** Without an `owner` they are the suffix of a chain, or have no brackets. */
  sequence(pieces: readonly Piece[], owner?: LosslessNode): Doc {
    const docs: Doc[] = [];
    const kind = owner === undefined ? "" : kindOf(owner);
    for (let index = 0; index < pieces.length; index++) {
      const { element } = pieces[index];
      if (index > 0) docs.push(this.gapBefore(pieces, index, owner));
      const closer = CLOSERS.get(tokenOf(element));
      if (closer !== undefined) {
        const end = pieces.findIndex((piece, at) => at > index && tokenOf(piece.element) === closer);
        const isWhere = index > 0 && isWhereAt(pieces, index - 1);
        const doc = this.brackets(pieces.slice(index, end + 1), owner, isWhere);
        docs.push(isWhere && this.hasOwnLineForWhere(kind) && kind !== "class" ? indent(this.options, doc) : doc);
        index = end;
      } else if (kind === "lambda" && element.role === "block") {
        docs.push(group([docs.pop() ?? "", this.element(element)]));
      } else docs.push(this.element(element, WITH_CONDITION.has(kind) ? 2 : 1));
    }
    return docs;
  }

  private brackets(pieces: readonly Piece[], owner: LosslessNode | undefined, isWhere: boolean): Doc {
    const opener = tokenOf(pieces[0].element);
    if (owner === undefined && opener === "[") return this.snug(pieces);
    const list = bracketed(pieces);
    if (isWhere) return printList(this, list, "conditions");
    const kind = owner === undefined ? "call" : kindOf(owner);
    if (opener === "{" && WITH_MEMBERS.has(kind)) return printBody(this, list);
    if (opener === "{" && WITH_ALTERNATIVES.has(kind)) return printAlternatives(this, list);
    return printList(this, list, listKindOf(kind, opener));
  }

  /** Parentheses and subscripts, which have no spaces or line ends of their own. */
  private snug(pieces: readonly Piece[]): Doc {
    const { options } = this;
    const last = pieces[pieces.length - 1];
    const inner = pieces.slice(1, -1).map(({ gap, element }) => [fixedGap(options, gap, ""), this.element(element)]);
    const { comments, end } = closingGap(last.gap, "");
    return [tokenOf(pieces[0].element), inner, indent(options, comments), end, tokenOf(last.element)];
  }

  private hasOwnLineForWhere(kind: string): boolean {
    return this.options.wherePosition === "own_line" && kind !== "lambda";
  }

  private gapBefore(pieces: readonly Piece[], index: number, owner: LosslessNode | undefined): Doc {
    const { options } = this;
    const piece = pieces[index];
    const { gap, element } = piece;
    const previous = pieces[index - 1].element;
    const token = tokenOf(element);
    if (previous.role === "attribute") return afterAttribute(piece);
    if (owner !== undefined) {
      const kind = kindOf(owner);
      if (
        token === "else" ||
        (element.role !== "branch" && startsBody(piece, owner) && !isWhereAt(pieces, index - 1))
      ) {
        // Only the braces of an expression may share a line with their contents.
        const nextLine = owner.role === "statement" || owner.role === "method" ? hardline : line;
        return breakableGap(gap, options.braceStyle === "next_line" ? nextLine : " ", 0);
      }
      if (this.hasOwnLineForWhere(kind)) {
        if (isWhereAt(pieces, index)) return indent(options, breakableGap(gap, hardline, 0), kind === "class" ? 0 : 1);
        if (token === "returns" && tokenOf(previous) === "}") return breakableGap(gap, hardline, 0);
      }
    }
    const isPrefixed = index === 1 && PREFIXES.has(tokenOf(previous)) && !wouldFuse(previous, element);
    const isTight = isPrefixed || NO_SPACE_BEFORE.has(token) || NO_SPACE_AFTER.has(tokenOf(previous));
    return fixedGap(options, gap, isTight ? "" : " ");
  }
}

function afterAttribute({ gap }: Piece): Doc {
  return breakableGap(gap, hasLineEnd(gap) ? hardline : " ", 0);
}

function startsBody({ element }: Piece, owner: LosslessNode): boolean {
  if (element.role === "block" || element.role === "branch") return true;
  return tokenOf(element) === "{" && (WITH_MEMBERS.has(kindOf(owner)) || WITH_ALTERNATIVES.has(kindOf(owner)));
}

/** A class or an enum may be named `where`. */
function isWhereAt(pieces: readonly Piece[], index: number): boolean {
  const [previous, token, next] = [-1, 0, 1].map((offset) => tokenOf(pieces[index + offset]?.element));
  return token === "where" && next === "{" && !WITH_MEMBERS.has(previous) && previous !== "enum";
}

/** `- -x` is not `--x`. */
function wouldFuse(prefix: LosslessElement, { span }: LosslessElement): boolean {
  const sign = tokenOf(prefix);
  return sign !== "!" && span.file.text[span.start] === sign;
}

function listKindOf(kind: string, opener: string): ListKind {
  if (opener === "<" || kind === "type") return "types";
  if (kind === "list" || kind === "set" || kind === "map") return "literal";
  return kind === "call" ? "arguments" : "other";
}
