// The sending side of a stream, which either thread may write to.
import fs from "node:fs";
import type { Socket } from "node:net";
import { Errno, errnoOf } from "../../core/errno.ts";
import { borrow, lend } from "../loan.ts";
import type { Outlet, Taken } from "./protocol.ts";

export function outletOf(socket: Socket): Outlet | undefined {
  const loan = lend(socket);
  return loan && { loan, written: new Float64Array(new SharedArrayBuffer(8)) };
}

/** Writes as many of the bytes as the system has room for: none, once the socket is closed. */
export function writeSome({ loan, written }: Outlet, bytes: Uint8Array): Taken {
  try {
    const count = borrow(loan, (descriptor) => fs.writeSync(descriptor, bytes)) ?? 0;
    written[0] += count;
    return { count };
  } catch (error) {
    const errno = errnoOf(error) ?? Errno.io;
    return errno === Errno.again ? { count: 0 } : { count: 0, errno };
  }
}
