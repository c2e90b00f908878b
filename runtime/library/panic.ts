const PLACE = /\n--> (.*):(\d+):(\d+)$/;

/** What a call throws when Mux code panics. */
export class MuxPanic extends Error {
  override readonly name = "MuxPanic";
  /** Absent if the panic has no place, as a stack overflow has none. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;

  /** `report` is what a program would print after "panic: ". */
  constructor(report: string) {
    const place = PLACE.exec(report);
    super(report.slice(0, place?.index));
    if (place) [this.file, this.line, this.column] = [place[1], Number(place[2]), Number(place[3])];
  }
}
