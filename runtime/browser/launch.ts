import { ModuleError, type RunOptions } from "../api.ts";
import { callsExterns, checkFormat } from "../core/module-format.ts";
import type { Batch, Ending, Job, Report } from "./job.ts";
import { createPerformer } from "./self-contained.ts";

const NEEDS_WORKER =
  "run: 'timeoutMs' needs a worker, and none can start; allow 'worker-src blob:', and do not transpile mux-wasm";

const STAYS_HERE =
  "run: 'timeoutMs' needs a worker, but a program with extern functions cannot run in one; use 'signal'";

let workerUrl: string | undefined;

/** Undefined where workers are forbidden outright. Most refusals come later, as an error event. */
function startWorker(): Worker | undefined {
  try {
    const source = `onmessage = ({ data }) => (${createPerformer})()(data, (report) => postMessage(report));`;
    workerUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    return new Worker(workerUrl, { name: "Mux program" });
  } catch {
    return undefined;
  }
}

/** Runs a job in a worker of its own, where it may block and can be stopped; failing that, on this thread. */
export async function launch(
  job: Job,
  write: (batch: Batch) => void,
  { timeoutMs, signal, imports }: RunOptions,
): Promise<Ending | "timed out"> {
  checkFormat(job.wasm);
  // Its imports cannot leave this thread.
  const caller = callsExterns(job.wasm) ? { imports, signal } : undefined;
  const worker = caller ? undefined : startWorker();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let abort = (): void => {};
  try {
    return await new Promise((resolve, reject) => {
      abort = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      let hasStarted = false;

      function receive(report: Report): void {
        if (report.kind === "started") {
          hasStarted = true;
          if (timeoutMs !== undefined) timer = setTimeout(resolve, timeoutMs, "timed out");
        } else if (report.kind === "output") write(report.batch);
        else if (report.kind === "ended") resolve(report.ending);
        else reject(report.kind === "refused" ? new ModuleError(report.reason) : report.error);
      }

      function runHere(): void {
        if (timeoutMs === undefined) void createPerformer()(job, receive, caller);
        else reject(new Error(caller ? STAYS_HERE : NEEDS_WORKER));
      }

      if (!worker) return runHere();
      worker.onerror = (event: ErrorEvent): void => {
        event.preventDefault();
        if (hasStarted) reject(new Error(event.message));
        else runHere();
      };
      worker.onmessage = ({ data: report }: MessageEvent<Report>): void => {
        // A transpiler has made the worker's source refer to helpers outside it.
        const isBroken = !hasStarted && report.kind === "failed" && report.error instanceof ReferenceError;
        try {
          if (isBroken) runHere();
          else receive(report);
        } catch (error) {
          reject(error);
        }
      };
      worker.postMessage(job);
    });
  } finally {
    signal?.removeEventListener("abort", abort);
    clearTimeout(timer);
    if (worker) worker.onmessage = worker.onerror = null;
    worker?.terminate();
  }
}
