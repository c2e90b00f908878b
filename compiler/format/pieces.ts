// A node of the lossless tree as the formatter sees it: its tokens and inner nodes, each with the gap before it.
import type { LosslessElement, LosslessNode } from "../syntax/lossless/tree.ts";

export interface Comment {
  readonly text: string;
  /** The line ends since the token or comment before it. */
  readonly linesBefore: number;
}

/** What the author put between two tokens. */
export interface Gap {
  readonly comments: readonly Comment[];
  /** The line ends after the last comment, or all of them if there is none. */
  readonly linesAfter: number;
}

export interface Piece {
  readonly gap: Gap;
  readonly element: LosslessElement;
}

export const NO_GAP: Gap = { comments: [], linesAfter: 0 };

/** Only a file has a gap before its first piece, or after its last. */
export function split(node: LosslessNode): { pieces: Piece[]; lastGap: Gap } {
  const pieces: Piece[] = [];
  let comments: Comment[] = [];
  let lines = 0;
  for (const element of node.children) {
    const type = element.role === "leaf" ? element.type : undefined;
    if (type === "space" || type === "byteOrderMark") continue;
    if (type === "lineEnd") {
      lines++;
      continue;
    }
    if (type === "comment") comments.push({ text: tokenOf(element).trimEnd(), linesBefore: lines });
    else {
      pieces.push({ gap: { comments, linesAfter: lines }, element });
      comments = [];
    }
    lines = 0;
  }
  return { pieces, lastGap: { comments, linesAfter: lines } };
}

export function piecesOf(node: LosslessNode): Piece[] {
  return split(node).pieces;
}

/** The text of a token, and "" for a node. */
export function tokenOf(element: LosslessElement | undefined): string {
  return element?.role === "leaf" ? element.text : "";
}

/** Such as "call" or "class". What has no kind gives its role. */
export function kindOf(element: LosslessElement): string {
  if (element.role === "expression" || element.role === "statement") return element.syntax.kind;
  return element.role;
}

export function hasLineEnd({ comments, linesAfter }: Gap): boolean {
  return linesAfter > 0 || comments.some(({ linesBefore }) => linesBefore > 0);
}

/** The gaps on both sides of a comma or an operator as one, so that it may be dropped or stay on the line before. */
export function joinGaps(before: Gap, after: Gap): Gap {
  const [first, ...rest] = after.comments;
  if (first === undefined) return { ...before, linesAfter: Math.max(before.linesAfter, after.linesAfter) };
  const moved = { ...first, linesBefore: Math.max(before.linesAfter, first.linesBefore) };
  return { comments: [...before.comments, moved, ...rest], linesAfter: after.linesAfter };
}

/** What stands between commas, or a statement, member or arm. */
export interface Item {
  readonly pieces: Piece[];
  /** Comments between it and its comma, on its own line. */
  beforeComma: Gap;
}

/** A pair of brackets, without the commas in it. */
export interface Bracketed {
  readonly opener: string;
  readonly items: readonly Item[];
  readonly hasCommas: boolean;
  readonly lastGap: Gap;
  readonly closer: string;
}

/** The pieces start with the opening bracket and end with the closing one. */
export function bracketed(pieces: readonly Piece[]): Bracketed {
  const items: Item[] = [];
  let carried = NO_GAP;
  let hasCommas = false;
  let isItemOpen = false;
  for (const { gap, element } of pieces.slice(1, -1)) {
    if (tokenOf(element) === ",") {
      if (hasLineEnd(gap)) carried = gap;
      else items[items.length - 1].beforeComma = gap;
      hasCommas = true;
      isItemOpen = false;
      continue;
    }
    const piece = { gap: joinGaps(carried, gap), element };
    carried = NO_GAP;
    // Only `..rest` has two pieces.
    if (isItemOpen) items[items.length - 1].pieces.push(piece);
    else items.push({ pieces: [piece], beforeComma: NO_GAP });
    isItemOpen = tokenOf(element) === "..";
  }
  const last = pieces[pieces.length - 1];
  const lastGap = joinGaps(carried, last.gap);
  return { opener: tokenOf(pieces[0].element), items, hasCommas, lastGap, closer: tokenOf(last.element) };
}

export function gapBefore(item: Item): Gap {
  return item.pieces[0].gap;
}

export function elementOf(item: Item): LosslessElement {
  return item.pieces[0].element;
}
