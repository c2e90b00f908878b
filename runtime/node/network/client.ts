import { Errno, SystemError } from "../../core/errno.ts";
import type { Interest, Network } from "../../core/system.ts";
import { BlockingChannel, type ChannelEnd } from "../channel.ts";
import { sleep } from "../sleep.ts";
import { writeSome } from "./outlet.ts";
import {
  type Addresses,
  type Command,
  type Event,
  FIRST_BYTES,
  type Outlet,
  PIECE_OVERHEAD,
  REPORT_STEP,
  STREAM_WINDOW,
  type Taken,
} from "./protocol.ts";

type Kind = "stream" | "listener" | "datagrams" | "send" | "answer" | "transfer" | "finish";

/** What the program's thread knows about a handle. */
class Handle {
  /** Undefined until it is open. */
  addresses: Addresses | undefined;
  failure: number | undefined;
  hasEnded = false;
  readonly arrived: { bytes: Uint8Array; readonly sender?: string }[] = [];
  readonly connections: number[] = [];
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

  /** Why there is nothing to give. */
  obstacle(errno: number | undefined = this.failure): SystemError {
    if (errno === undefined) return WOULD_BLOCK;
    this.hasSeenFailure = true;
    return new SystemError(errno);
  }
}

/** Made once, because capturing a stack costs more than the rest of a call. */
const WOULD_BLOCK = new SystemError(Errno.again);

/** The network as the program's thread sees it. Without a channel it has not been granted. */
export class NetworkClient implements Network {
  private readonly channel: BlockingChannel<Event[], Command[]> | undefined;
  private readonly handles = new Map<number, Handle>();
  /** Notes that can wait for the next command, or until the program runs out of things to read. */
  private postponed: Command[] = [];
  private lastHandle = -1;

  constructor(end: ChannelEnd | undefined) {
    this.channel = end && new BlockingChannel(end);
  }

  connect(address: string): number {
    return this.start("stream", (handle) => ({ kind: "connect", handle, address }));
  }

  listen(address: string): number {
    return this.start("listener", (handle) => ({ kind: "listen", handle, address }));
  }

  bindDatagrams(address: string): number {
    return this.start("datagrams", (handle) => ({ kind: "bind", handle, address }));
  }

  sendDatagram(socket: number, bytes: Uint8Array, address: string): number {
    this.find(socket, "datagrams");
    return this.start("send", (handle) => ({ kind: "send", handle, socket, bytes: bytes.slice(), address }));
  }

  startRequest(head: string, body: Uint8Array): number {
    return this.start("answer", (handle) => ({ kind: "request", handle, head, body: body.slice() }));
  }

  startTransfer(head: string, body: Uint8Array): number {
    return this.start("transfer", (handle) => ({ kind: "transfer", handle, head, body: body.slice() }));
  }

  startTls(stream: number, settings: string, unreadByModule: Uint8Array): number {
    const state = this.find(stream, "stream");
    this.send({ kind: "pause", handle: stream });
    while (!state.isPaused) this.receive(Number.POSITIVE_INFINITY);
    const unread = new Uint8Array(
      Buffer.concat([unreadByModule, ...state.arrived.splice(0).map(({ bytes }) => bytes)]),
    );
    Object.assign(state, { isPaused: false, outlet: undefined, unreportedReads: 0 });
    return this.start("answer", (handle) => ({ kind: "secure", handle, stream, settings, unread }));
  }

  resolve(address: string): number {
    return this.start("answer", (handle) => ({ kind: "resolve", handle, address }));
  }

  control(socket: number, order: string): number {
    this.find(socket);
    return this.start("answer", (handle) => ({ kind: "control", handle, socket, order }));
  }

  outcome(handle: number): void {
    const state = this.find(handle);
    if (!state.addresses) throw state.obstacle();
  }

  accept(listener: number): number {
    const state = this.find(listener, "listener");
    const stream = state.connections.shift();
    if (stream === undefined) throw this.starved(state);
    this.postponed.push({ kind: "accepted", handle: listener, stream });
    return stream;
  }

  read(handle: number, into: Uint8Array): number {
    const state = this.find(handle, "stream", "answer", "transfer");
    if (state.arrived.length === 0 && !state.hasEnded) throw this.starved(state);
    let count = 0;
    const pieces = state.arrived.length;
    while (count < into.length && state.arrived.length > 0) {
      const [piece] = state.arrived;
      const bytes = piece.bytes.subarray(0, into.length - count);
      into.set(bytes, count);
      count += bytes.length;
      piece.bytes = piece.bytes.subarray(bytes.length);
      if (piece.bytes.length === 0) state.arrived.shift();
    }
    this.noteRead(handle, state, count + (pieces - state.arrived.length) * PIECE_OVERHEAD);
    return count;
  }

