// The compiler as a Node program uses it: on a thread of its own, behind the build cache.
import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { Stage } from "../driver/workspace.ts";
import { recallBuild, storeBuild } from "./build-cache.ts";
import type { Job, Outcome, ThreadMessage, ThreadSettings } from "./job.ts";
import { flagsFor } from "./v8-flags.ts";

const STACK_MEGABYTES = 256;

interface Thread extends Pick<ThreadSettings, "waitingJobs"> {
  readonly worker: Worker;
}

/** What a command needs of a compiler. */
export type Builder = Pick<Compiler, "perform" | "performCached" | "close">;

/** The thread starts with the first job that the cache cannot answer. Later ones find it, and its workspace, warm. */
export class Compiler {
  private thread: Thread | undefined;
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

  /**
   * For a process that will build again. The thread repeats the job for a few seconds, in which V8 optimises the
   * compiler. That neither delays a real job nor keeps the process alive.
   */
  warmUp(job: Job): void {
    this.started().worker.postMessage({ job, isRehearsal: true } satisfies ThreadMessage);
  }

  close(): void {
    void this.thread?.worker.terminate();
    this.thread = undefined;
  }

  private started(): Thread {
    if (this.thread) return this.thread;
    const waitingJobs = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const worker = new Worker(new URL("./compiler-thread.cjs", import.meta.url), {
      workerData: { flags: flagsFor("build"), waitingJobs } satisfies ThreadSettings,
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    });
    // It may fail in a rehearsal, when no job is listening.
    worker.on("error", () => this.thread?.worker === worker && this.close()).unref();
    this.thread = { worker, waitingJobs };
    return this.thread;
  }

  private async performNow(job: Job, onStage?: (stage: Stage) => void): Promise<Outcome> {
    const { worker, waitingJobs } = this.started();
    worker.ref();
    Atomics.add(waitingJobs, 0, 1);
    worker.postMessage({ job } satisfies ThreadMessage);
    try {
      for await (const [message] of on(worker, "message", { close: ["exit"] })) {
        if (typeof message === "string") onStage?.(message as Stage);
        // Under `node --watch`, Node posts messages of its own here.
        else if ("report" in message) return message;
      }
      throw new Error("the compiler stopped without a result");
    } finally {
      worker.unref();
    }
  }
}
