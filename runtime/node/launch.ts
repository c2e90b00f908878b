import { Worker } from "node:worker_threads";
import { ModuleError } from "../api.ts";
import type { NetworkService } from "./network/service.ts";
import { type LaunchOptions, setUp } from "./setup.ts";
import { type Stdio, serveStdio } from "./stdio.ts";
import type { Ending, Settings, Start } from "./thread.ts";

/** Address space, not memory: a page is taken only when recursion reaches it. */
const STACK_MEGABYTES = 256;

/**
 * Runs a program on a thread of its own, where it has a deep stack and may block. This thread serves its sockets and
 * its relayed streams meanwhile.
 */
export async function launch(bytes: Uint8Array, stdio: Stdio, options: LaunchOptions): Promise<number | "timed out"> {
  const { timeoutMs, signal } = options;
  signal?.throwIfAborted();
  const { wasm, surroundings, needsSockets } = setUp(bytes, options);

  let fail: (error: unknown) => void = () => {};
  const failure = new Promise<never>((_, reject) => {
    fail = reject;
  });
  const abort = (): void => fail(signal?.reason);
  const streams = serveStdio(stdio, fail);
  const settings: Settings = { surroundings, timeoutMs, stdio: streams.end };
  const thread = new Worker(new URL("./program-thread.cjs", import.meta.url), {
    workerData: settings,
    transferList: [streams.end.channel.port],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    // The caller's flags and preloads are not meant for this thread, and its standard streams stay untouched.
    execArgv: [],
    env: {},
    stdout: true,
    stderr: true,
  }).on("error", fail);
  const next = <T>(event: string): Promise<T> =>
    Promise.race([failure, new Promise<T>((resolve) => thread.once(event, resolve))]);

  signal?.addEventListener("abort", abort);
  let network: NetworkService | undefined;
  try {
    // A thread that starts while V8's flags are changed cannot use Node's code cache, and takes half as long again.
    const [, { compileOptimized }] = await Promise.all([next("online"), import("./optimizing-compile.ts")]);
    const module = compileOptimized(wasm);
    if (needsSockets) {
      network = new (await import("./network/service.ts")).NetworkService();
    }
    const start: Start = { module, network: network?.farEnd };
    thread.postMessage(start, network ? [network.farEnd.port] : []);
    const ending = await next<Ending>("message");
    if (ending.kind === "refused") throw new ModuleError(ending.reason);
    if (ending.kind === "timed out") return "timed out";
    await Promise.race([failure, network?.deliver()]);
    return ending.status;
  } finally {
    signal?.removeEventListener("abort", abort);
    network?.destroy();
    streams.close();
    void thread.terminate();
  }
}
