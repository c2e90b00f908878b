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

/** Decoded source text, in which every line ends with "\n". */
export class SourceFile {
  private lineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    /** Only the library may use attributes, `extend` and intrinsics. */
    readonly isLibrary: boolean = false,
  ) {}

  position(offset: number): Position {
    const starts = this.starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const before = this.text.slice(starts[low], offset);
    const surrogatePairs = before.match(/[\uD800-\uDBFF]/g)?.length ?? 0;
    return { line: low + 1, column: before.length - surrogatePairs + 1 };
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
