// What passes between `run` and the thread that the program is on. All of it can be posted to a worker.
import type { Files, RunOptions } from "./api.ts";
import type { Surroundings } from "./system.ts";

export interface Job extends Pick<Surroundings, "args" | "env" | "net" | "baseUrl"> {
  readonly wasm: Uint8Array;
  readonly maxMemory: number | undefined;
  readonly stdin: string | Uint8Array;
  readonly files: Files | undefined;
  /** Whether the program should hand over each line as it is printed. */
  readonly isLive: boolean;
  /** Whether each write is reported at once, however many there are. */
  readonly isEager?: boolean;
}

export type StreamName = "stdout" | "stderr";

export interface Batch {
  readonly bytes: Uint8Array;
  /** The bytes, divided between the streams. */
  readonly pieces: readonly (readonly [stream: StreamName, start: number, end: number])[];
}

export interface Ending {
  readonly status: number;
  readonly files?: Record<string, Uint8Array>;
}

export type Report =
  | { readonly kind: "started" }
  | { readonly kind: "output"; readonly batch: Batch }
  | { readonly kind: "ended"; readonly ending: Ending }
  /** A ModuleError would lose its class on the way. */
  | { readonly kind: "refused"; readonly reason: string }
  | { readonly kind: "failed"; readonly error: unknown };

/** What cannot be posted, for a program with extern functions. */
export type Caller = Pick<RunOptions, "imports" | "signal">;

/** Blocks its thread until the program ends. */
export type Performer = (job: Job, report: (report: Report) => void, caller?: Caller) => Promise<void>;
