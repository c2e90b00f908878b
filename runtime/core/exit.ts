// The ways in which a run ends before `_start` returns.
import { withFullTraces } from "./call-stack.ts";
import { kindOfObject } from "./values.ts";

/** Unwinds the program's stack when it ends before `_start` returns. */
export class Exit {
  /** Where the module was, as the engine writes it. */
  readonly stack = withFullTraces(() => new Error().stack);

  constructor(readonly status: number) {}
}

export function isStackOverflow(error: unknown): error is Error {
  return kindOfObject(error) === "Error" && /call stack|too much recursion/i.test(Object(error).message);
}

export const PANIC_STATUS = 1;
export const TIMEOUT_STATUS = 124;
/** The longest that a timer can wait. */
export const MAX_TIMEOUT_MS = 2 ** 31 - 1;

export function timeoutMessage(milliseconds: number): string {
  return `error: the program timed out after ${milliseconds / 1000} s and was stopped\n`;
}
