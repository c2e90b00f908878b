// Changes to the source that mend a diagnostic.
import type { Span } from "./source.ts";
import { closestName } from "./suggest.ts";

/** Replaces a span, which is empty for an insertion. Its lines end with "\n". */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export interface Fix {
  /** As a menu shows it: "Change to 'total'". */
  readonly title: string;
  /** They do not overlap. */
  readonly edits: readonly Edit[];
  /** Whether it is certainly what was meant, so that it may be applied unseen. */
  readonly isSafe?: boolean;
}

/** A help, with the fixes that carry it out. */
export interface Advice {
  readonly help: string;
  readonly fixes: readonly Fix[];
}

export function adviceOf(help: string | Advice | undefined): Partial<Advice> {
  return typeof help === "object" ? help : { help };
}

export function insertion({ file }: Pick<Span, "file">, offset: number, text: string): Edit {
  return { span: { file, start: offset, end: offset }, text };
}

/** Advice to write `text` in place of the span. */
export function replacing(span: Span, text: string, help: string, isSafe?: boolean): Advice {
  return { help, fixes: [{ title: `Change to '${text}'`, edits: [{ span, text }], isSafe }] };
}

/** For a misspelt name, if any candidate is close enough to be what was meant. */
export function respelling({ text, span }: Edit, candidates: Iterable<string>): Advice | undefined {
  const match = closestName(text, candidates);
  return match === undefined ? undefined : replacing(span, match, `did you mean '${match}'?`);
}

/** The white space that starts the line of an offset. */
export function indentAt({ file, start }: Span): string {
  return /^[ \t]*/.exec(file.lineText(file.position(start).line))?.[0] ?? "";
}

/** Adds lines, one level deeper, before the `}` that ends a span. Undefined if that has not been written yet. */
export function insertionInBraces(span: Span, lines: readonly string[]): Edit | undefined {
  const { file, end } = span;
  if (file.text[end - 1] !== "}") return undefined;
  const indent = indentAt(span);
  const step = /^[ \t]+(?=[^\s*])/m.exec(file.text)?.[0] ?? "    ";
  const start = file.text.slice(0, end - 1).trimEnd().length;
  const text = `${lines.map((line) => `\n${indent}${step}${line}`).join("")}\n${indent}`;
  return { span: { file, start, end: end - 1 }, text };
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    result += text.slice(copied, edit.span.start) + edit.text;
    copied = edit.span.end;
  }
  return result + text.slice(copied);
}
