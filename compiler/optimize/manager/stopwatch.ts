/** Adds up time by name. What runs within something else counts only under its own name. */
export class Stopwatch {
  private readonly totals = new Map<string, { milliseconds: number; runs: number }>();
  /** Spent so far in what the running piece of work has started. */
  private within = 0;

  time<Result>(name: string, work: () => Result): Result {
    const before = this.within;
    this.within = 0;
    const start = performance.now();
    const result = work();
    const elapsed = performance.now() - start;
    const { milliseconds = 0, runs = 0 } = this.totals.get(name) ?? {};
    this.totals.set(name, { milliseconds: milliseconds + elapsed - this.within, runs: runs + 1 });
    this.within = before + elapsed;
    return result;
  }

  /** The slowest first. */
  report(): string {
    const line = (milliseconds: number, rest: string): string => `${milliseconds.toFixed(1).padStart(9)} ms  ${rest}\n`;
    const rows = [...this.totals]
      .sort(([, a], [, b]) => b.milliseconds - a.milliseconds)
      .map(([name, { milliseconds, runs }]) => line(milliseconds, `${name.padEnd(18)} × ${runs}`));
    return `${rows.join("")}${line(this.within, "total")}\n`;
  }
}
