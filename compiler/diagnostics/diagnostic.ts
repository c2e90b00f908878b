import { type Advice, adviceOf, type Fix } from "./fix.ts";
import type { Span } from "./source.ts";

export type Severity = "error" | "warning";

/**
 * Names one kind of mistake, for good: E01xx source text and syntax, E02xx modules, E03xx to E08xx names, types and
 * flow, E09xx limits and internal errors, W0xxx warnings. Each folder keeps its own in a `codes.ts`.
 */
export type Code = `${"E" | "W"}0${number}`;

/** A second place that explains the first, such as an earlier declaration. */
export interface Label {
  readonly span: Span;
  readonly message: string;
}

/** What to say about a mistake. Both texts start in lower case, have no full stop, and put code in 'quotes'. */
export interface Wording {
  readonly message: string;
  /** The fix. */
  readonly help?: string;
}

export interface Diagnostic extends Wording {
  readonly severity: Severity;
  readonly code: Code;
  readonly span: Span;
  readonly labels?: readonly Label[];
  /** Alternatives, the likeliest first. */
  readonly fixes?: readonly Fix[];
}

/** The public form. Lines and columns count from 1, and the end is the position just past the marked text. */
export interface DiagnosticJson {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly help?: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function toJson({ severity, code, message, help, span }: Diagnostic): DiagnosticJson {
  const start = span.file.position(span.start);
  const end = span.file.position(span.end);
  return {
    severity,
    code,
    message,
    ...(help === undefined ? {} : { help }),
    file: span.file.path,
    line: start.line,
    column: start.column,
    endLine: end.line,
    endColumn: end.column,
  };
}

function keyOf({ span, code, message }: Diagnostic): string {
  return `${span.file.path}\n${span.start}\n${code}\n${message}`;
}

/** Gathers the diagnostics of one run. Saying the same thing about the same place twice counts once. */
export class Diagnostics {
  private readonly found = new Map<string, Diagnostic>();
  private errors = 0;

  error(code: Code, span: Span, message: string, help?: string, labels?: readonly Label[]): void {
    this.add({ severity: "error", code, span, message, help, labels });
  }

  warning(code: Code, span: Span, message: string, help?: string | Advice, labels?: readonly Label[]): void {
    this.add({ severity: "warning", code, span, message, ...adviceOf(help), labels });
  }

  add(diagnostic: Diagnostic): void {
    if (this.has(diagnostic)) return;
    this.found.set(keyOf(diagnostic), diagnostic);
    if (diagnostic.severity === "error") this.errors++;
  }

  has(diagnostic: Diagnostic): boolean {
    return this.found.has(keyOf(diagnostic));
  }

  copy(): Diagnostics {
    const copy = new Diagnostics();
    for (const diagnostic of this.found.values()) copy.add(diagnostic);
    return copy;
  }

  get errorCount(): number {
    return this.errors;
  }

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  /** File by file, each in source order. */
  sorted(): Diagnostic[] {
    const all = [...this.found.values()];
    const paths = [...new Set(all.map(({ span }) => span.file.path))];
    const ranks = new Map(paths.map((path, rank) => [path, rank]));
    const rank = ({ span }: Diagnostic): number => ranks.get(span.file.path) ?? 0;
    return all.sort((a, b) => rank(a) - rank(b) || a.span.start - b.span.start);
  }
}
