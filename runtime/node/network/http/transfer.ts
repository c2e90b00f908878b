import { PassThrough } from "node:stream";
import { Errno, errnoOf } from "../../../core/errno.ts";
import { type Field, listOf, transferFailure, transferHead } from "../../../core/http-text.ts";
import { answer, failure, PIECE_OVERHEAD, type Report, type Resource, STREAM_WINDOW, type Taken } from "../protocol.ts";
import type { Policy } from "./client.ts";
import { describeFailure, isSystemFailure } from "./exchange.ts";
import type { Head, ResponseReader } from "./response.ts";

/** The head of `http_open`. */
interface Description {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Field[];
  readonly proxy: string;
  readonly connect_timeout_ms: number;
  readonly max_redirects: number;
  /** Present if the program will write the body: its length, or -1. */
  readonly upload?: number;
}

/** One HTTP request, whose two bodies pass through a piece at a time. */
export class Transfer implements Resource {
  private readonly controller = new AbortController();
  private readonly upload = new PassThrough({ highWaterMark: STREAM_WINDOW });
  private unreadBytes = 0;
  private resume = (): void => {};
  private hasAnswered = false;

  constructor(
    private readonly handle: number,
    head: string,
    body: Uint8Array,
    private readonly report: Report,
  ) {
    for (const event of ["drain", "close"]) this.upload.on(event, () => report({ kind: "writable", handle }));
    this.upload.on("error", () => {});
    report({ kind: "opened", handle });
    void this.perform(head, body).finally(() => this.upload.destroy());
  }

  write(bytes: Uint8Array): void {
    this.upload.write(bytes);
  }

  offer(bytes: Uint8Array): Taken {
    if (this.upload.destroyed) return { count: 0, errno: Errno.brokenPipe };
    if (this.upload.writableNeedDrain) return { count: 0 };
    this.write(bytes);
    return { count: bytes.length };
  }

  /** The one order is `shutdown`. */
  control(): string {
    this.upload.end();
    return "";
  }

  consume(amount: number): void {
    this.unreadBytes -= amount;
    this.resume();
  }

  async close(): Promise<void> {
    this.destroy();
  }

  destroy(): void {
    this.controller.abort();
    this.resume();
  }

  private async perform(head: string, bytes: Uint8Array): Promise<void> {
    const { handle, report } = this;
    // TLS and zlib are slow to load, and a server never needs them.
    const { InvalidRequest, send } = await import("./client.ts");
    try {
      const description: Description = JSON.parse(head);
      const { upload: length, headers } = description;
      const body = length === undefined ? bytes : { pieces: this.upload, length: length < 0 ? undefined : length };
      // A program that asks for a coding itself gets the body as it came.
      const decodes = !headers.some(([name]) => /^(accept-encoding|range)$/i.test(name));
      const plain: Field[] = headers.some(([name]) => /^accept-encoding$/i.test(name))
        ? []
        : [["Accept-Encoding", "identity"]];
      const request = { ...description, headers: decodes ? headers : [...plain, ...headers], body };
      await send(request, policyOf(description), this.controller.signal, (...response) =>
        this.relay(...response, decodes),
      );
      report({ kind: "ended", handle });
    } catch (thrown) {
      const error: Error = Object(thrown);
      const isMalformed = /^invalid response|^too many|^the response/.test(error.message);
      if (this.hasAnswered) {
        const errno =
          errnoOf(error) ?? (/^the connection closed/.test(error.message) ? Errno.connectionReset : Errno.protocol);
        report({ kind: "failed", handle, errno });
      } else if (isSystemFailure(error)) {
        report(failure(handle, error));
      } else {
        const kind = error instanceof InvalidRequest ? "Invalid" : isMalformed ? "Protocol" : "Transport";
        answer(report, handle, transferFailure(kind, describeFailure(error)));
      }
    }
  }

  private async relay(head: Head, reader: ResponseReader, method: string, decodes: boolean): Promise<void> {
    const { undoCoding } = await import("./codings.ts");
    const { status, fields } = head;
    // The server has refused the rest of the upload.
    if (status >= 300) this.upload.destroy();
    const { pieces, codings } = reader.body(method, head);
    if (codings.length > 0) throw new Error(`invalid response: unsupported Transfer-Encoding '${codings}'`);
    const isEmpty = method === "HEAD" || [204, 205, 304].includes(status) || fields.get("content-length")?.[0] === "0";
    const decoded = decodes && !isEmpty ? undoCoding(pieces, listOf(fields.get("content-encoding")).join()) : undefined;
    const kept = [...fields].filter(([name]) => !decoded || !/^content-(encoding|length)$/.test(name));
    const lines = kept.flatMap(([name, values]) => values.map((value): Field => [name, value]));
    this.hasAnswered = true;
    await this.pass(Buffer.from(transferHead(status, lines)));
    for await (const piece of decoded ?? pieces) await this.pass(piece);
  }

  private async pass(piece: Buffer): Promise<void> {
    // A message carries all of the buffer that a piece lies in.
    this.report({ kind: "data", handle: this.handle, bytes: new Uint8Array(piece) });
    this.unreadBytes += piece.length + PIECE_OVERHEAD;
    while (this.unreadBytes >= STREAM_WINDOW) {
      this.controller.signal.throwIfAborted();
      await new Promise<void>((resolve) => {
        this.resume = resolve;
      });
    }
  }
}

function policyOf(description: Description): Policy {
  return {
    maxRedirects: description.max_redirects,
    proxy: description.proxy,
    connectTimeoutMs: description.connect_timeout_ms,
    mayRepeat: ({ body }) => body instanceof Uint8Array,
    keepsCredentials: (from, to) => from.origin === to.origin,
  };
}
