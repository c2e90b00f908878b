import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";

/** The end of a channel that is handed to the program's thread. */
export interface ChannelEnd {
  readonly port: MessagePort;
  /** Counts the messages sent to the program, so that it has something to wait on. */
  readonly sent: Int32Array;
}

/** The side of a channel that has an event loop. */
export class ServiceChannel<Incoming, Outgoing> {
  readonly farEnd: ChannelEnd;
  private readonly port: MessagePort;

  constructor(private readonly receive: (message: Incoming) => void) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1.on("message", receive);
    this.farEnd = { port: port2, sent: new Int32Array(new SharedArrayBuffer(4)) };
  }

  send(message: Outgoing): void {
    this.port.postMessage(message);
    Atomics.add(this.farEnd.sent, 0, 1);
    Atomics.notify(this.farEnd.sent, 0);
  }

  /** Handles what the program sent last, which may still be on its way when the program has ended. */
  close(): void {
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port)) {
      this.receive(next.message);
    }
    this.port.close();
  }
}

/** The program's side, which never returns to an event loop and so blocks instead. */
export class BlockingChannel<Incoming, Outgoing> {
  private received = 0;

  constructor(private readonly end: ChannelEnd) {}

  send(message: Outgoing): void {
    this.end.port.postMessage(message);
  }

  /** Sends a request, and waits for its reply. */
  ask(request: Outgoing): Incoming {
    this.send(request);
    for (;;) {
      const reply = this.receive(Number.POSITIVE_INFINITY);
      if (reply) return reply;
    }
  }

  /** The next message, or undefined if none comes in time. */
  receive(milliseconds: number): Incoming | undefined {
    const { port, sent } = this.end;
    if (milliseconds > 0) Atomics.wait(sent, 0, this.received, milliseconds);
    if (Atomics.load(sent, 0) === this.received) return undefined;
    this.received = (this.received + 1) | 0;
    return receiveMessageOnPort(port)?.message;
  }
}
