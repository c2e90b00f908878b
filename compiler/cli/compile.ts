import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { BackendOptions } from "../backend.ts";
import type { BindingOptions } from "../library.ts";
import { CacheSlot } from "./cache.ts";
import type { Job, Outcome } from "./compiler-thread.ts";
import { DiskProvider, type Entry } from "./disk.ts";
import { Progress } from "./progress.ts";
import { STDERR, wantsColor, write } from "./terminal.ts";
import { flagsFor } from "./v8-flags.ts";

const STACK_MEGABYTES = 256;
const NEWLINE = 10;

export interface CompileFlags {
  readonly O?: "0" | "s";
  readonly overflow: "panic" | "wrap";
  readonly g?: boolean;
  readonly library?: BindingOptions;
}

/** MUX_DEBUG holds words for people who work on the compiler; docs/cli.md lists them. */
function backendOptions({ O, overflow, g, library }: CompileFlags): BackendOptions {
  const words = (process.env.MUX_DEBUG ?? "").split(",");
  return {
    optimize: O === "0" ? "none" : O === "s" ? "size" : "speed",
    overflow,
    debug: g,
    entry: library && "library",
    checkHeap: words.includes("heap"),
    verify: words.includes("verify"),
    disabledPasses: words.filter((word) => word.startsWith("no-")).map((word) => word.slice("no-".length)),
  };
}

/** The thread that builds. It starts with the first job, and later ones find it warm. */
export class Compiler {
  private thread: Worker | undefined;
  private lastJob: Promise<unknown> = Promise.resolve();

  /** Jobs take turns. */
  perform(entry: Entry, goal: Job["goal"], flags: CompileFlags): Promise<Outcome> {
    const outcome = this.lastJob.then(() => this.performNow(entry, goal, flags));
    // A thread that has failed, as by running out of memory, takes no more jobs.
    this.lastJob = outcome.catch(() => this.close());
    return outcome;
  }

  private async performNow(entry: Entry, goal: Job["goal"], flags: CompileFlags): Promise<Outcome> {
    const job: Job = { entry, goal, options: backendOptions(flags), library: flags.library, color: wantsColor() };
    const progress = new Progress();
    this.thread ??= new Worker(new URL("./compiler-thread.js", import.meta.url), {
      workerData: flagsFor("build"),
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    });
    this.thread.ref();
    this.thread.postMessage(job);
    try {
      for await (const [message] of on(this.thread, "message", { close: ["exit"] })) {
        if (typeof message !== "string") return message;
        progress.activity = message;
      }
      throw new Error("the compiler stopped without a result");
    } finally {
      progress.finish();
      this.thread?.unref();
    }
  }

  close(): void {
    void this.thread?.terminate();
    this.thread = undefined;
  }
}

export function performJob(entry: Entry, goal: Job["goal"], flags: CompileFlags): Promise<Outcome> {
  const compiler = new Compiler();
  return compiler.perform(entry, goal, flags).finally(() => compiler.close());
}

/** Compiles and prints the diagnostics. */
export async function compileEntry(entry: Entry, goal: Job["goal"], flags: CompileFlags): Promise<Outcome> {
  const outcome = await performJob(entry, goal, flags);
  write(STDERR, outcome.report.text);
  return outcome;
}

/** As `buildCached`, and prints the diagnostics. */
export async function compileCached(...job: Parameters<typeof buildCached>): Promise<Outcome> {
  const outcome = await buildCached(...job);
  write(STDERR, outcome.report.text);
  return outcome;
}

/** Reuses the last build of this file if nothing that it depended on has changed. */
export async function buildCached(
  entry: Entry,
  goal: Job["goal"],
  flags: CompileFlags,
  compiler?: Compiler,
): Promise<Outcome> {
  const slot = new CacheSlot([goal, process.cwd(), entry.path, backendOptions(flags), flags.library, wantsColor()]);
  let outcome = recall(slot, entry);
  if (!outcome) {
    outcome = await (compiler?.perform(entry, goal, flags) ?? performJob(entry, goal, flags));
    const { output, ...rest } = outcome;
    if (output) slot.write(Buffer.from(`${JSON.stringify(rest)}\n`), output);
  }
  return outcome;
}

function recall(slot: CacheSlot, entry: Entry): Outcome | undefined {
  const stored = slot.read();
  if (!stored) return undefined;
  const split = stored.indexOf(NEWLINE);
  const outcome: Outcome = { ...JSON.parse(stored.toString("utf8", 0, split)), output: stored.subarray(split + 1) };
  try {
    return new DiskProvider(entry).confirms(outcome.observations) ? outcome : undefined;
  } catch {
    // A file has become unreadable. The compiler will say so, at the import.
    return undefined;
  }
}
