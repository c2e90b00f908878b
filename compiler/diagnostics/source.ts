/** A line and a column, both from 1. Columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A half-open range of UTF-16 offsets into a file's text. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export function textOf({ file, start, end }: Span): string {
  return file.text.slice(start, end);
}

/** Whether only spaces come before it on its line. */
export function startsLine({ file, start }: Span): boolean {
  let at = start;
  while (file.text[at - 1] === " " || file.text[at - 1] === "\t") at--;
  return at === 0 || file.text[at - 1] === "\n";
}

/** A position in a file, as plain data. */
export interface SourceLocation extends Position {
  readonly file: string;
}

export function locationOf({ file, start }: Span): SourceLocation {
  return { file: file.path, ...file.position(start) };
}

/** Decoded source text, in which every line ends with "\n". */
export class SourceFile {
  private lineStarts: number[] | undefined;
  private surrogatePairs: number[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    /** Only the stdlib may use attributes, `extend` and intrinsics. */
    readonly isStdlib: boolean = false,
  ) {}

  position(offset: number): Position {
    const starts = this.starts();
    const line = countBelow(starts, offset + 1);
    const start = starts[line - 1];
    this.surrogatePairs ??= Array.from(this.text.matchAll(/[\uD800-\uDBFF]/g), (match) => match.index);
    const pairs = countBelow(this.surrogatePairs, offset) - countBelow(this.surrogatePairs, start);
    return { line, column: offset - start - pairs + 1 };
  }

  /** The offset at which a line starts. */
  lineStart(line: number): number {
    return this.starts()[line - 1];
  }

  /** The text of a line, without its line end. */
  lineText(line: number): string {
    const starts = this.starts();
    return this.text.slice(starts[line - 1], line < starts.length ? starts[line] - 1 : undefined);
  }

  private starts(): number[] {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (match) => match.index + 1)];
    return this.lineStarts;
  }
}

function countBelow(sorted: readonly number[], bound: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
