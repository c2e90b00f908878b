/** What a program may touch. Whatever is left out is denied. */
export interface Grants {
  /** Folders that it may read and change, with all that they hold; or true for every file. */
  readonly dirs?: readonly string[] | boolean;
  /** Sockets and HTTP requests. */
  readonly net?: boolean;
  /** Starting other programs, which no grant then limits. */
  readonly run?: boolean;
  /** The variables that it sees; or true for those of this process. */
  readonly env?: Readonly<Record<string, string>> | boolean;
}

export interface RunOptions {
  /** What `env.args()` returns. */
  readonly args?: readonly string[];
  /** All of standard input. Empty by default. */
  readonly stdin?: string | Uint8Array;
  /** Takes standard output piece by piece, in place of `RunResult.stdout`. */
  readonly stdout?: (text: string) => void;
  /** Takes standard error piece by piece, in place of `RunResult.stderr`. */
  readonly stderr?: (text: string) => void;
  readonly grants?: Grants;
  /** The functions that its `extern` declarations stand for. A program that calls any runs on the calling thread. */
  readonly imports?: object;
  /** The bytes that the program's memory may grow to. Past them it panics with `out of memory`. */
  readonly maxMemory?: number;
  /** Stops the program after this many milliseconds, with status 124. */
  readonly timeoutMs?: number;
  /** Stops the program, and makes `run` reject with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface RunResult {
  /** 0, or 1 after a panic, or 124 after a timeout, or what the program gave to `env.exit`. */
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Bytes that cannot be run: cut short, damaged, not built from Mux, of a newer format, or too big for `maxMemory`. */
export class ModuleError extends Error {
  override readonly name = "ModuleError";
}
