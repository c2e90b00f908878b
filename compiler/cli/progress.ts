import { isTerminal, STDERR, write } from "./terminal.ts";

const QUIET_MS = 1500;
const TICK_MS = 100;
const ERASE_LINE = "\r\x1b[K";

/** One line on a terminal that says what a long job is doing. It leaves no trace. */
export class Progress {
  activity = "starting";
  private readonly started = Date.now();
  private readonly timer: NodeJS.Timeout | undefined;
  private isShown = false;

  constructor(private readonly quietMs: number = QUIET_MS) {
    if (isTerminal(STDERR) && process.env.TERM !== "dumb") this.timer = setInterval(() => this.draw(), TICK_MS);
  }

  finish(): void {
    clearInterval(this.timer);
    if (this.isShown) write(STDERR, ERASE_LINE);
  }

  private draw(): void {
    const elapsed = Date.now() - this.started;
    if (elapsed < this.quietMs) return;
    this.isShown = true;
    write(STDERR, `${ERASE_LINE}muxc: ${this.activity} (${(elapsed / 1000).toFixed(1)} s)`);
  }
}
