import type { StreamName } from "../job.ts";

/** Laying text out is the slow part of showing it, so only the end of a long output is kept. */
const MAX_CHARACTERS = 100_000;
const MAX_LINES = 2000;
const MIN_REDRAW_MS = 30;
/** After a redraw, the page gets this many times as long to itself. */
const IDLE_RATIO = 4;

interface Piece {
  readonly stream: StreamName | "notice";
  text: string;
}

/** Shows a program's output in a scrolling element, as spans whose class is their stream. No amount of it blocks the page. */
export class OutputView {
  private pieces: Piece[] = [];
  private size = 0;
  private isCut = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private pause = MIN_REDRAW_MS;

  constructor(private readonly element: HTMLElement) {}

  clear(): void {
    this.pieces = [];
    this.size = 0;
    this.isCut = false;
    this.redraw();
  }

  write(stream: StreamName, text: string): void {
    const last = this.pieces.at(-1);
    if (last?.stream === stream) last.text += text;
    else this.pieces.push({ stream, text });
    this.size += text.length;
    if (this.size > 4 * MAX_CHARACTERS) this.keepEnd();
    this.timer ??= setTimeout(() => this.redraw(), this.pause);
  }

  /** Shows at once whatever has been written. */
  redraw(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const start = performance.now();
    const { element } = this;
    const isFollowing = element.scrollTop + element.clientHeight >= element.scrollHeight - 32;
    this.keepEnd();
    const notices: Piece[] = this.isCut ? [{ stream: "notice", text: "… earlier output is not shown\n" }] : [];
    element.replaceChildren(
      ...[...notices, ...this.pieces].map(({ stream, text }) =>
        Object.assign(document.createElement("span"), { className: stream, textContent: text }),
      ),
    );
    const end = element.scrollHeight;
    if (isFollowing) element.scrollTop = end;
    this.pause = Math.max(MIN_REDRAW_MS, IDLE_RATIO * (performance.now() - start));
  }

  private keepEnd(): void {
    const kept: Piece[] = [];
    let lines = 0;
    this.size = 0;
    for (const { stream, text } of this.pieces.reverse()) {
      let start = text.length;
      for (; start > 0 && this.size < MAX_CHARACTERS; start--, this.size++) {
        if (text[start - 1] === "\n" && ++lines > MAX_LINES) break;
      }
      kept.push({ stream, text: text.slice(start) });
      if (start > 0) {
        this.isCut = true;
        break;
      }
    }
    this.pieces = kept.reverse();
  }
}
