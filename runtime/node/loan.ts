// Lets the program's thread use a socket that the I/O thread owns, which saves a round trip between the two. Node closes
// a socket as soon as it fails, and the system then gives its descriptor to the next file that is opened. So the threads
// share a word, and the close waits for a use that has begun.
import type { Writable } from "node:stream";

const IN_USE = 1;
const RECALLED = 2;
/** Nothing blocks on a socket that has failed, so a use that outlasts these pauses is by a thread that was stopped. */
const MAX_PAUSES = 1000;

export interface Loan {
  readonly descriptor: number;
  readonly state: Int32Array;
}

/** Undefined on Windows, and once the socket is closed. */
export function descriptorOf(socket: Writable): number | undefined {
  const descriptor: unknown = Object(socket)._handle?.fd;
  return typeof descriptor === "number" && descriptor >= 0 ? descriptor : undefined;
}

/** Undefined if the socket has no descriptor. */
export function lend(socket: Writable): Loan | undefined {
  const descriptor = descriptorOf(socket);
  if (descriptor === undefined) return undefined;
  const state = new Int32Array(new SharedArrayBuffer(4));
  const destroy = socket._destroy;
  socket._destroy = (error: Error | null, done: (error?: Error | null) => void): void => {
    const recall = (pauses: number): void => {
      const isInUse = (Atomics.or(state, 0, RECALLED) & IN_USE) !== 0;
      if (isInUse && pauses < MAX_PAUSES) setTimeout(recall, 1, pauses + 1);
      else destroy.call(socket, error, done);
    };
    recall(0);
  };
  return { descriptor, state };
}

/** Undefined, without the work being done, once the socket is closed. */
export function borrow<T>({ descriptor, state }: Loan, work: (descriptor: number) => T): T | undefined {
  if (Atomics.compareExchange(state, 0, 0, IN_USE) !== 0) return undefined;
  try {
    return work(descriptor);
  } finally {
    Atomics.and(state, 0, ~IN_USE);
  }
}
