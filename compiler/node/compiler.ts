// The compiler as a Node program uses it: on a thread of its own, behind the build cache.
import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { Stage } from "../driver/workspace.ts";
import { recallBuild, storeBuild } from "./build-cache.ts";
import type { Job, Outcome } from "./job.ts";
import { flagsFor } from "./v8-flags.ts";

const STACK_MEGABYTES = 256;

/** What a command needs of a compiler. */
export type Builder = Pick<Compiler, "perform" | "performCached" | "close">;

/** The thread starts with the first job that the cache cannot answer. Later ones find it, and its workspace, warm. */
export class Compiler {
  private thread: Worker | undefined;
  private lastJob: Promise<unknown> = Promise.resolve();

  /** Jobs take turns. */
  perform(job: Job, onStage?: (stage: Stage) => void): Promise<Outcome> {
    const outcome = this.lastJob.then(() => this.performNow(job, onStage));
    // A thread that has failed, as by running out of memory, takes no more jobs.
    this.lastJob = outcome.catch(() => this.close());
    return outcome;
  }

  /** Reuses the last build of this file if nothing that it depended on has changed. */
  async performCached(job: Job, onStage?: (stage: Stage) => void): Promise<Outcome> {
    // The passes print only when they run.
    if (job.options.trace) return this.perform(job, onStage);
    const known = recallBuild(job);
    if (known) return known;
    const outcome = await this.perform(job, onStage);
    storeBuild(job, outcome);
    return outcome;
  }

  close(): void {
    void this.thread?.terminate();
    this.thread = undefined;
  }

  private async performNow(job: Job, onStage?: (stage: Stage) => void): Promise<Outcome> {
    this.thread ??= new Worker(new URL("./compiler-thread.cjs", import.meta.url), {
      workerData: flagsFor("build"),
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    });
    this.thread.ref();
    this.thread.postMessage(job);
    try {
      for await (const [message] of on(this.thread, "message", { close: ["exit"] })) {
        if (typeof message === "string") onStage?.(message as Stage);
        // Under `node --watch`, Node posts messages of its own here.
        else if ("report" in message) return message;
      }
      throw new Error("the compiler stopped without a result");
    } finally {
      this.thread?.unref();
    }
  }
}
