import { Errno, errnoOf, SystemError } from "../core/errno.ts";
import type { Stream, System } from "../core/system.ts";
import { BlockingChannel, type ChannelEnd, ServiceChannel } from "./channel.ts";
import { descriptorStream, inPieces, writeAll } from "./files/descriptor-io.ts";

/** The program's thread uses the descriptor itself, which is fastest, but cannot be stopped while it blocks there. */
export interface DirectStream {
  readonly fd: number;
  readonly isTerminal: boolean;
}

/** The thread that started the program does the work, and the program waits for it. */
export interface RelayedStream {
  /** The next bytes, or none at the end. */
  read?(): Uint8Array | Promise<Uint8Array>;
  write?(bytes: Uint8Array): void | Promise<void>;
  /** What it stands for, if a child process can inherit that. */
  readonly descriptor?: number;
  readonly isTerminal: boolean;
}

/** Standard input, output and error. */
export type Stdio = readonly (DirectStream | RelayedStream)[];

/** What the program's thread is told about them. */
export interface StdioEnd {
  readonly channel: ChannelEnd;
  readonly streams: readonly { readonly fd?: number; readonly descriptor?: number; readonly isTerminal: boolean }[];
}

interface Request {
  readonly index: number;
  /** Absent for a read. */
  readonly bytes?: Uint8Array;
}

interface Reply {
  readonly errno: number;
  readonly bytes?: Uint8Array;
}

const MAX_RELAYED_BYTES = 1 << 20;

/** Serves the relayed streams. `fail` gets what one of them throws that is not a system error. */
export function serveStdio(stdio: Stdio, fail: (error: unknown) => void): { end: StdioEnd; close(): void } {
  const channel = new ServiceChannel<Request, Reply>(async ({ index, bytes }) => {
    const stream = stdio[index];
    if ("fd" in stream) return;
    try {
      if (bytes) await stream.write?.(bytes);
      channel.send({ errno: Errno.success, bytes: bytes ? undefined : await stream.read?.() });
    } catch (error) {
      const errno = errnoOf(error);
      if (errno === undefined) fail(error);
      else channel.send({ errno });
    }
  });
  const streams = stdio.map((stream) =>
    "fd" in stream
      ? { ...stream, descriptor: stream.fd }
      : { isTerminal: stream.isTerminal, descriptor: stream.descriptor },
  );
  return { end: { channel: channel.farEnd, streams }, close: (): void => channel.close() };
}

/** Adds a message of the runtime's own to what the program has written. */
export async function writeTo(stream: Stdio[number], text: string): Promise<void> {
  if ("fd" in stream) writeAll(stream.fd, Buffer.from(text));
  else await stream.write?.(Buffer.from(text));
}

/** The standard streams, as the program's thread sees them. */
export class ProgramStdio implements Pick<System, "stdin" | "stdout" | "stderr"> {
  readonly stdin: Stream;
  readonly stdout: Stream;
  readonly stderr: Stream;
  /** Stays true if the program is stopped in mid-call, when more output would repeat or garble what went before. */
  isBusy = false;
  private readonly channel: BlockingChannel<Reply, Request>;

  constructor({ channel, streams }: StdioEnd) {
    this.channel = new BlockingChannel(channel);
    const input = streams[0].fd;
    this.stdin = {
      isTerminal: streams[0].isTerminal,
      descriptor: streams[0].descriptor,
      read: input === undefined ? inPieces(() => this.ask({ index: 0 })) : descriptorStream(input).read,
    };
    [this.stdout, this.stderr] = [1, 2].map((index) => {
      const { fd, isTerminal, descriptor } = streams[index];
      const write = (bytes: Uint8Array): void => (fd === undefined ? this.write(index, bytes) : writeAll(fd, bytes));
      return { isTerminal, descriptor, write };
    });
  }

  private write(index: number, bytes: Uint8Array): void {
    for (let start = 0; start < bytes.length; start += MAX_RELAYED_BYTES) {
      this.ask({ index, bytes: bytes.slice(start, start + MAX_RELAYED_BYTES) });
    }
  }

  private ask(request: Request): Uint8Array | undefined {
    this.isBusy = true;
    const reply = this.channel.ask(request);
    this.isBusy = false;
    if (reply.errno !== Errno.success) throw new SystemError(reply.errno);
    return reply.bytes;
  }
}
