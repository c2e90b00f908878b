import fs from "node:fs";
import { createRequire } from "node:module";
import { Errno, errnoOf } from "../../runtime/core/errno.ts";
import { writeAll } from "../../runtime/node/descriptor-io.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Loading `node:tty` takes milliseconds that a pipe or a file need not pay. */
export function isTerminal(fd: number): boolean {
  return fs.fstatSync(fd).isCharacterDevice() && createRequire(import.meta.url)("node:tty").isatty(fd);
}

export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0";
  return TERM !== "dumb" && isTerminal(STDERR);
}

/** Synchronous, so that it keeps its place among what a program writes. A reader that has gone is no error. */
export function write(fd: number, text: string): void {
  try {
    writeAll(fd, Buffer.from(text));
  } catch (error) {
    if (errnoOf(error) !== Errno.brokenPipe) throw error;
  }
}

export function writeError(message: string): void {
  write(STDERR, `${wantsColor() ? "\x1b[1;31merror\x1b[0m" : "error"}: ${message}\n`);
}