  /** Takes only what the system takes, so that no bytes depend on this process staying alive. */
  write(stream: number, bytes: Uint8Array): number {
    const state = this.find(stream, "stream", "transfer");
    if (state.failure !== undefined || !state.addresses || state.isFull) throw state.obstacle();
    if (bytes.length === 0) return 0;
    if (!state.outlet && state.writtenBytes + bytes.length <= FIRST_BYTES) {
      this.send({ kind: "write", handle: stream, bytes: bytes.slice() });
      state.writtenBytes += bytes.length;
      return bytes.length;
    }
    const offered = bytes.subarray(0, STREAM_WINDOW);
    const direct = state.outlet && writeSome(state.outlet, offered);
    // Only the service can say why a socket has closed, or when a full one has room.
    const { count, errno } = direct?.count || direct?.errno ? direct : this.offer(stream, state, offered);
    if (count === 0) throw state.obstacle(errno);
    state.writtenBytes += count;
    return count;
  }

  receiveDatagram(socket: number): { bytes: Uint8Array; sender: string } {
    const state = this.find(socket, "datagrams");
    const datagram = state.arrived.shift();
    if (!datagram) throw this.starved(state);
    this.noteRead(socket, state, datagram.bytes.length + PIECE_OVERHEAD);
    return { bytes: datagram.bytes, sender: datagram.sender ?? "" };
  }

  address(handle: number, end: "local" | "peer"): string {
    const address = this.find(handle).addresses?.[end];
    if (address === undefined) throw new SystemError(Errno.notConnected);
    return address;
  }

  close(handle: number): void {
    const state = this.find(handle);
    for (const stream of state.connections) this.close(stream);
    this.handles.delete(handle);
    this.send({ kind: "close", handle, hasSeenFailure: state.hasSeenFailure });
  }

  closeAll(): void {
    for (const handle of this.handles.keys()) this.close(handle);
  }

  /** Closes every handle, and blocks until what was written has been delivered. */
  finish(): void {
    if (!this.channel || this.lastHandle < 0) return;
    this.closeAll();
    const state = this.find(this.start("finish", (handle) => ({ kind: "finish", handle })));
    while (!state.hasEnded) this.receive(Number.POSITIVE_INFINITY);
  }

  wait(interests: readonly Interest[], milliseconds: number): boolean[] {
    if (this.postponed.length > 0) this.send();
    const deadline = performance.now() + milliseconds;
    for (let patience = 0; ; ) {
      this.receive(patience);
      const ready = interests.map(({ handle, direction }) => this.handles.get(handle)?.isReady(direction) ?? true);
      patience = deadline - performance.now();
      if (patience <= 0 || ready.includes(true)) return ready;
    }
  }

  private offer(handle: number, state: Handle, bytes: Uint8Array): Taken {
    this.send({ kind: "offer", handle, bytes: bytes.slice() });
    while (!state.taken) this.receive(Number.POSITIVE_INFINITY);
    const { taken } = state;
    state.taken = undefined;
    state.outlet ??= taken.outlet;
    return taken;
  }

  private start(kind: Kind, command: (handle: number) => Command): number {
    if (!this.channel) throw new SystemError(Errno.notGranted);
    do this.lastHandle = (this.lastHandle + 2) % 2 ** 31;
    while (this.handles.has(this.lastHandle));
    this.handles.set(this.lastHandle, new Handle(kind));
    this.send(command(this.lastHandle));
    return this.lastHandle;
  }

  private find(handle: number, ...kinds: Kind[]): Handle {
    this.receive(0);
    const state = this.handles.get(handle);
    if (!state || (kinds.length > 0 && !kinds.includes(state.kind))) throw new SystemError(Errno.badHandle);
    return state;
  }

  private starved(state: Handle): SystemError {
    if (this.postponed.length > 0) this.send();
    return state.obstacle();
  }

  private noteRead(handle: number, state: Handle, amount: number): void {
    state.unreportedReads += amount;
    if (state.unreportedReads < REPORT_STEP) return;
    this.send({ kind: "consumed", handle, amount: state.unreportedReads });
    state.unreportedReads = 0;
  }

  private send(...commands: Command[]): void {
    this.channel?.send([...this.postponed, ...commands]);
    this.postponed = [];
  }

  private receive(milliseconds: number): void {
    if (!this.channel) {
      if (milliseconds > 0) sleep(milliseconds);
      return;
    }
    for (let events = this.channel.receive(milliseconds); events; events = this.channel.receive(0)) {
      for (const event of events) this.apply(event);
    }
  }

  private apply(event: Event): void {
    const state = this.handles.get(event.handle);
    if (!state) {
      if (event.kind === "connection") this.send({ kind: "close", handle: event.stream });
      return;
    }
    switch (event.kind) {
      case "opened":
        state.addresses = event;
        return;
      case "connection": {
        const stream = new Handle("stream");
        stream.addresses = event;
        this.handles.set(event.stream, stream);
        state.connections.push(event.stream);
        return;
      }
      case "data":
        state.arrived.push(event);
        return;
      case "taken":
        state.taken = event;
        state.isFull = event.count === 0 && event.errno === undefined;
        return;
      case "writable":
        state.isFull = false;
        return;
      case "failed":
        state.failure ??= event.errno;
        return;
      case "paused":
        state.isPaused = true;
        return;
      case "ended":
        state.hasEnded = true;
    }
  }
}
