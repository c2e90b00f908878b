import { attempt, Errno, SystemError } from "../../core/errno.ts";
import type { Interest, Network, Processes, Stream } from "../../core/system.ts";
import { BlockingChannel, type ChannelEnd } from "../channel.ts";
import { sleep } from "../sleep.ts";
import { Handle, type Kind } from "./handle.ts";
import { writeSome } from "./outlet.ts";
import {
  type Command,
  type Event,
  FIRST_BYTES,
  PIECE_OVERHEAD,
  REPORT_STEP,
  STREAM_WINDOW,
  type Taken,
} from "./protocol.ts";

export interface Access {
  readonly net: boolean;
  readonly run: boolean;
  /** The standard streams that a child inherits. Those of this process, by default. */
  readonly streams?: readonly Stream[];
}

/** The network as the program's thread sees it. A child process and its pipes are waited for as sockets are. */
export class NetworkClient implements Network {
  private readonly channel: BlockingChannel<Event[], Command[]> | undefined;
  private readonly handles = new Map<number, Handle>();
  /** Notes that can wait for the next command, or until the program runs out of things to read. */
  private postponed: Command[] = [];
  private lastHandle = -1;

  readonly processes: Processes = {
    start: (description) => this.spawn(description),
    pipe: (child, index) => this.find(child, "child").pipes[index] ?? 0,
    kill: (handle, wholeGroup) => {
      this.find(handle, "child");
      this.send({ kind: "kill", handle, wholeGroup });
    },
    id: (ofParent) => (ofParent ? process.ppid : process.pid),
    executable: () => {
      if (!this.access.run) throw new SystemError(Errno.notGranted);
      return process.execPath;
    },
  };

  /** Without a channel nothing is granted. */
  constructor(
    end: ChannelEnd | undefined,
    private readonly access: Access = { net: true, run: false },
  ) {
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
    const state = this.find(handle, "stream", "answer", "transfer", "child");
    if (state.arrived.length === 0 && !state.hasEnded) throw this.starved(state);
    const pieces = state.arrived.length;
    const count = state.read(into);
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
    // Nobody has been told of the pipes of a child that did not start.
    if (!state.addresses) for (const pipe of state.pipes) this.handles.delete(pipe);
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

  private spawn(description: Uint8Array): number {
    const descriptors = this.access.streams?.map(({ descriptor }) => descriptor) ?? [0, 1, 2];
    const modes = String.fromCharCode(...description.subarray(0, 3)).replace("ff", "p-");
    return this.start("child", (handle) => {
      const pipes = [0, 1, 2].map((index) => (modes[index] === "p" ? this.add("stream") : 0));
      this.find(handle).pipes = pipes;
      return { kind: "spawn", handle, description: description.slice(), pipes, descriptors };
    });
  }

  private start(kind: Kind, command: (handle: number) => Command): number {
    const isGranted = kind === "finish" || (kind === "child" ? this.access.run : this.access.net);
    if (!this.channel || !isGranted) throw new SystemError(Errno.notGranted);
    const handle = this.add(kind);
    this.send(command(handle));
    return handle;
  }

  private add(kind: Kind): number {
    do this.lastHandle = (this.lastHandle + 2) % 2 ** 31;
    while (this.handles.has(this.lastHandle));
    this.handles.set(this.lastHandle, new Handle(kind));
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
    if (event.kind === "output") {
      attempt(() => this.access.streams?.[event.index].write?.(event.bytes));
      this.send({ kind: "consumed", handle: event.handle, amount: event.bytes.length });
    } else if (event.kind === "connection") {
      const stream = new Handle("stream");
      stream.addresses = event;
      this.handles.set(event.stream, stream);
      state.connections.push(event.stream);
    } else state.note(event);
  }
}
