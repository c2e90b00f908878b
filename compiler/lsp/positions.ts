// The protocol's positions count lines and UTF-16 units from 0, whatever ends a line.
import type { Position, Range } from "vscode-languageserver";
import type { SourceFile, Span } from "../diagnostics/source.ts";

/** A position past the end of its line, or of the file, means that end. */
export function offsetOf(file: SourceFile, { line, character }: Position): number {
  const start: number | undefined = file.lineStart(line + 1);
  return start === undefined ? file.text.length : start + Math.min(character, file.lineText(line + 1).length);
}

export function positionOf(file: SourceFile, offset: number): Position {
  const { line } = file.position(offset);
  return { line: line - 1, character: offset - file.lineStart(line) };
}

export function rangeOf({ file, start, end }: Span): Range {
  return { start: positionOf(file, start), end: positionOf(file, end) };
}
