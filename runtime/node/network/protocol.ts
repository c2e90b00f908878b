// What passes between the program's thread and the thread that owns the sockets. The service pushes whatever arrives,
// within a window, and a stream's first bytes are written unasked, so serving a small request takes no round trip.
import { Errno, errnoOf } from "../../core/errno.ts";
import type { Loan } from "../loan.ts";

/** The bytes that a stream may have read ahead, and the most that one write offers. */
export const STREAM_WINDOW = 256 * 1024;
/** The system has room for so many bytes on a new connection, whatever its peer does. */
export const FIRST_BYTES = 16 * 1024;
/** Progress within a window is reported in steps of this size, not for every read. */
export const REPORT_STEP = STREAM_WINDOW / 4;
/** What each piece that arrives counts for besides its bytes, so that a flood of tiny ones is bounded too. */
export const PIECE_OVERHEAD = 256;

/** The program numbers its handles with odd numbers, and the service the connections it accepts with even ones. */
export type Command =
  | Spawn
  | { readonly kind: "kill"; readonly handle: number; readonly wholeGroup: boolean }
  | { readonly kind: "connect" | "listen" | "bind" | "resolve"; readonly handle: number; readonly address: string }
  | {
      readonly kind: "send";
      readonly handle: number;
      readonly socket: number;
      readonly bytes: Uint8Array;
      readonly address: string;
    }
  | { readonly kind: "request" | "transfer"; readonly handle: number; readonly head: string; readonly body: Uint8Array }
  | { readonly kind: "control"; readonly handle: number; readonly socket: number; readonly order: string }
  /** Stops reading a stream. Once `paused` answers it, the program has all that was read, and `secure` gives it back. */
  | { readonly kind: "pause"; readonly handle: number }
  | {
      readonly kind: "secure";
      readonly handle: number;
      readonly stream: number;
      readonly settings: string;
      readonly unread: Uint8Array;
    }
  /** A write is taken whole. An offer is answered by `taken`, which the program waits for. */
  | { readonly kind: "write" | "offer"; readonly handle: number; readonly bytes: Uint8Array }
  | { readonly kind: "accepted"; readonly handle: number; readonly stream: number }
  | { readonly kind: "consumed"; readonly handle: number; readonly amount: number }
  | { readonly kind: "close"; readonly handle: number; readonly hasSeenFailure?: boolean }
  /** Closes everything. `ended` answers it, once all is delivered. */
  | { readonly kind: "finish"; readonly handle: number };

export interface Spawn {
  readonly kind: "spawn";
  readonly handle: number;
  readonly description: Uint8Array;
  /** For each standard stream: the handle of its pipe, if it gets one; and the descriptor to inherit, if there is one. */
  readonly pipes: readonly number[];
  readonly descriptors: readonly (number | undefined)[];
}

export interface Addresses {
  readonly local?: string;
  readonly peer?: string;
}

export interface Taken {
  readonly count: number;
  readonly errno?: number;
  /** The program may write further bytes itself. */
  readonly outlet?: Outlet;
}

export interface Outlet {
  readonly loan: Loan;
  /** Holds the count of the bytes that went through it. */
  readonly written: Float64Array;
}

export type Event =
  /** What a child wrote to an inherited stream, for the program to write. `consumed` answers it. */
  | { readonly kind: "output"; readonly handle: number; readonly index: number; readonly bytes: Uint8Array }
  | ({ readonly kind: "opened"; readonly handle: number } & Addresses)
  | ({ readonly kind: "connection"; readonly handle: number; readonly stream: number } & Addresses)
  | { readonly kind: "data"; readonly handle: number; readonly bytes: Uint8Array; readonly sender?: string }
  | ({ readonly kind: "taken"; readonly handle: number } & Taken)
  /** After an offer of which nothing was taken: another is worth making. */
  | { readonly kind: "writable"; readonly handle: number }
  | { readonly kind: "failed"; readonly handle: number; readonly errno: number }
  | { readonly kind: "ended" | "paused"; readonly handle: number };

/** Something of the service's that a handle names. */
export interface Resource {
  /** Resolves once it is gone, which for a stream is after what was written has been delivered. */
  close(hasSeenFailure: boolean): Promise<void>;
  destroy(): void;
  /** The program has read so much of what was reported. */
  consume?(amount: number): void;
  write?(bytes: Uint8Array): void;
  /** Writes as many of the bytes as there is room for. */
  offer?(bytes: Uint8Array): Taken;
  /** Obeys an order of the `control` import, and gives its answer. */
  control?(name: string, values: readonly string[]): string;
}

export type Report = (event: Event) => void;

/** Ends some work with a text for the program to read. */
export function answer(report: Report, handle: number, text: string): void {
  report({ kind: "opened", handle });
  report({ kind: "data", handle, bytes: new TextEncoder().encode(text) });
  report({ kind: "ended", handle });
}

export function failure(handle: number, error: unknown): Event {
  // A name with several addresses fails once for each.
  const cause = error instanceof AggregateError ? error.errors[0] : error;
  return { kind: "failed", handle, errno: errnoOf(cause) ?? Errno.invalid };
}
