import { TIMEOUT_STATUS, timeoutMessage } from "../core/exit.ts";
import { checkArguments, FILES } from "../core/options.ts";
import { Transcript } from "../core/transcript.ts";
import { copyOfBytes } from "../core/values.ts";
import type { RunOptions, RunResult } from "./api.ts";
import type { Batch, Job } from "./job.ts";
import { launch } from "./launch.ts";
import { ownUrl } from "./own-url.ts";

export { type Grants, ModuleError } from "../api.ts";
export type { RunOptions, RunResult } from "./api.ts";

/**
 * Runs a compiled Mux program to its end, in a worker; or, if it calls `imports` or the page forbids workers, on the
 * calling thread. A panic is a result with status 1; the promise is rejected only if the bytes or the options are invalid,
 * a handler or an import throws, or the signal aborts.
 */
export async function run(wasm: Uint8Array | ArrayBuffer, options: RunOptions = {}): Promise<RunResult> {
  checkArguments(wasm, options, { files: FILES });
  const { timeoutMs, signal } = options;
  signal?.throwIfAborted();
  const transcripts = { stdout: new Transcript(options.stdout), stderr: new Transcript(options.stderr) };
  const write = ({ bytes, pieces }: Batch): void => {
    for (const [stream, start, end] of pieces) {
      transcripts[stream].write(bytes.subarray(start, end));
      signal?.throwIfAborted();
    }
  };
  let ending = await launch(jobFor(copyOfBytes(wasm), options), write, options);
  if (ending === "timed out") {
    transcripts.stderr.add(timeoutMessage(timeoutMs ?? 0));
    ending = { status: TIMEOUT_STATUS };
  }
  return { ...ending, stdout: transcripts.stdout.text, stderr: transcripts.stderr.text };
}

function jobFor(wasm: Uint8Array, options: RunOptions): Job {
  const { args = [], stdin = "", grants: { env, net = false } = {}, files, maxMemory } = options;
  return {
    wasm,
    maxMemory,
    stdin,
    net,
    // Copies, because a framework's proxies cannot be posted.
    args: [...args],
    env: typeof env === "object" ? { ...env } : {},
    files: files && { ...files },
    baseUrl: ownUrl(),
    // A worker that is stopped takes what it holds with it.
    isLive: options.stdout !== undefined || options.timeoutMs !== undefined,
  };
}
