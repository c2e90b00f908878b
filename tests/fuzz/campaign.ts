// One seed's worth of testing: a batch packed into one module, and one of its programs alone.
import { BUILDS, type Build, compare, type Difference, InvalidProgram, type Overflow } from "./compare.ts";
import type { Expected } from "./evaluator/index.ts";
import { type Batch, generateBatch } from "./generator/index.ts";
import { shrink } from "./shrink.ts";

export interface Failure extends Difference {
  readonly source: string;
}

export class Campaign {
  readonly overflow: Overflow;
  private readonly batch: Batch;

  constructor(
    private readonly seed: number,
    size: number,
    private readonly builds: Readonly<Record<string, Build>> = BUILDS,
  ) {
    this.batch = generateBatch(seed, size);
    this.overflow = seed % 8 === 7 ? "wrap" : "panic";
  }

  /** Gives what the evaluator made of each program that was compared. */
  async run(): Promise<{ outcomes: Expected[]; failures: Failure[] }> {
    const { batch, builds, overflow, seed } = this;
    const inputs = Array.from({ length: batch.size }, (_, index) => `${index}`);
    const packed = await compare(batch.packed, inputs, overflow, builds);
    // Top-level code, and functions with one caller, take other paths through the optimiser.
    const source = batch.alone(0, seed % 4 !== 3);
    const alone = await compare(source, [""], overflow, builds);
    const failures = [
      ...packed.differences.map((difference) => ({ ...difference, source: batch.packed })),
      ...alone.differences.map((difference) => ({ ...difference, source })),
    ];
    return { outcomes: [...packed.expected.values()], failures };
  }

  async shrink(failure: Failure): Promise<Failure> {
    let smallest = failure;
    const stillFails = async (source: string): Promise<boolean> => {
      const difference = await this.differenceIn(source, failure);
      if (difference) smallest = { ...difference, source };
      return difference !== undefined;
    };
    if (failure.source === this.batch.packed) {
      const suspects = failure.input ? [Number(failure.input)] : Array.from({ length: this.batch.size }).keys();
      for (const index of suspects) if (await stillFails(this.batch.alone(index, false))) break;
    }
    await shrink(smallest.source, stillFails);
    return smallest;
  }

  private async differenceIn(source: string, { input, build, kind }: Failure): Promise<Difference | undefined> {
    try {
      const { differences } = await compare(source, [input], this.overflow, { [build]: this.builds[build] });
      return differences.find((difference) => difference.kind === kind);
    } catch (error) {
      // A program that has lost a part may also read what it never set, which the evaluator does not model.
      if (error instanceof InvalidProgram || error instanceof TypeError) return undefined;
      throw error;
    }
  }
}
