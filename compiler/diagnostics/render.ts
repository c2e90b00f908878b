// Diagnostics as people read them:
//
//   error[E0113]: Mux has no semicolons
//    --> main.mux:3:15
//     |
//   3 | auto count = 1;
//     |               ^
//     = help: remove the ';': a statement ends with its line
import type { Diagnostic } from "./diagnostic.ts";
import { excerpt, printable } from "./excerpt.ts";
import type { Span } from "./source.ts";

export interface RenderOptions {
  /** Whether to use a terminal's colour codes. */
  readonly color: boolean;
}

const STYLES = { error: "1;31", warning: "1;33", frame: "1;34", strong: "1" } as const;
type Style = keyof typeof STYLES;

/** Ends with a line end. */
export function renderDiagnostic(diagnostic: Diagnostic, { color }: RenderOptions): string {
  const { severity, code, message, help, span, labels = [] } = diagnostic;
  const paint = (style: Style, text: string): string => (color ? `\u001B[${STYLES[style]}m${text}\u001B[0m` : text);
  const spans = [span, ...labels.map((label) => label.span)];
  const width = Math.max(...spans.map((each) => String(linesOf(each).last).length));
  const gutter = (label: string | number = ""): string => paint("frame", `${String(label).padStart(width)} |`);

  const location = ({ file, start }: Span): string => {
    const { line, column } = file.position(start);
    return `${" ".repeat(width)}${paint("frame", "-->")} ${printable(file.path)}:${line}:${column}`;
  };
  const quoted = (marked: Span, style: Style, mark: string, note?: string): string[] => {
    const { first, last } = linesOf(marked);
    return [...new Set([first, last])].flatMap((line) => {
      const { text, offset, length } = excerpt(marked, line);
      const marks = mark.repeat(length) + (note !== undefined && line === last ? ` ${printable(note)}` : "");
      return [
        ...(line > first + 1 ? [paint("frame", "...")] : []),
        `${gutter(line)} ${text}`.trimEnd(),
        `${gutter()} ${" ".repeat(offset)}${paint(style, marks)}`,
      ];
    });
  };

  const lines = [
    paint(severity, `${severity}[${code}]`) + paint("strong", `: ${printable(message)}`),
    location(span),
    gutter(),
    ...quoted(span, severity, "^"),
    ...labels.flatMap((label) => [
      ...(label.span.file === span.file ? [] : [location(label.span)]),
      ...quoted(label.span, "frame", "-", label.message),
    ]),
  ];
  if (help !== undefined) {
    const indented = help
      .split("\n")
      .map(printable)
      .join(`\n${" ".repeat(width + " = help: ".length)}`);
    lines.push(`${" ".repeat(width)} ${paint("frame", "=")} ${paint("strong", "help")}: ${indented}`);
  }
  return `${lines.join("\n")}\n`;
}

/** With an empty line between each two. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], options: RenderOptions): string {
  return diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, options)).join("\n");
}

/** The first and last lines that have marked text. */
function linesOf({ file, start, end }: Span): { first: number; last: number } {
  return { first: file.position(start).line, last: file.position(Math.max(start, end - 1)).line };
}
