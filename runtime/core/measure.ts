// How a benchmark is timed: batches grow until the code is warm, and then batches of one size are the samples.

const WARM_UP_MS = 200;
/** Far above any clock's resolution, a browser's too. */
const BATCH_MS = 20;
const MAX_SAMPLES = 30;
const MIN_SAMPLES = 5;
/** Sampling stops after this long, once there are the fewest samples. */
const SAMPLING_MS = 3000;
/** A block whose speed never settles must still be measured. */
const MAX_RESTARTS = 5;

/** Times are in nanoseconds, and all figures are for one run of the block. */
export interface Measurement {
  readonly median: number;
  /** The quartiles: half the samples lie between them. */
  readonly low: number;
  readonly high: number;
  readonly allocations: number;
  readonly bytes: number;
  readonly samples: number;
  readonly runsPerSample: number;
}

/** Is called between batches, with the allocator's totals, and says how many runs the next one is to have. */
export class BatchTimer {
  measurement: Measurement | undefined;
  private runs = 0;
  private batchStart = 0;
  private warmUpMs = 0;
  /** The totals as sampling began. */
  private before: { readonly allocations: bigint; readonly bytes: bigint } | undefined;
  private batchesMs: number[] = [];
  private restarts = 0;

  constructor(private readonly now: () => number = (): number => performance.now()) {}

  nextBatch(allocations: bigint, bytes: bigint): number {
    const elapsed = this.now() - this.batchStart;
    if (this.runs === 0) {
      this.runs = 1;
    } else if (!this.before) {
      if (this.warmUp(elapsed)) this.before = { allocations, bytes };
    } else {
      this.batchesMs.push(elapsed);
      if (this.isMiscalibrated()) {
        this.restart();
      } else if (this.hasSamplesEnough()) {
        this.measurement = this.summarize(
          Number(allocations - this.before.allocations),
          Number(bytes - this.before.bytes),
        );
        return 0;
      }
    }
    this.batchStart = this.now();
    return this.runs;
  }

  /** Says whether the warm-up is over. A batch at most doubles, since a very short one says little of the speed. */
  private warmUp(elapsed: number): boolean {
    const fitting = Math.max(1, Math.round((this.runs * BATCH_MS) / elapsed));
    const isCalibrated = fitting <= 2 * this.runs;
    this.runs = Math.min(fitting, 2 * this.runs);
    this.warmUpMs += elapsed;
    return isCalibrated && this.warmUpMs >= WARM_UP_MS;
  }

  /** A slow first run, or a pause, ends the warm-up with batches that prove far too short. */
  private isMiscalibrated(): boolean {
    return this.batchesMs.length >= MIN_SAMPLES && this.usualBatchMs() < BATCH_MS / 2 && this.restarts < MAX_RESTARTS;
  }

  private restart(): void {
    this.restarts++;
    this.warmUpMs = 0;
    this.before = undefined;
    this.batchesMs = [];
  }

  /** Time is reckoned by the usual batch, so that a pause costs no samples. */
  private hasSamplesEnough(): boolean {
    const count = this.batchesMs.length;
    return count >= MAX_SAMPLES || (count >= MIN_SAMPLES && count * this.usualBatchMs() >= SAMPLING_MS);
  }

  private usualBatchMs(): number {
    const sorted = [...this.batchesMs].sort((a, b) => a - b);
    return quantile(sorted, 0.5);
  }

  private summarize(allocations: number, bytes: number): Measurement {
    const times = this.batchesMs.map((each) => (each * 1e6) / this.runs).sort((a, b) => a - b);
    const allRuns = times.length * this.runs;
    return {
      median: quantile(times, 0.5),
      low: quantile(times, 0.25),
      high: quantile(times, 0.75),
      allocations: allocations / allRuns,
      bytes: bytes / allRuns,
      samples: times.length,
      runsPerSample: this.runs,
    };
  }
}

function quantile(sorted: readonly number[], fraction: number): number {
  const position = (sorted.length - 1) * fraction;
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}
