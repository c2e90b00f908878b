// The entry of the thread that builds. It has a stack for the deepest source, and leaves the main thread free to
// show progress.
import { parentPort, workerData } from "node:worker_threads";
import type * as Builder from "./builder.ts";
import { loadBundle } from "./bundle.ts";
import type { Job, ThreadMessage, ThreadSettings } from "./job.ts";
import { setFlags } from "./v8-flags.ts";

/** V8 has optimised the compiler after this many builds of a small program, or this long in those of a large one. */
const REHEARSALS = 20;
const REHEARSAL_MS = 10_000;

const { flags, waitingJobs }: ThreadSettings = workerData;
// Set here, once Node's own modules have loaded from a code cache that other flags would void.
setFlags(flags);
const builder = loadBundle<typeof Builder>("builder.cjs", flags);
const left = { rehearsals: REHEARSALS, milliseconds: REHEARSAL_MS };
let lastTurn = Promise.resolve();

async function answer(job: Job): Promise<void> {
  Atomics.sub(waitingJobs, 0, 1);
  const outcome = await builder.exports.perform(job, (stage) => parentPort?.postMessage(stage));
  // Only a job that went through every stage has compiled them all. Once it is answered, the thread may be stopped.
  if (outcome.output && job.goal === "wasm" && job.options.optimize !== "none") builder.keepBytecode();
  parentPort?.postMessage(outcome);
}

async function warmUp(job: Job): Promise<void> {
  const isWanted = (): boolean => Atomics.load(waitingJobs, 0) > 0;
  while (left.rehearsals > 0 && left.milliseconds > 0 && !isWanted()) {
    const started = performance.now();
    if (!(await builder.exports.rehearse(job, isWanted))) return;
    left.rehearsals--;
    left.milliseconds -= performance.now() - started;
  }
}

parentPort?.on("message", ({ job, isRehearsal }: ThreadMessage) => {
  lastTurn = lastTurn.then(() => (isRehearsal ? warmUp(job) : answer(job)));
});
