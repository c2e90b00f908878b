// What passes between a program's thread and the process that holds its databases. Each request gets one answer.
import type { Loan } from "../loan.ts";
import type { Surroundings } from "../setup.ts";

export type Limits = Pick<Surroundings, "folders" | "maxMemory">;

/** The process reads requests from standard input and answers on standard output. This pipe is its watchdog's. */
export const WATCHDOG_FD = 3;

/**
 * Bytes are frames, on their way through the I/O thread. A start is answered by the loan of the process's standard
 * input, if frames may go straight over that instead, in both directions. A loss says why the process has ended.
 */
export type ToService = "start" | Uint8Array;
export type FromService = Uint8Array | { readonly loan: Loan | undefined } | { readonly loss: string };

/** `handle` names a connection. The frame of a `start` holds the parameters. */
export type Request = { readonly handle: number; readonly isDirect?: boolean } & (
  | { readonly call: "open"; readonly path: string }
  | { readonly call: "prepare" | "start"; readonly sql: string; readonly mayPause?: boolean }
  | { readonly call: "more" | "stop" | "close" }
);

export interface Shape {
  readonly columns: readonly string[];
  readonly parameterCount: number;
  /** It leaves the schema alone and names its own columns, so it may be started again without being prepared. */
  readonly isRepeatable: boolean;
}

/** The frame holds the values of any rows. */
export interface Answer {
  readonly shape?: Shape;
  readonly rowCount?: number;
  /** Present once the statement has ended. */
  readonly changes?: number;
  /** An error number, or a message. */
  readonly failure?: number | string;
  /** SQLite's extended code for the failure. */
  readonly code?: number;
  /** The statement has no rows yet, and waits for `more` or `stop`. */
  readonly isPaused?: boolean;
  readonly isInTransaction?: boolean;
}

export interface Batch extends Pick<Answer, "changes"> {
  readonly rowCount: number;
  readonly values: Uint8Array;
}

/** A failure that has no error number. The program is given the message. */
export class DatabaseError extends Error {
  constructor(
    message: string,
    readonly errcode?: number,
  ) {
    super(message);
  }
}

/** SQLite's own words. */
export const OUT_OF_MEMORY = "out of memory";
