// The entry of the thread that builds. It has a stack for the deepest source, and leaves the main thread free to
// show progress.
import { parentPort, workerData } from "node:worker_threads";
import type { perform } from "./builder.ts";
import { loadBundle } from "./bundle.ts";
import type { Job } from "./job.ts";
import { setFlags } from "./v8-flags.ts";

// Set here, once Node's own modules have loaded from a code cache that other flags would void.
setFlags(workerData);
const builder = loadBundle<{ perform: typeof perform }>("builder.cjs", workerData);

parentPort?.on("message", async (job: Job) => {
  const outcome = await builder.exports.perform(job, (stage) => parentPort?.postMessage(stage));
  // Only a job that went through every stage has compiled them all. Once it is answered, the thread may be stopped.
  if (outcome.output && job.goal === "wasm" && job.options.optimize !== "none") builder.keepBytecode();
  parentPort?.postMessage(outcome);
});
