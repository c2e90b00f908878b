// Runs tests on some threads at once, and hands on their outcomes in the order of the plan.
import type { LaunchOptions } from "../../../runtime/node/setup.ts";
import { type BlockOutcome, BlockRunner } from "../../node/block-runner.ts";
import type { Plan, PlannedTest } from "./plan.ts";

export interface FinishedTest extends PlannedTest {
  readonly outcome: BlockOutcome;
  readonly milliseconds: number;
}

export interface PoolOptions {
  readonly jobs: number;
  readonly limits: LaunchOptions;
  readonly isProfiled?: boolean;
}

export async function runTests(plan: Plan, options: PoolOptions, onTest: (test: FinishedTest) => void): Promise<void> {
  const queue = plan.tests();
  const waiting = new Map<number, FinishedTest>();
  let taken = 0;
  let shown = 0;

  async function work(): Promise<void> {
    let last: { test: PlannedTest; runner: BlockRunner } | undefined;
    for (let next = await queue.next(); !next.done; next = await queue.next()) {
      const position = taken++;
      const test = next.value;
      // A thread serves one module, under one time limit.
      const fits = last?.test.suite === test.suite && last.test.timeoutMs === test.timeoutMs;
      if (!fits) last?.runner.close();
      last = { test, runner: last && fits ? last.runner : runnerFor(test, options) };
      const before = performance.now();
      const outcome = await last.runner.run(test.index);
      if (outcome.failure) plan.noteFailure();
      waiting.set(position, { ...test, outcome, milliseconds: Math.round(performance.now() - before) });
      for (let ready = waiting.get(shown); ready; ready = waiting.get(shown)) {
        waiting.delete(shown++);
        onTest(ready);
      }
    }
    last?.runner.close();
  }

  await Promise.all(Array.from({ length: options.jobs }, work));
}

function runnerFor({ suite, wasm, timeoutMs }: PlannedTest, { limits, isProfiled }: PoolOptions): BlockRunner {
  return new BlockRunner(suite.file, wasm, { ...limits, timeoutMs: timeoutMs ?? limits.timeoutMs }, isProfiled);
}
