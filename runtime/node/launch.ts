import { Worker } from "node:worker_threads";
import { ModuleError } from "../api.ts";
import { compileModule } from "./compile-module.ts";
import { endsBy } from "./deadline.ts";
import { PipeService } from "./files/named-pipes.ts";
import { portsOf, Services } from "./services.ts";
import { type LaunchOptions, type Setup, setUp } from "./setup.ts";
import { type Stdio, serveStdio, writeTo } from "./stdio.ts";
import type { Ending, Refusal, Settings, Start, Task } from "./thread.ts";

/** Address space, not memory: a page is taken only when recursion reaches it. */
const STACK_MEGABYTES = 256;
const GRACE_MS = 2000;

/**
 * Runs a module on a thread of its own, where it has a deep stack and may block. This thread serves its sockets and
 * its relayed streams meanwhile.
 */
export class ProgramThread {
  private readonly setup: Setup;
  private readonly thread: Worker;
  private readonly failure: Promise<never>;
  private readonly module: Promise<WebAssembly.Module>;
  readonly close: () => void;

  constructor(
    bytes: Uint8Array,
    private readonly stdio: Stdio,
    private readonly options: LaunchOptions,
  ) {
    const { timeoutMs, signal, importsFile } = options;
    signal?.throwIfAborted();
    this.setup = setUp(bytes, options);

    let fail: (error: unknown) => void = () => {};
    this.failure = new Promise<never>((_, reject) => {
      fail = reject;
    });
    const abort = (): void => fail(signal?.reason);
    const streams = serveStdio(stdio, fail);
    const pipes = timeoutMs !== undefined || signal ? new PipeService() : undefined;
    const { surroundings } = this.setup;
    const settings: Settings = { surroundings, timeoutMs, importsFile, stdio: streams.end, pipes: pipes?.farEnd };
    this.thread = new Worker(new URL("./program-thread.cjs", import.meta.url), {
      workerData: settings,
      transferList: [streams.end.channel.port, ...(pipes ? [pipes.farEnd.port] : [])],
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
      // The caller's flags and preloads are not meant for this thread, and its standard streams stay untouched.
      execArgv: [],
      env: importsFile === undefined ? {} : process.env,
      stdout: true,
      stderr: true,
    }).on("error", (error) => fail(explainFailedThread(error)));
    signal?.addEventListener("abort", abort);
    this.close = (): void => {
      signal?.removeEventListener("abort", abort);
      streams.close();
      pipes?.close();
      void this.thread.terminate();
    };
    // A thread that starts after V8's flags have changed cannot use Node's code cache, and takes half as long again.
    this.module = this.next("online").then(() => compileModule(this.setup.wasm, options));
  }

  /** Runs a fresh instance, with sockets of its own. After one that timed out, the thread is fit only to be closed. */
  async run(task: Task = {}): Promise<Ending> {
    const module = await this.module;
    const warn = (line: string): void => void writeTo(this.stdio[2], line).catch(() => {});
    const services = new Services();
    try {
      const ends = await services.start({ ...this.setup, hasTimeout: this.options.timeoutMs !== undefined }, warn);
      this.thread.postMessage({ ...task, ...ends, module } satisfies Start, portsOf(ends));
      const deadline = performance.now() + (this.options.timeoutMs ?? Number.POSITIVE_INFINITY);
      const reply = this.next<Ending | Refusal>("message");
      // The thread keeps the limit itself, but cannot while code of the imports runs outside the program.
      const isStuck = this.options.importsFile !== undefined && !(await endsBy(deadline + GRACE_MS, reply));
      const ending: Ending | Refusal = isStuck ? { status: "timed out" } : await reply;
      if ("reason" in ending) throw new ModuleError(ending.reason);
      if (ending.status === "timed out") return ending;
      const delivery = Promise.race([this.failure, services.deliver()]);
      return (await endsBy(deadline, delivery)) ? ending : { ...ending, status: "timed out" };
    } finally {
      await services.stop();
    }
  }

  private next<T>(event: string): Promise<T> {
    return Promise.race([this.failure, new Promise<T>((resolve) => this.thread.once(event, resolve))]);
  }
}

function explainFailedThread(error: Error): Error {
  if (Object(error).code !== "MODULE_NOT_FOUND") return error;
  const remedy = "it needs the files beside it, so have the bundler leave mux-wasm out, as an external package";
  return new Error(`mux-wasm/runtime cannot start its thread: ${remedy}`, { cause: error });
}

/** Runs a program once. */
export async function launch(bytes: Uint8Array, stdio: Stdio, options: LaunchOptions, task?: Task): Promise<Ending> {
  const thread = new ProgramThread(bytes, stdio, options);
  try {
    return await thread.run(task);
  } finally {
    thread.close();
  }
}
