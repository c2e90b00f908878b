// Files for a program that may have to be stopped. Nothing interrupts a thread that waits inside a system call, and the
// process cannot even exit, so this one waits only in `Atomics.wait`.
import fs from "node:fs";
import type { Socket } from "node:net";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import type { Stream } from "../../core/system.ts";
import { BlockingChannel, type ChannelEnd, ServiceChannel } from "../channel.ts";
import { sleep } from "../sleep.ts";
import { inPieces, openStream } from "./descriptor-io.ts";

const { O_NONBLOCK, O_WRONLY, O_RDWR } = fs.constants;

type Request =
  | { readonly kind: "open"; readonly path: string; readonly flags: number }
  | { readonly kind: "read" | "close"; readonly handle: number };

interface Reply {
  readonly errno?: number;
  readonly handle?: number;
  readonly bytes?: Uint8Array;
}

/**
 * Reads named pipes on the I/O thread. A read that does not block gives nothing both before the first writer and after
 * the last, and only an event loop can tell those apart.
 */
export class PipeService {
  private readonly pipes = new Map<number, { socket: Socket; pieces: AsyncIterator<Uint8Array> }>();
  private opened = 0;
  private isClosed = false;
  private readonly channel = new ServiceChannel<Request, Reply>(async (request) => {
    this.channel.send(await this.serve(request).catch((error): Reply => ({ errno: errnoOf(error) ?? Errno.io })));
  });
  readonly farEnd = this.channel.farEnd;

  close(): void {
    this.isClosed = true;
    this.channel.close();
    for (const { socket } of this.pipes.values()) socket.destroy();
  }

  private async serve(request: Request): Promise<Reply> {
    if (request.kind === "open") {
      const { Socket } = await import("node:net");
      if (this.isClosed) return { errno: Errno.io };
      const socket = new Socket({ fd: fs.openSync(request.path, request.flags), readable: true, writable: false });
      this.pipes.set(++this.opened, { socket, pieces: socket[Symbol.asyncIterator]() });
      return { handle: this.opened };
    }
    const pipe = this.pipes.get(request.handle);
    if (request.kind === "read") return { bytes: (await pipe?.pieces.next())?.value };
    this.pipes.delete(request.handle);
    pipe?.socket.destroy();
    return {};
  }
}

/** Opens files for the program's thread. Its reads and writes try again while a descriptor is not ready. */
export class StoppableOpener {
  private readonly channel: BlockingChannel<Reply, Request>;

  constructor(end: ChannelEnd) {
    this.channel = new BlockingChannel(end);
  }

  readonly open = (path: string, blockingFlags: number): Stream => {
    const flags = blockingFlags | O_NONBLOCK;
    const isPipe = fs.existsSync(path) && fs.statSync(path).isFIFO();
    if (isPipe && !(flags & (O_WRONLY | O_RDWR))) return this.relayed(path, flags);
    for (;;) {
      try {
        return openStream(path, flags);
      } catch (error) {
        // The pipe has no reader yet, or another process holds a lease on the file.
        if (errnoOf(error) !== (isPipe ? Errno.noDevice : Errno.again)) throw error;
        sleep(1);
      }
    }
  };

  private relayed(path: string, flags: number): Stream {
    const { handle = 0 } = this.ask({ kind: "open", path, flags });
    return {
      read: inPieces(() => this.ask({ kind: "read", handle }).bytes),
      close: (): void => void this.ask({ kind: "close", handle }),
    };
  }

  private ask(request: Request): Reply {
    const reply = this.channel.ask(request);
    if (reply.errno !== undefined) throw new SystemError(reply.errno);
    return reply;
  }
}
