import type * as Portable from "../api.ts";

/** Contents by path. A relative path starts at the program's working directory. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

export interface RunOptions extends Portable.RunOptions {
  /** What the in-memory file system holds at the start. */
  readonly files?: Files;
}

export interface RunResult extends Portable.RunResult {
  /** What the file system holds at the end. Present if `files` was given and the program did not time out. */
  readonly files?: Record<string, Uint8Array>;
}
