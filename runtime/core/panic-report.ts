const PANIC_OPENING = "panic: ";
const PANIC_PLACE = /\n--> ((.*):(\d+):(\d+))\n$/;

/** Picks a module's report of its panic out of its standard error. */
export class PanicReport {
  private text: string | undefined;

  /** Says whether the text is part of a report. A program's own writes end with a line end, so none opens one. */
  absorbs(text: string): boolean {
    if (this.text !== undefined) this.text += text;
    else if (text === PANIC_OPENING) this.text = "";
    return this.text !== undefined;
  }

  /** Undefined if there has been no panic. */
  read(): { message: string; place?: string; file?: string; line?: number; column?: number } | undefined {
    if (this.text === undefined) return undefined;
    const found = PANIC_PLACE.exec(this.text);
    if (!found) return { message: this.text.slice(0, -1) };
    const [, place, file, line, column] = found;
    return { message: this.text.slice(0, found.index), place, file, line: Number(line), column: Number(column) };
  }
}
