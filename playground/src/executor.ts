import {
  type BlockJob,
  type BlockOutcome,
  endingOf,
  type StreamName,
  splitWords,
} from "../../runtime/browser/internal.ts";
import type { Project } from "./projects/project.ts";
import type { Piece } from "./workers/relay.ts";
import { startRelay, startRunner } from "./workers/start.ts";

/** A program that hoards memory panics, rather than taking the tab down. */
const MAX_MEMORY = 1 << 30;
/** Of each stream of a test. */
const KEPT_CHARACTERS = 2000;

type Write = (stream: StreamName, text: string) => void;

/** The end of what a failed test printed. `stderr` closes with the reason. */
export type TestFailure = Record<StreamName, string>;

/** Runs modules in a worker, one at a time. */
export class Executor {
  private readonly runner = startRunner();
  private readonly relay = startRelay();
  private interruptions = new AbortController();

  /** Rejects whatever is under way. */
  interrupt(reason: unknown): void {
    this.interruptions.abort(reason);
    this.interruptions = new AbortController();
    for (const worker of [this.runner, this.relay]) worker.interrupt(reason);
  }

  /** Gives the exit status. */
  run(wasm: Uint8Array, { input, args }: Project, write: Write): Promise<number> {
    const surroundings = { args: splitWords(args), env: {}, net: true, baseUrl: location.href, files: undefined };
    const job = { ...surroundings, wasm, stdin: input, maxMemory: MAX_MEMORY, isLive: true };
    return this.relayed((port) => this.runner.call("run", job, port), write);
  }

  /** Undefined if it passes. */
  async test(wasm: Uint8Array, index: number, timeoutMs: number): Promise<TestFailure | undefined> {
    const printed: TestFailure = { stdout: "", stderr: "" };
    const keep: Write = (stream, text) => {
      printed[stream] = (printed[stream] + text).slice(-KEPT_CHARACTERS);
    };
    // The time that the worker takes to load is not the test's.
    await this.runner.call("prepare");
    const timeout = new Error(`timed out after ${timeoutMs / 1000} s`);
    const timer = setTimeout(() => this.interrupt(timeout), timeoutMs);
    try {
      const status = await this.relayed((port) => this.runner.call("test", blockJob(wasm, index), port), keep);
      if (status === undefined) return undefined;
      keep("stderr", endingOf(status, printed.stderr) ?? "");
    } catch (error) {
      if (error !== timeout) throw error;
      keep("stderr", timeout.message);
    } finally {
      clearTimeout(timer);
    }
    return printed;
  }

  measure(wasm: Uint8Array, index: number): Promise<BlockOutcome> {
    return this.runner.call("measureBlock", blockJob(wasm, index));
  }

  /** Settles once all the output has arrived. */
  private async relayed<Result>(call: (output: MessagePort) => Promise<Result>, write: Write): Promise<Result> {
    const { signal } = this.interruptions;
    const [toRelay, toPage] = [new MessageChannel(), new MessageChannel()];
    const drained = new Promise<void>((resolve) => {
      toPage.port2.onmessage = ({ data: pieces }: MessageEvent<Piece[] | null>): void => {
        if (!pieces || signal.aborted) resolve();
        else for (const piece of pieces) write(...piece);
      };
    });
    try {
      const relaying = this.relay.call("relay", toRelay.port2, toPage.port1);
      const [result] = await Promise.all([call(toRelay.port1), relaying, drained]);
      signal.throwIfAborted();
      return result;
    } finally {
      toPage.port2.close();
    }
  }
}

function blockJob(wasm: Uint8Array, index: number): BlockJob {
  return { wasm, index, maxMemory: MAX_MEMORY, baseUrl: location.href };
}
