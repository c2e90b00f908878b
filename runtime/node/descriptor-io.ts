import fs from "node:fs";
import { Errno, errnoOf } from "../core/errno.ts";
import type { Stream } from "../core/system.ts";
import { sleep } from "./sleep.ts";

/** Node refuses a single read or write of 2 GiB. */
const MAX_TRANSFER = 1 << 30;

/** A descriptor that is shared with another process may have been left in non-blocking mode. */
function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errnoOf(error) !== Errno.again) throw error;
      sleep(1);
    }
  }
}

export function readSome(fd: number, into: Uint8Array): number {
  return blocking(() => fs.readSync(fd, into.subarray(0, MAX_TRANSFER)));
}

export function writeAll(fd: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    written += blocking(() => fs.writeSync(fd, bytes.subarray(written, written + MAX_TRANSFER)));
  }
}

export function descriptorStream(fd: number): Stream {
  return {
    read: (into: Uint8Array): number => readSome(fd, into),
    write: (bytes: Uint8Array): void => writeAll(fd, bytes),
  };
}

export function openStream(path: string, flags: number): Stream {
  const fd = fs.openSync(path, flags);
  return { ...descriptorStream(fd), close: (): void => fs.closeSync(fd) };
}

/** A stream's `read`, over a source that gives pieces of any size, and then none. */
export function inPieces(next: () => Uint8Array | undefined): (into: Uint8Array) => number {
  let unread: Uint8Array = new Uint8Array(0);
  return (into) => {
    if (unread.length === 0) unread = next() ?? unread;
    const bytes = unread.subarray(0, into.length);
    into.set(bytes);
    unread = unread.subarray(bytes.length);
    return bytes.length;
  };
}
