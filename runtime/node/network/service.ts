import type { Socket } from "node:net";
import { Errno, SystemError } from "../../core/errno.ts";
import { type ChannelEnd, ServiceChannel } from "../channel.ts";
import { writeAll } from "../files/descriptor-io.ts";
import { Child } from "../processes/child.ts";
import { resolveAll } from "./address.ts";
import { Deliveries } from "./delivery.ts";
import { Exchange } from "./http/exchange.ts";
import { Transfer } from "./http/transfer.ts";
import { answer, type Command, type Event, failure, type Resource } from "./protocol.ts";
import { Listener, TcpStream } from "./tcp.ts";
import { Datagrams } from "./udp.ts";

/** Owns a program's sockets and child processes, on a thread that has an event loop. */
export class NetworkService {
  private readonly channel = new ServiceChannel<Command[], Event[]>((commands) => {
    for (const command of commands) this.obey(command);
  });
  private readonly open = new Map<number, Resource>();
  private readonly closing = new Map<Resource, Promise<void>>();
  private batch: Event[] = [];
  private lastHandle = 0;
  private readonly deliveries: Deliveries;

  /** `warn` writes a line to the program's standard error. */
  constructor(warn: (line: string) => void = (line): void => writeAll(2, Buffer.from(line))) {
    this.deliveries = new Deliveries(warn);
  }

  get farEnd(): ChannelEnd {
    return this.channel.farEnd;
  }

  /** After the program has ended: closes what it left open, and resolves when what it wrote has been delivered. */
  async deliver(): Promise<void> {
    this.channel.close();
    await this.finish();
  }

  destroy(): void {
    this.channel.close();
    for (const resource of [...this.open.values(), ...this.closing.keys()]) resource.destroy();
    this.open.clear();
  }

  private async finish(): Promise<void> {
    this.deliveries.hasProgramEnded = true;
    for (const handle of this.open.keys()) this.close(handle);
    await Promise.all(this.closing.values());
  }

  /** All that happens in one turn of the event loop goes in one message, which wakes the program once. */
  private readonly report = (event: Event): void => {
    if (this.batch.push(event) > 1) return;
    setImmediate(() => {
      this.channel.send(this.batch);
      this.batch = [];
    });
  };

  private obey(command: Command): void {
    const { handle } = command;
    const target = this.open.get(handle);
    switch (command.kind) {
      case "connect":
        this.add(handle, () => TcpStream.connect(handle, command.address, this.report, this.deliveries));
        return;
      case "listen":
        this.add(handle, () => new Listener(handle, command.address, this.report, (socket) => this.adopt(socket)));
        return;
      case "bind":
        this.add(handle, () => new Datagrams(handle, command.address, this.report));
        return;
      case "request":
        this.add(handle, () => new Exchange(handle, command.head, command.body, this.report));
        return;
      case "transfer":
        this.add(handle, () => new Transfer(handle, command.head, command.body, this.report));
        return;
      case "spawn":
        this.add(handle, () => {
          const child = new Child(command, this.report);
          for (const [number, pipe] of child.pipes) this.open.set(number, pipe);
          return child;
        });
        return;
      case "kill":
        if (target instanceof Child) target.kill(command.wholeGroup);
        return;
      case "resolve":
        this.answer(handle, async () => (await resolveAll(command.address)).join("\n"));
        return;
      case "control":
        this.answer(handle, async () => this.control(command.socket, command.order));
        return;
      case "pause":
        if (target instanceof TcpStream) target.pause();
        this.report({ kind: "paused", handle });
        return;
      case "secure": {
        const stream = this.open.get(command.stream);
        if (stream instanceof TcpStream) this.answer(handle, () => stream.secure(command.settings, command.unread));
        else this.report({ kind: "failed", handle, errno: Errno.badHandle });
        return;
      }
      case "send": {
        const socket = this.open.get(command.socket);
        if (socket instanceof Datagrams) void socket.send(handle, command.bytes, command.address);
        return;
      }
      case "write":
        target?.write?.(command.bytes);
        return;
      case "offer": {
        const taken = target?.offer?.(command.bytes) ?? { count: 0, errno: Errno.badHandle };
        this.channel.send([{ kind: "taken", handle, ...taken }]);
        return;
      }
      case "accepted": {
        const stream = this.open.get(command.stream);
        if (target instanceof Listener) target.noteAccepted();
        if (stream instanceof TcpStream) stream.consume(0);
        return;
      }
      case "consumed":
        target?.consume?.(command.amount);
        return;
      case "close":
        this.close(handle, command.hasSeenFailure);
        return;
      case "finish":
        void this.finish().then(() => this.report({ kind: "ended", handle }));
        return;
    }
  }

  private add(handle: number, create: () => Resource): void {
    try {
      this.open.set(handle, create());
    } catch (error) {
      this.report(failure(handle, error));
    }
  }

  private answer(handle: number, work: () => Promise<string>): void {
    work().then(
      (text) => answer(this.report, handle, text),
      (error) => this.report(failure(handle, error)),
    );
  }

  private control(socket: number, order: string): string {
    const [name, ...values] = order.split(" ");
    const text = this.open.get(socket)?.control?.(name, values);
    if (text === undefined) throw new SystemError(Errno.notSupported);
    return text;
  }

  private adopt(socket: Socket): { handle: number; stream: TcpStream } {
    do this.lastHandle = (this.lastHandle % (2 ** 31 - 2)) + 2;
    while (this.open.has(this.lastHandle));
    const stream = new TcpStream(this.lastHandle, socket, this.report, this.deliveries);
    this.open.set(this.lastHandle, stream);
    return { handle: this.lastHandle, stream };
  }

  private close(handle: number, hasSeenFailure: boolean = false): void {
    const resource = this.open.get(handle);
    if (!resource) return;
    this.open.delete(handle);
    this.closing.set(
      resource,
      resource.close(hasSeenFailure).finally(() => this.closing.delete(resource)),
    );
  }
}
