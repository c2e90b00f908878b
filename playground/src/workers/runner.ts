// Runs programs, tests and benchmarks, each of which blocks this thread.
import {
  type Job,
  measureBlock,
  performEagerly,
  type StreamName,
  testBlock,
} from "../../../runtime/browser/internal.ts";
import type { Piece } from "./relay.ts";
import { serve } from "./remote.ts";

const functions = {
  measureBlock,
  testBlock,

  /** Gives the exit status. The output goes to the relay, and ends with `null`. */
  async run(job: Job, relay: MessagePort): Promise<number> {
    const write = (stream: StreamName, text: string): void => relay.postMessage([stream, text] satisfies Piece);
    const status = await performEagerly(job, write);
    relay.postMessage(null);
    return status;
  },
};

export type Runner = typeof functions;
serve(functions);
