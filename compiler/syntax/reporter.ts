import { limitCodes } from "../diagnostics/codes.ts";
import type { Code, Diagnostic, Label, Wording } from "../diagnostics/diagnostic.ts";
import { limits } from "../diagnostics/limits.ts";
import { renderDiagnostics } from "../diagnostics/render.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { fixesFor } from "./hints/fixes.ts";

/** What is wrong, before it is given a place. */
export interface Mistake extends Wording {
  readonly code: Code;
  readonly labels?: readonly Label[];
}

/** Collects the syntax errors of one file, up to their limit. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  private readonly faultyLines = new Set<number>();
  private attempts = 0;

  constructor(readonly source: SourceFile) {}

  /** Whether the limit is passed, so that looking for more errors is wasted. */
  get isFull(): boolean {
    return this.attempts > limits.syntaxErrors;
  }

  span(start: number, end: number): Span {
    return { file: this.source, start, end };
  }

  report(mistake: Mistake, span: Span): void {
    if (!this.admits(span)) return;
    this.diagnostics.push({ severity: "error", ...mistake, span, fixes: fixesFor(mistake.code, span) });
    this.faultyLines.add(this.lineOf(span));
  }

  /** For what may only be an earlier mistake of the same line, seen again. */
  reportOncePerLine(mistake: Mistake, span: Span): void {
    if (this.isFull) return;
    if (this.faultyLines.has(this.lineOf(span))) this.admits(span);
    else this.report(mistake, span);
  }

  /** Takes back what was reported last, as far as it is on this line. */
  retractLine(span: Span): void {
    if (this.isFull) return;
    const line = this.lineOf(span);
    this.diagnostics.length = this.diagnostics.findLastIndex((earlier) => this.lineOf(earlier.span) !== line) + 1;
  }

  private lineOf({ start }: Span): number {
    return this.source.position(start).line;
  }

  /** A syntax error in the stdlib is a fault of the compiler, not something to tell the author of a program. */
  assertStdlibIsSound(): void {
    if (!this.source.isStdlib || this.diagnostics.length === 0) return;
    throw new Error(`the stdlib has syntax errors\n${renderDiagnostics(this.diagnostics, { color: false })}`);
  }

  private admits(span: Span): boolean {
    if (this.attempts++ === limits.syntaxErrors) {
      this.diagnostics.push({
        severity: "error",
        code: limitCodes.tooManyErrors,
        span,
        message: `this file has more than ${limits.syntaxErrors} syntax errors, and the rest are not shown`,
      });
    }
    return !this.isFull;
  }
}

const MAX_QUOTE_LENGTH = 40;

/** The user's text, for a message: in quotes, on one line, and cut if it is long. */
export function quote(text: string): string {
  const [line] = text
    .slice(0, MAX_QUOTE_LENGTH)
    .replace(/[\uD800-\uDBFF]$/, "")
    .split("\n");
  return `'${line}${line.length < text.length ? "…" : ""}'`;
}
