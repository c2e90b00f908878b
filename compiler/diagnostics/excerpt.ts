// A line of source as a terminal shows it, and where in it a mark goes.
import type { Span } from "./source.ts";

export interface Excerpt {
  readonly text: string;
  /** Where the mark starts and how long it is, in terminal cells. */
  readonly offset: number;
  readonly length: number;
}

/** A line longer than this is cut to what is marked and some text on either side. */
const MAX_LINE_LENGTH = 160;
const CONTEXT = 40;
const MAX_MARK_LENGTH = 80;
const TAB = "    ";

/** The part of `span` that is on the given line. */
export function excerpt({ file, start, end }: Span, line: number): Excerpt {
  const text = file.lineText(line);
  const lineStart = file.lineStart(line);
  const from = start < lineStart ? Math.max(text.search(/\S/), 0) : start - lineStart;
  const to = Math.max(from, Math.min(end - lineStart, text.length));
  let [before, marked, after] = [text.slice(0, from), text.slice(from, to), text.slice(to)];
  if (text.length > MAX_LINE_LENGTH) {
    before = tail(before, CONTEXT);
    marked = marked.length > MAX_MARK_LENGTH ? head(marked, CONTEXT) + tail(marked, CONTEXT).slice(1) : marked;
    after = head(after, CONTEXT);
  }
  [before, marked, after] = [before, marked, after].map(printable);
  return { text: before + marked + after, offset: cells(before), length: Math.max(cells(marked), 1) };
}

function head(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\uD800-\uDBFF]$/, "")}…` : text;
}

function tail(text: string, length: number): string {
  return text.length > length ? `…${text.slice(-length).replace(/^[\uDC00-\uDFFF]/, "")}` : text;
}

/** Spells out whatever would move a terminal's cursor, reorder its text or not be seen. */
export function printable(text: string): string {
  return text
    .replaceAll("\t", TAB)
    .replace(
      /(?!\u200D)[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu,
      (character) => `\\u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`,
    );
}

/** East Asian wide and full-width characters, and emoji. */
const WIDE =
  /^[\u1100-\u115F\u2E80-\u303E\u3041-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6\u{20000}-\u{3FFFD}\p{Emoji_Presentation}]|\uFE0F/u;

function cells(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let count = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) count += WIDE.test(segment) ? 2 : 1;
  return count;
}
