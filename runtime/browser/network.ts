import { Errno, SystemError } from "../core/errno.ts";
import type { Interest, Network, Stream } from "../core/system.ts";
import { exchange, joinBytes, type Request } from "./http.ts";
import { streamOf } from "./streams.ts";

interface Exchange {
  unsent?: Omit<Request, "body">;
  /** A browser sends a body only whole. */
  readonly pieces: Uint8Array[];
  /** Stays absent after a timeout, which the module notices by its own clock. */
  answer?: Required<Pick<Stream, "read">>;
}

export interface NetworkSettings {
  readonly isGranted: boolean;
  /** What a URL that is only a path is relative to. */
  readonly baseUrl: string | undefined;
  /** Called before the thread blocks on a request. */
  beforeBlocking(): void;
  sleep(milliseconds: number): void;
}

function noSockets(): never {
  throw new SystemError(Errno.noSockets);
}

/** HTTP requests, and no sockets. A request is sent when the program first waits for it, having flushed its output. */
export function browserNetwork({ isGranted, baseUrl, beforeBlocking, sleep }: NetworkSettings): Network {
  const exchanges = new Map<number, Exchange>();
  let lastHandle = 0;

  function answerOf(handle: number): Required<Pick<Stream, "read">> {
    const found = exchanges.get(handle);
    if (!found?.answer) throw new SystemError(found ? Errno.again : Errno.badHandle);
    return found.answer;
  }

  function isReadyOnceSent({ handle }: Interest): boolean {
    const found = exchanges.get(handle);
    if (found?.unsent) {
      beforeBlocking();
      const bytes = exchange({ ...found.unsent, body: joinBytes(found.pieces.splice(0)) }, baseUrl);
      found.unsent = undefined;
      found.answer = bytes && streamOf(bytes);
    }
    return !found || found.answer !== undefined;
  }

  function start(head: string, body: Uint8Array, isTransfer: boolean): number {
    if (!isGranted) throw new SystemError(Errno.notGranted);
    const { method, url, headers, proxy, timeout_ms: limit } = JSON.parse(head);
    if (proxy) throw new SystemError(Errno.notSupported);
    const deadline = performance.now() + (limit || Number.POSITIVE_INFINITY);
    const unsent = { method, url, headers: isTransfer ? headers : Object.entries(headers), deadline, isTransfer };
    exchanges.set(++lastHandle, { unsent, pieces: [body.slice()] });
    return lastHandle;
  }

  return {
    connect: noSockets,
    listen: noSockets,
    accept: noSockets,
    startTls: noSockets,
    resolve: noSockets,
    address: noSockets,
    bindDatagrams: noSockets,
    sendDatagram: noSockets,
    receiveDatagram: noSockets,

    startRequest: (head: string, body: Uint8Array): number => start(head, body, false),
    startTransfer: (head: string, body: Uint8Array): number => start(head, body, true),

    write(handle: number, bytes: Uint8Array): number {
      (exchanges.get(handle) ?? noSockets()).pieces.push(bytes.slice());
      return bytes.length;
    },

    // The one order for a transfer ends its body, which sending it does anyway.
    control(handle: number): number {
      if (!exchanges.has(handle)) noSockets();
      exchanges.set(++lastHandle, { pieces: [], answer: streamOf(new Uint8Array(0)) });
      return lastHandle;
    },

    outcome: answerOf,
    read: (handle: number, into: Uint8Array): number => answerOf(handle).read(into),

    close(handle: number): void {
      if (!exchanges.delete(handle)) throw new SystemError(Errno.badHandle);
    },

    wait(interests: readonly Interest[], milliseconds: number): boolean[] {
      const end = performance.now() + milliseconds;
      const ready = interests.map(isReadyOnceSent);
      if (!ready.includes(true)) sleep(end - performance.now());
      return ready;
    },
  };
}
