import net from "node:net";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import { formatAddress, parseAddress, resolveAddress } from "./address.ts";
import type { Deliveries } from "./delivery.ts";
import { SocketOptions } from "./options.ts";
import { outletOf, writeSome } from "./outlet.ts";
import {
  type Addresses,
  failure,
  type Outlet,
  PIECE_OVERHEAD,
  REPORT_STEP,
  type Report,
  type Resource,
  STREAM_WINDOW,
  type Taken,
} from "./protocol.ts";

const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true } as const;
/** Connections that may wait for `accept`. Node takes each from the system at once, so the limit is kept here. */
const BACKLOG = 4096;
/** Only so many of them are read ahead. */
const READ_AHEAD_BACKLOG = 128;
/** Node cannot say when a socket has room without being handed bytes to keep, so a full one is tried again. */
const MAX_RETRY_MS = 100;

export class TcpStream implements Resource {
  private unreadBytes = 0;
  /** Not counting those that went through the outlet. */
  private writtenBytes = 0;
  private retryMs = 1;
  /** Kept because a socket that has been reset forgets it. */
  private peer: string | undefined;
  private outlet: Outlet | undefined;
  private isClosed = false;
  private isSecure = false;
  private options: SocketOptions | undefined;

  constructor(
    private readonly handle: number,
    private socket: net.Socket,
    private readonly report: Report,
    private readonly deliveries: Deliveries,
  ) {
    this.listen();
  }

  static connect(handle: number, address: string, report: Report, deliveries: Deliveries): TcpStream {
    const socket = net.connect({ ...parseAddress(address), ...SOCKET_OPTIONS });
    const stream = new TcpStream(handle, socket, report, deliveries);
    socket.on("connect", () => report({ kind: "opened", handle, ...stream.addresses }));
    return stream;
  }

  get addresses(): Addresses {
    const { localAddress, localPort, remoteAddress, remotePort } = this.socket;
    return { local: formatAddress(localAddress, localPort), peer: formatAddress(remoteAddress, remotePort) };
  }

  write(bytes: Uint8Array): void {
    this.peer ??= this.addresses.peer;
    this.writtenBytes += bytes.length;
    this.socket.write(bytes);
  }

  offer(bytes: Uint8Array): Taken {
    this.peer ??= this.addresses.peer;
    if (this.socket.destroyed) return { count: 0, errno: errnoOf(this.socket.errored) ?? Errno.brokenPipe };
    const taken = this.socket.writableLength > 0 ? { count: 0 } : this.writeSome(bytes);
    const isFull = taken.count === 0 && taken.errno === undefined;
    if (isFull) setTimeout(() => this.report({ kind: "writable", handle: this.handle }), this.retryMs).unref();
    this.retryMs = isFull ? Math.min(2 * this.retryMs, MAX_RETRY_MS) : 1;
    return taken;
  }

  consume(amount: number): void {
    this.unreadBytes -= amount;
    if (this.unreadBytes < STREAM_WINDOW) this.socket.resume();
  }

  control(name: string, values: readonly string[]): string {
    if (name === "shutdown") {
      this.socket.end();
      return "";
    }
    this.options ??= new SocketOptions({
      nodelay: { value: 1, set: (value) => this.socket.setNoDelay(value !== 0) },
      keepalive: { value: 0, set: (value) => this.socket.setKeepAlive(value !== 0) },
    });
    return this.options.obey(name, values);
  }

  pause(): void {
    this.socket.pause().removeAllListeners("data");
  }

  /** Puts TLS over a paused stream, and gives the answer of `tls_start`. */
  async secure(settings: string, unread: Uint8Array): Promise<string> {
    this.isSecure = true;
    this.outlet = undefined;
    this.unreadBytes = 0;
    const { shakeHands } = await import("./tls.ts");
    const { socket, text } = await shakeHands(this.socket, JSON.parse(settings), unread);
    if (socket) {
      this.socket.removeAllListeners("end");
      this.socket = socket;
      this.listen();
    }
    return text;
  }

  async close(hasSeenFailure: boolean): Promise<void> {
    const { socket, peer = "the peer" } = this;
    const writtenBytes = this.writtenBytes + (this.outlet?.written[0] ?? 0);
    this.isClosed = true;
    const mayBeSending = socket.isPaused() || socket.bytesRead >= REPORT_STEP;
    if (writtenBytes === 0 || hasSeenFailure) this.destroy();
    else await this.deliveries.deliver({ socket, peer, writtenBytes, mayBeSending });
  }

  destroy(): void {
    this.deliveries.abandon(this.socket);
  }

  private listen(): void {
    const { socket, handle, report } = this;
    socket.on("data", (bytes: Buffer) => this.arrive(bytes));
    socket.on("end", () => this.isClosed || report({ kind: "ended", handle }));
    socket.on("error", (error) => {
      // A damaged TLS record has no error number.
      const cause = this.isSecure && errnoOf(error) === undefined ? new SystemError(Errno.protocol) : error;
      if (!this.isClosed) report(failure(handle, cause));
    });
  }

  private writeSome(bytes: Uint8Array): Taken {
    if (!this.isSecure) this.outlet ??= outletOf(this.socket);
    if (this.outlet) return { ...writeSome(this.outlet, bytes), outlet: this.outlet };
    this.write(bytes);
    return { count: bytes.length };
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
    adopt: (socket: net.Socket) => { readonly handle: number; readonly stream: TcpStream },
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
