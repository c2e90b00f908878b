import fs from "node:fs";
import { createRequire } from "node:module";
import { isReaderGone } from "../../runtime/core/errno.ts";
import { writeAll } from "../../runtime/node/files/descriptor-io.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Loading `node:tty` takes milliseconds that a pipe or a file need not pay. */
export function isTerminal(fd: number): boolean {
  return fs.fstatSync(fd).isCharacterDevice() && createRequire(import.meta.url)("node:tty").isatty(fd);
}

export function wantsColor(fd: number = STDERR): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0";
  return TERM !== "dumb" && isTerminal(fd);
}

/** Synchronous, so that it keeps its place among what a program writes. A reader that has gone is no error. */
export function write(fd: number, text: string | Uint8Array): void {
  try {
    writeAll(fd, Buffer.from(text));
  } catch (error) {
    if (!isReaderGone(error)) throw error;
  }
}

const STYLES = { bad: "1;31", good: "32", notable: "1;33", faint: "2", strong: "1", bar: "36" } as const;

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painterFor(fd: number): Paint {
  const hasColor = wantsColor(fd);
  return (style, text) => (hasColor && text !== "" ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

export function writeWarning(message: string): void {
  write(STDERR, `${painterFor(STDERR)("notable", "warning")}: ${message}\n`);
}

export function writeError(message: string): void {
  write(STDERR, `${painterFor(STDERR)("bad", "error")}: ${message}\n`);
}
