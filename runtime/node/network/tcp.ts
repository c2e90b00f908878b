import net from "node:net";
import { formatAddress, parseAddress, resolveAddress } from "./address.ts";
import {
  type Addresses,
  failure,
  PIECE_OVERHEAD,
  REPORT_STEP,
  type Report,
  type Resource,
  STREAM_WINDOW,
} from "./protocol.ts";

const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true } as const;
/** Connections that may wait for `accept`. Node takes each from the system at once, so the limit is kept here. */
const BACKLOG = 4096;
/** Only so many of them are read ahead. */
const READ_AHEAD_BACKLOG = 128;
/**
 * How long a closed stream waits for a peer that takes none of what is still to be sent. A native program would have
 * waited for ever in its last write, unless it gave up there, by a timeout or by not blocking.
 */
const STALL_MS = 60_000;
const GIVEN_UP_STALL_MS = 1000;
/** How long a closed stream goes on discarding what a peer sends. */
const LINGER_MS = 500;

export class Stream implements Resource {
  isGivenUpOn = false;
  private unreadBytes = 0;
  private unreportedBytes = 0;
  private isClosed = false;

  constructor(
    private readonly handle: number,
    private readonly socket: net.Socket,
    private readonly report: Report,
  ) {
    socket.on("data", (bytes: Buffer) => this.arrive(bytes));
    socket.on("end", () => this.isClosed || report({ kind: "ended", handle }));
    socket.on("error", (error) => this.isClosed || report(failure(handle, error)));
  }

  static connect(handle: number, address: string, report: Report): Stream {
    const socket = net.connect({ ...parseAddress(address), ...SOCKET_OPTIONS });
    const stream = new Stream(handle, socket, report);
    socket.on("connect", () => report({ kind: "opened", handle, ...stream.addresses }));
    return stream;
  }

  get addresses(): Addresses {
    const { localAddress, localPort, remoteAddress, remotePort } = this.socket;
    return { local: formatAddress(localAddress, localPort), peer: formatAddress(remoteAddress, remotePort) };
  }

  write(bytes: Uint8Array): void {
    this.isGivenUpOn = false;
    this.socket.write(bytes, () => {
      this.unreportedBytes += bytes.length;
      if (this.unreportedBytes < REPORT_STEP) return;
      this.report({ kind: "sent", handle: this.handle, amount: this.unreportedBytes });
      this.unreportedBytes = 0;
    });
  }

  consume(amount: number): void {
    this.unreadBytes -= amount;
    if (this.unreadBytes < STREAM_WINDOW) this.socket.resume();
  }

  /**
   * Closing a socket while its peer is still sending makes the system reset the connection, and the peer may then
   * lose our last words, such as a refusal of its oversized request. So a stream that has taken in much lingers.
   */
  async close(): Promise<void> {
    const { socket } = this;
    this.isClosed = true;
    const mayBeSending = socket.isPaused() || socket.bytesRead >= REPORT_STEP;
    if (socket.destroyed || socket.connecting || (socket.writableLength === 0 && !mayBeSending)) {
      this.destroy();
      return;
    }
    let timer: NodeJS.Timeout | undefined;
    let unsent = socket.writableLength;
    const watch = setInterval(
      () => {
        if (socket.writableLength === unsent) socket.destroy();
        unsent = socket.writableLength;
      },
      this.isGivenUpOn ? GIVEN_UP_STALL_MS : STALL_MS,
    );
    socket.resume().end(() => {
      timer = setTimeout(() => socket.destroy(), mayBeSending ? LINGER_MS : 0).unref();
    });
    await new Promise((resolve) => socket.once("close", resolve));
    clearInterval(watch);
    clearTimeout(timer);
  }

  destroy(): void {
    this.socket.destroy();
  }

  private arrive(bytes: Buffer): void {
    if (this.isClosed) return;
    this.report({ kind: "data", handle: this.handle, bytes });
    this.unreadBytes += bytes.length + PIECE_OVERHEAD;
    if (this.unreadBytes >= STREAM_WINDOW) this.socket.pause();
  }
}

export class Listener implements Resource {
  private readonly server: net.Server;
  private waiting = 0;
  private isClosed = false;

  /** `adopt` makes a stream with a new handle of each connection. */
  constructor(
    handle: number,
    address: string,
    report: Report,
    adopt: (socket: net.Socket) => { readonly handle: number; readonly stream: Stream },
  ) {
    this.server = net.createServer({ ...SOCKET_OPTIONS, pauseOnConnect: true }, (socket) => {
      if (this.waiting >= BACKLOG) {
        socket.destroy();
        return;
      }
      const adopted = adopt(socket);
      report({ kind: "connection", handle, stream: adopted.handle, ...adopted.stream.addresses });
      if (this.waiting++ < READ_AHEAD_BACKLOG) socket.resume();
    });
    // Once it listens, an error concerns one connection that could not be taken, not the listener.
    this.server.on("error", (error) => this.server.listening || report(failure(handle, error)));
    this.server.on("listening", () => {
      const bound = this.server.address();
      if (this.isClosed || typeof bound === "string") this.destroy();
      else report({ kind: "opened", handle, local: formatAddress(bound?.address, bound?.port) });
    });
    resolveAddress(address).then(
      (endpoint) => this.server.listen({ ...endpoint, backlog: BACKLOG, exclusive: true }),
      (error) => report(failure(handle, error)),
    );
  }

  noteAccepted(): void {
    this.waiting--;
  }

  async close(): Promise<void> {
    this.destroy();
  }

  destroy(): void {
    this.isClosed = true;
    this.server.close();
  }
}
