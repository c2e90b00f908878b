// Runs programs, tests and benchmarks, each of which blocks this thread.
import {
  type BlockJob,
  type Job,
  measureBlock,
  performEagerly,
  type StreamName,
  testBlock,
} from "../../../runtime/browser/internal.ts";
import type { Piece } from "./relay.ts";
import { serve } from "./remote.ts";

const functions = {
  /** Returns once this worker has loaded. */
  prepare(): void {},
  measureBlock,
  run: (job: Job, relay: MessagePort): Promise<number> => relayed(relay, (write) => performEagerly(job, write)),
  test: (job: BlockJob, relay: MessagePort): Promise<number | undefined> =>
    relayed(relay, (write) => testBlock(job, write)),
};

/** The output goes to the relay, and ends with `null`. */
async function relayed<Result>(
  relay: MessagePort,
  work: (write: (stream: StreamName, text: string) => void) => Promise<Result>,
): Promise<Result> {
  const result = await work((stream, text) => relay.postMessage([stream, text] satisfies Piece));
  relay.postMessage(null);
  return result;
}

export type Runner = typeof functions;
serve(functions);
