import fs from "node:fs";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import type { FileStatus, Stream } from "../../core/system.ts";
import { sleep } from "../sleep.ts";
import { statusOf } from "./status.ts";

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

/** Without a position, from where the descriptor stands. */
export function readSome(fd: number, into: Uint8Array, position: number | null = null): number {
  return blocking(() => fs.readSync(fd, into, 0, Math.min(into.length, MAX_TRANSFER), position));
}

export function writeAll(fd: number, bytes: Uint8Array, position: number | null = null): void {
  for (let written = 0; written < bytes.length; ) {
    const piece = bytes.subarray(written, written + MAX_TRANSFER);
    written += blocking(() => fs.writeSync(fd, piece, 0, piece.length, position === null ? null : position + written));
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
  /** Node cannot move a descriptor, so from the first seek on each transfer states its position. */
  let position: number | null = null;
  return {
    read(into: Uint8Array): number {
      const count = readSome(fd, into, position);
      if (position !== null) position += count;
      return count;
    },
    write(bytes: Uint8Array): void {
      writeAll(fd, bytes, position);
      if (position !== null) position += bytes.length;
    },
    seek(to: number): void {
      if (!fs.fstatSync(fd).isFile()) throw new SystemError(Errno.cannotSeek);
      position = to;
    },
    status: (): FileStatus => statusOf(fs.fstatSync(fd, { bigint: true })),
    close: (): void => fs.closeSync(fd),
  };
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
