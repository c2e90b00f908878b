// Reading a response by RFC 9112. Node's own parser refuses some that the RFC lets a client read and other clients do,
// such as one with bare line feeds or a repeated length, and which it refuses depends on its version.
import { BODY_TOO_LARGE, CUT_SHORT, decodeHeader, listOf } from "../../../core/http-text.ts";

const MAX_HEAD_BYTES = 64 * 1024;
const MAX_INTERIM_RESPONSES = 100;
const LINE_FEED = 10;
const STATUS_LINE = /^HTTP\/1\.\d +([1-9]\d\d)(?:[ \t]|$)/;
const FIELD_LINE = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)$/s;

export interface Head {
  readonly status: number;
  /** By their names in lower case. */
  readonly fields: ReadonlyMap<string, readonly string[]>;
}

export interface Body {
  readonly pieces: AsyncIterable<Buffer>;
  readonly codings: readonly string[];
}

export class ResponseReader {
  private readonly pieces: AsyncIterator<Buffer>;
  private unread: Buffer = Buffer.alloc(0);
  /** What the lines of the current head, chunk size or trailer may still take. */
  private allowance = 0;
  /** What the body may still take. */
  private room = 0;

  constructor(source: AsyncIterable<Buffer>) {
    this.pieces = source[Symbol.asyncIterator]();
  }

  /** That of the final response. Interim ones are skipped. */
  async head(): Promise<Head> {
    for (let count = 0; count <= MAX_INTERIM_RESPONSES; count++) {
      this.allowance = MAX_HEAD_BYTES;
      let line = "";
      while (line === "") line = await this.line();
      const status = Number(STATUS_LINE.exec(line)?.[1]);
      if (!status) throw malformed("the first line is not VERSION STATUS REASON");
      const fields = await this.fields();
      if (status >= 200 || status === 101) return { status, fields };
    }
    throw malformed("too many interim responses");
  }

  /**
   * The body, and the transfer codings that are still on it. Section 6.3 has the order of the rules. One that is
   * longer than `limit` is refused as soon as it says so.
   */
  body(method: string, { status, fields }: Head, limit: number = Number.POSITIVE_INFINITY): Body {
    this.room = limit;
    const isTunnel = status === 101 || (method === "CONNECT" && status < 300);
    if (method === "HEAD" || status === 204 || status === 304 || isTunnel) return { pieces: this.take(0), codings: [] };
    const codings = listOf(fields.get("transfer-encoding"));
    const lengths = fields.get("content-length");
    if (codings.length > 0 && lengths) throw malformed("both Content-Length and Transfer-Encoding");
    // It has no content, however it is framed (RFC 9110, 15.3.6).
    if (status === 205) return { pieces: this.take(0), codings: [] };
    if (codings.at(-1) === "chunked") return { pieces: this.takeChunks(), codings: codings.slice(0, -1) };
    return { pieces: lengths ? this.take(parseLength(lengths)) : this.takeRest(), codings };
  }

  private async fields(): Promise<Map<string, string[]>> {
    const lines: string[] = [];
    for (let line = await this.line(); line !== ""; line = await this.line()) {
      const isFolded = /^[ \t]/.test(line) && lines.length > 0;
      lines.push(isFolded ? `${lines.pop()} ${strip(line)}` : line);
    }
    const fields = new Map<string, string[]>();
    for (const line of lines) {
      const [, name, value] = FIELD_LINE.exec(line) ?? [];
      if (name === undefined) throw malformed("invalid header name");
      if (/[\0\r]/.test(value)) throw malformed(`invalid value of header '${name}'`);
      const values = fields.get(name.toLowerCase()) ?? [];
      values.push(decodeHeader(strip(value)));
      fields.set(name.toLowerCase(), values);
    }
    return fields;
  }

  private async *takeChunks(): AsyncGenerator<Buffer> {
    for (;;) {
      this.allowance = MAX_HEAD_BYTES;
      const [, digits] = /^([\da-f]+)[ \t]*(?:;|$)/i.exec(await this.line()) ?? [];
      if (digits === undefined) throw malformed("invalid chunk size");
      const size = Number.parseInt(digits, 16);
      if (size === 0) break;
      yield* this.take(size);
      if ((await this.line()) !== "") throw malformed("a chunk is longer than its size");
    }
    // Trailers may not be merged into the headers (RFC 9110, 6.5.1).
    await this.fields();
  }

  private async *takeRest(): AsyncGenerator<Buffer> {
    while (await this.hasMore()) yield* this.take(this.unread.length);
  }

  private async *take(count: number): AsyncGenerator<Buffer> {
    this.room -= count;
    if (this.room < 0) throw new Error(BODY_TOO_LARGE);
    for (let left = count; left > 0; ) {
      if (!(await this.hasMore())) throw new Error(CUT_SHORT);
      const piece = this.unread.subarray(0, left);
      this.unread = this.unread.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  }

  /** Without its LF or CRLF, and with a character for each byte. */
  private async line(): Promise<string> {
    let text = "";
    for (let end = 0; end === 0; ) {
      if (!(await this.hasMore())) throw new Error(CUT_SHORT);
      end = this.unread.indexOf(LINE_FEED) + 1;
      const size = end || this.unread.length;
      this.allowance -= size;
      if (this.allowance < 0) throw new Error("the response headers are larger than 64 KiB");
      text += this.unread.toString("latin1", 0, size);
      this.unread = this.unread.subarray(size);
    }
    return text.slice(0, text.endsWith("\r\n") ? -2 : -1);
  }

  private async hasMore(): Promise<boolean> {
    if (this.unread.length === 0) this.unread = (await this.pieces.next()).value ?? this.unread;
    return this.unread.length > 0;
  }
}

function malformed(detail: string): Error {
  return new Error(`invalid response: ${detail}`);
}

/** Drops spaces and tabs only: `trim` would take the byte 0xA0 too, which may end a character of UTF-8. */
function strip(text: string): string {
  return /[^ \t](?:.*[^ \t])?/s.exec(text)?.[0] ?? "";
}

/** A length may be repeated, in one header or in several (RFC 9110, 8.6). */
function parseLength(values: readonly string[]): number {
  const items = listOf(values);
  const length = Number(items[0]);
  const isValid = items.length > 0 && items.every((item) => /^\d+$/.test(item) && Number(item) === length);
  if (!isValid) throw malformed(`invalid Content-Length '${values.join(", ")}'`);
  return length;
}
