// A file as a run of tokens and trivia that leaves out nothing.
import type { Span } from "../../diagnostics/source.ts";
import type { ParsedFile } from "../ast.ts";
import { balanceBraces } from "../braces.ts";
import { tokenize } from "../lexer.ts";
import { Reporter } from "../reporter.ts";
import { type TokenType, t } from "../tokens.ts";

/** What the parser does not see. A shebang is a comment, and a blank line is a line end after another. */
type Trivia = "byteOrderMark" | "space" | "lineEnd" | "comment";

export interface Leaf {
  readonly role: "leaf";
  readonly type: TokenType | Trivia;
  readonly span: Span;
  /** As it was saved, so a line end may be "\r\n". A span counts each as one, and a byte-order mark as nothing. */
  readonly text: string;
}

type Stretch = Pick<Leaf, "type"> & Pick<Span, "start" | "end">;

export function leavesOfFile(file: ParsedFile): Leaf[] {
  const { source, saved } = file;
  const hasMark = saved.text.startsWith("\uFEFF");
  const leaves: Leaf[] = [];
  if (hasMark)
    leaves.push({ role: "leaf", type: "byteOrderMark", span: { file: source, start: 0, end: 0 }, text: "\uFEFF" });
  let savedEnd = hasMark ? 1 : 0;
  for (const { type, start, end } of stretchesOf(file)) {
    const savedStart = savedEnd;
    for (let at = start; at < end; at++) savedEnd += saved.text.startsWith("\r\n", savedEnd) ? 2 : 1;
    leaves.push({
      role: "leaf",
      type,
      span: { file: source, start, end },
      text: saved.text.slice(savedStart, savedEnd),
    });
  }
  return leaves;
}

/** Between tokens and comments there is white space, and what the lexer reported and dropped. */
const GAP = /(\n)|([ \t\f\v]+)|#[^\n]*|[^ \t\f\v\n]+/g;

function* stretchesOf({ source, saved }: ParsedFile): Generator<Stretch> {
  if (saved.encoding === undefined) {
    if (source.text !== "") yield { type: t.Unreadable, start: 0, end: source.text.length };
    return;
  }
  // Compiling keeps no tokens, so they are read again. Their errors are in the file already.
  const reporter = new Reporter(source);
  const { tokens, comments } = tokenize(reporter);
  const known: Stretch[] = [
    ...balanceBraces(tokens, reporter).map(({ tokenType, startOffset, end }) => ({
      type: tokenType,
      start: startOffset,
      end,
    })),
    ...comments.map(({ start, end }) => ({ type: "comment" as const, start, end })),
  ].sort((a, b) => a.start - b.start);
  let offset = 0;
  for (const stretch of known) {
    for (const { 0: text, 1: lineEnd, 2: space, index } of source.text.slice(offset, stretch.start).matchAll(GAP)) {
      const start = offset + index;
      yield { type: lineEnd ? "lineEnd" : space ? "space" : t.Unreadable, start, end: start + text.length };
    }
    // A supplied `}` and the end of the file have no text.
    if (stretch.end > stretch.start) yield stretch;
    offset = stretch.end;
  }
}
