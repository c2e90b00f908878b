// The pipes to a child, which the program uses as it does sockets.
import type { Readable, Writable } from "node:stream";
import { Errno } from "../../core/errno.ts";
import { PIECE_OVERHEAD, type Report, type Resource, STREAM_WINDOW, type Taken } from "../network/protocol.ts";

/** A byte for the stream's number, and four for the size. */
const FRAME_HEAD_BYTES = 5;

export class InputPipe implements Resource {
  constructor(
    private readonly handle: number,
    private readonly stream: Writable,
    private readonly report: Report,
  ) {
    stream.on("error", () => report({ kind: "failed", handle, errno: Errno.brokenPipe }));
    report({ kind: "opened", handle });
  }

  write(bytes: Uint8Array): void {
    this.stream.write(bytes, (error) => {
      const { handle } = this;
      this.report(error ? { kind: "failed", handle, errno: Errno.brokenPipe } : { kind: "writable", handle });
    });
  }

  offer(bytes: Uint8Array): Taken {
    if (this.stream.destroyed) return { count: 0, errno: Errno.brokenPipe };
    if (this.stream.writableLength > 0) return { count: 0 };
    this.write(bytes);
    return { count: bytes.length };
  }

  async close(): Promise<void> {
    this.stream.end();
  }

  destroy(): void {
    this.stream.destroy();
  }
}

/** One output of a child; or both, in frames, so that the program need wait for only one handle. */
export class OutputPipe implements Resource {
  private unreadBytes = 0;

  constructor(
    handle: number,
    private readonly streams: readonly Readable[],
    report: Report,
  ) {
    let open = streams.length;
    for (const [index, stream] of streams.entries()) {
      stream.on("data", (piece: Buffer) => {
        const bytes = streams.length > 1 ? framed(index + 1, piece) : piece;
        report({ kind: "data", handle, bytes });
        this.unreadBytes += bytes.length + PIECE_OVERHEAD;
        if (this.unreadBytes >= STREAM_WINDOW) stream.pause();
      });
      stream.on("error", () => {});
      stream.on("close", () => --open === 0 && report({ kind: "ended", handle }));
    }
  }

  consume(amount: number): void {
    this.unreadBytes -= amount;
    if (this.unreadBytes < STREAM_WINDOW) for (const stream of this.streams) stream.resume();
  }

  async close(): Promise<void> {
    this.destroy();
  }

  destroy(): void {
    for (const stream of this.streams) stream.destroy();
  }
}

function framed(number: number, piece: Uint8Array): Uint8Array {
  const frame = new Uint8Array(FRAME_HEAD_BYTES + piece.length);
  frame[0] = number;
  new DataView(frame.buffer).setUint32(1, piece.length, true);
  frame.set(piece, FRAME_HEAD_BYTES);
  return frame;
}
