// The host's side of a module that runs one `test` or `bench` block.
import { BatchTimer, type Measurement } from "./measure.ts";

/** Chooses the block for one instance, and learns what became of it. Give `imports` to `Program`. */
export class BlockRun {
  /** Whether a test ran to its end. A status of 0 does not say so, since it may have called `env.exit`. */
  isFinished = false;
  /** How often each probe was reached, in a build for coverage. */
  readonly reached: number[] = [];
  readonly imports: WebAssembly.Imports;
  private readonly timer = new BatchTimer();

  constructor(index: number) {
    const calls = {
      chosen: (): number => index,
      finished: (): void => {
        this.isFinished = true;
      },
      reached: (probe: number): void => {
        this.reached[probe] = (this.reached[probe] ?? 0) + 1;
      },
      next_batch: (allocations: bigint, bytes: bigint): bigint => BigInt(this.timer.nextBatch(allocations, bytes)),
    };
    this.imports = { mux_blocks: calls };
  }

  /** Of a benchmark that ran to its end. */
  get measurement(): Measurement | undefined {
    return this.timer.measurement;
  }
}
