import { Errno, SystemError } from "../../core/errno.ts";
import type { Interest } from "../../core/system.ts";
import type { Addresses, Event, Outlet, Taken } from "./protocol.ts";

export type Kind = "stream" | "listener" | "datagrams" | "send" | "answer" | "transfer" | "child" | "finish";

/** What the program's thread knows about a handle. */
export class Handle {
  /** Undefined until it is open. */
  addresses: Addresses | undefined;
  failure: number | undefined;
  hasEnded = false;
  readonly arrived: { bytes: Uint8Array; readonly sender?: string }[] = [];
  readonly connections: number[] = [];
  /** A child's, by its standard streams. */
  pipes: readonly number[] = [];
  unreportedReads = 0;
  writtenBytes = 0;
  /** The answer to the last offer. */
  taken: Taken | undefined;
  outlet: Outlet | undefined;
  isFull = false;
  isPaused = false;
  hasSeenFailure = false;

  constructor(readonly kind: Kind) {}

  isReady(direction: Interest["direction"]): boolean {
    if (this.failure !== undefined) return true;
    if (direction === "write") return this.addresses !== undefined && !this.isFull;
    return this.hasEnded || this.arrived.length > 0 || this.connections.length > 0;
  }

  note(event: Exclude<Event, { kind: "output" | "connection" }>): void {
    switch (event.kind) {
      case "opened":
        this.addresses = event;
        return;
      case "data":
        this.arrived.push(event);
        return;
      case "taken":
        this.taken = event;
        this.isFull = event.count === 0 && event.errno === undefined;
        return;
      case "writable":
        this.isFull = false;
        return;
      case "failed":
        this.failure ??= event.errno;
        return;
      case "paused":
        this.isPaused = true;
        return;
      case "ended":
        this.hasEnded = true;
    }
  }

  /** Takes as much as fits of what has arrived, and gives its size. */
  read(into: Uint8Array): number {
    let count = 0;
    while (count < into.length && this.arrived.length > 0) {
      const [piece] = this.arrived;
      const bytes = piece.bytes.subarray(0, into.length - count);
      into.set(bytes, count);
      count += bytes.length;
      piece.bytes = piece.bytes.subarray(bytes.length);
      if (piece.bytes.length === 0) this.arrived.shift();
    }
    return count;
  }

  /** Why there is nothing to give. */
  obstacle(errno: number | undefined = this.failure): SystemError {
    if (errno === undefined) return WOULD_BLOCK;
    this.hasSeenFailure = true;
    return new SystemError(errno);
  }
}

/** Made once, because capturing a stack costs more than the rest of a call. */
const WOULD_BLOCK = new SystemError(Errno.again);
