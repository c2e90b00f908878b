import type { Batch, StreamName } from "./job.ts";
import { sleep } from "./sleep.ts";

/** Beyond a burst, a message goes at most this often. */
const INTERVAL_MS = 4;
const BURST_MESSAGES = 1000;
const MESSAGE_BYTES = 64 * 1024;
const MESSAGE_PIECES = 256;

/**
 * Sends a worker's output no faster than a page can take it. A worker that never yields cannot hear the page ask it to
 * slow down, so it keeps to a budget. Within the budget each write goes at once. Past it writes are gathered, and
 * the program waits whenever a message is full.
 */
export class PacedOutput {
  private readonly held = new Uint8Array(MESSAGE_BYTES);
  private size = 0;
  private pieces: [stream: StreamName, start: number, end: number][] = [];
  /** When the budget allows the next message. Time spent silent earns a burst. */
  private nextTurn = Number.NEGATIVE_INFINITY;

  constructor(private readonly send: (batch: Batch) => void) {}

  write(stream: StreamName, bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0; ) {
      const fitting = rest.subarray(0, MESSAGE_BYTES - this.size);
      this.hold(stream, fitting);
      rest = rest.subarray(fitting.length);
      if (this.size === MESSAGE_BYTES || this.pieces.length === MESSAGE_PIECES) {
        sleep(this.nextTurn - performance.now());
        this.flush();
      }
    }
    if (performance.now() >= this.nextTurn) this.flush();
  }

  flush(): void {
    if (this.size === 0) return;
    const now = performance.now();
    this.nextTurn = Math.min(now, Math.max(this.nextTurn, now - BURST_MESSAGES * INTERVAL_MS)) + INTERVAL_MS;
    this.send({ bytes: this.held.slice(0, this.size), pieces: this.pieces });
    this.size = 0;
    this.pieces = [];
  }

  private hold(stream: StreamName, bytes: Uint8Array): void {
    const start = this.size;
    this.held.set(bytes, start);
    this.size += bytes.length;
    const last = this.pieces.at(-1);
    if (last?.[0] === stream) last[2] = this.size;
    else this.pieces.push([stream, start, this.size]);
  }
}
