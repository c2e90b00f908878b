// The lingering close. The system goes on sending after a socket is closed, but it drops what is left, in silence, if
// the peer sends anything or stalls for long. So a closed stream stays open, and discards what arrives, for as long as
// its peer is taking what was written. docs/reference/network.md has the rule as users see it.
import type { Socket } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { FIRST_BYTES } from "./protocol.ts";
import { type Queues, readQueues } from "./socket-queues.ts";

/** How long a peer may take nothing. */
const STALL_MS = 60_000;
/** The same where closing should do no harm, and waiting would hold up the end of the program. */
const SHORT_STALL_MS = 3000;
/** A peer that is still sending gets this long to read our last words, such as a refusal of its oversized request. */
const LINGER_MS = 500;
const MIN_PAUSE_MS = 5;
const MAX_PAUSE_MS = 100;
/** The system's table can be long, so the pause is at least so many times what it took to read. */
const PAUSE_PER_READ = 10;

export interface ClosedStream {
  readonly socket: Socket;
  readonly peer: string;
  readonly writtenBytes: number;
  readonly mayBeSending: boolean;
}

class Delivery {
  /** At the last look. Undefined if the system has not told. */
  private queues: Queues | undefined;
  private buffered = 0;
  private lastProgress = performance.now();
  private hasPeerSent = false;
  private misses = 0;

  constructor(private readonly stream: ClosedStream) {
    const { socket } = stream;
    socket.on("data", () => {
      this.hasPeerSent = true;
    });
    socket.resume();
    // Node closes a socket as soon as both sides have ended, which would end the watch.
    if (!socket.destroyed && !(socket.readableEnded && this.isLarge)) socket.end();
  }

  private get isLarge(): boolean {
    return this.stream.writtenBytes > FIRST_BYTES;
  }

  private get unsent(): number {
    return this.buffered + (this.queues?.unsent ?? 0);
  }

  note(queues: Queues | undefined): void {
    const buffered = this.stream.socket.writableLength;
    if (
      buffered !== this.buffered ||
      queues?.unsent !== this.queues?.unsent ||
      queues?.unread !== this.queues?.unread
    ) {
      this.lastProgress = performance.now();
    }
    this.queues = queues;
    this.buffered = buffered;
    this.misses = 0;
  }

  /** Whether the connection is gone. The table changes while it is read, so one miss proves nothing. */
  noteMissing(): boolean {
    return ++this.misses > 2;
  }

  isOver(hasProgramEnded: boolean): boolean {
    return performance.now() - this.lastProgress >= this.patience(hasProgramEnded);
  }

  /** What to say if we close now. */
  get warningOnClose(): string | undefined {
    if (this.unsent === 0) return undefined;
    return `${this.stream.peer} has not taken the last ${this.unsent} bytes written to it, and they may be lost`;
  }

  /** What to say if the connection has failed. */
  get warningOnFailure(): string | undefined {
    const count = this.queues ? this.unsent : this.isLarge ? this.stream.writtenBytes : 0;
    if (count === 0) return undefined;
    return `the connection to ${this.stream.peer} broke, and up to ${count} bytes written to it were lost`;
  }

  private patience(hasProgramEnded: boolean): number {
    if (this.buffered > 0) return STALL_MS;
    if (this.queues ? this.unsent > 0 : this.isLarge) {
      return hasProgramEnded && !this.hasPeerSent ? SHORT_STALL_MS : STALL_MS;
    }
    if (!this.hasPeerSent && !this.stream.mayBeSending) return 0;
    // All has arrived, but a reset could still make the peer drop what it has not read. Our FIN counts as a byte.
    return this.isLarge && (this.queues?.unread ?? 0) > 1 ? SHORT_STALL_MS : LINGER_MS;
  }
}

/** The closed streams of one program, all watched by one loop. */
export class Deliveries {
  hasProgramEnded = false;
  private readonly pending = new Map<Socket, Delivery>();
  private isWatching = false;
  private pauseMs = MIN_PAUSE_MS;

  constructor(private readonly write: (line: string) => void) {}

  /** Resolves when the socket is closed. */
  async deliver(stream: ClosedStream): Promise<void> {
    const { socket } = stream;
    const delivery = new Delivery(stream);
    this.pending.set(socket, delivery);
    if (!socket.destroyed) {
      this.pauseMs = MIN_PAUSE_MS;
      if (!this.isWatching) void this.watch();
      await new Promise((resolve) => socket.once("close", resolve));
    }
    this.end(socket, socket.errored ? delivery.warningOnFailure : undefined);
  }

  /** Closes any socket at once. */
  abandon(socket: Socket): void {
    this.end(socket, this.pending.get(socket)?.warningOnClose);
  }

  private end(socket: Socket, warning: string | undefined): void {
    socket.destroy();
    if (!this.pending.delete(socket) || warning === undefined) return;
    try {
      this.write(`warning: ${warning}\n`);
    } catch {
      // Standard error is closed, and there is nowhere else to say it.
    }
  }

  private async watch(): Promise<void> {
    this.isWatching = true;
    for (let readMs = 0; this.pending.size > 0; ) {
      await delay(Math.max(this.pauseMs, this.hasProgramEnded ? readMs : readMs * PAUSE_PER_READ));
      this.pauseMs = Math.min(2 * this.pauseMs, MAX_PAUSE_MS);
      const start = performance.now();
      if (this.pending.size > 0) await this.look();
      readMs = performance.now() - start;
    }
    this.isWatching = false;
  }

  private async look(): Promise<void> {
    // The table may be older than the last write of a stream that closes while it is read.
    const watched = [...this.pending];
    const queuesOf = await readQueues();
    for (const [socket, delivery] of watched) {
      if (socket.destroyed) continue;
      const queues = queuesOf?.(socket);
      if (queuesOf && !queues) {
        if (delivery.noteMissing()) this.end(socket, delivery.warningOnFailure);
        continue;
      }
      delivery.note(queues);
      if (delivery.isOver(this.hasProgramEnded)) this.abandon(socket);
    }
  }
}
