import { MAX_TIMEOUT_MS } from "../core/exit.ts";
import {
  BODY_TOO_LARGE,
  decodeBody,
  decodeHeader,
  encodeHeader,
  type Field,
  listOf,
  MAX_BODY_BYTES,
  transferFailure,
  transferHead,
  unsupportedCoding,
} from "../core/http-text.ts";
import { encodeText } from "../core/memory.ts";

export interface Request {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Field[];
  readonly body: Uint8Array<ArrayBuffer>;
  /** Whether it came from `http_open`, whose answer has the body as bytes. */
  readonly isTransfer: boolean;
  /** By `performance.now()`. Infinite if there is none. */
  readonly deadline: number;
}

/**
 * Sends a request and blocks until it is answered, in the form of docs/internals/host.md. Undefined if its deadline
 * passes first. A synchronous XMLHttpRequest is the one way to do this that asks nothing of the page's server.
 */
export function exchange(request: Request, baseUrl: string | undefined): Uint8Array | undefined {
  const answer = (line: object, body = ""): Uint8Array => encodeText(`${JSON.stringify(line)}\n${body}`);
  try {
    const response = send(request, baseUrl);
    const lines = response.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm);
    const fields = Array.from(lines, ([, name, value]): Field => [name, decodeHeader(value)]);
    const headers = Object.fromEntries(fields);
    const content = response.response;
    const bytes =
      typeof content === "string" ? bytesOf(content, headers["content-type"]) : new Uint8Array(content ?? 0);
    if (request.isTransfer) return joinBytes([encodeText(transferHead(response.status, fields)), bytes]);
    return answer({ status: response.status, headers }, textOf(bytes, response.status, headers));
  } catch (error) {
    const { name, message } = Object(error);
    if (name === "TimeoutError") return undefined;
    // A browser tells a script no more than this.
    const refusal = `cannot reach '${request.url}', or its server does not allow requests from this page (CORS)`;
    const cause = name === "NetworkError" ? refusal : message;
    if (!request.isTransfer) return answer({ error: cause });
    return encodeText(transferFailure(name === "NetworkError" ? "Transport" : "Invalid", cause));
  }
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

function send({ method, url, headers, body, deadline }: Request, baseUrl: string | undefined): XMLHttpRequest {
  if (body.length > 0 && /^(GET|HEAD)$/i.test(method)) throw new Error(`browsers send no body with ${method}`);
  const request = new XMLHttpRequest();
  request.open(method, parseUrl(url, baseUrl), false);
  // Setting a limit on a page's own thread is an error.
  if (Number.isFinite(deadline) && typeof document === "undefined") {
    request.timeout = Math.min(Math.max(1, Math.ceil(deadline - performance.now())), MAX_TIMEOUT_MS);
  }
  // So is asking for bytes there. This charset gives a character for each.
  if (typeof document === "undefined") request.responseType = "arraybuffer";
  else request.overrideMimeType("text/plain; charset=x-user-defined");
  for (const [name, value] of headers) request.setRequestHeader(name, encodeHeader(value));
  request.send(body.length > 0 ? body : null);
  return request;
}

/** Only what plainly is a path is taken from the page, so that "example.com" stays the mistake that it is in Node. */
function parseUrl(text: string, baseUrl: string | undefined): URL {
  let url: URL;
  try {
    url = new URL(text, /^\.{0,2}\//.test(text) ? baseUrl : undefined);
  } catch {
    throw new Error(`invalid URL '${text}'`);
  }
  if (!/^https?:$/.test(url.protocol)) throw new Error(`the URL '${text}' must start with http:// or https://`);
  return url;
}

function textOf(bytes: Uint8Array, status: number, headers: Readonly<Record<string, string>>): string {
  if (bytes.length > MAX_BODY_BYTES) throw new Error(BODY_TOO_LARGE);
  // A browser undoes the codings that it knows, and passes any other on in silence.
  const unknown = listOf(headers["content-encoding"]).find(
    (name) => !/^((x-)?gzip|deflate|br|zstd|identity)$/.test(name),
  );
  if (unknown && bytes.length > 0) throw unsupportedCoding(unknown);
  return decodeBody(bytes, headers["content-type"], status);
}

/** A byte order mark makes the browser decode the text after all, so such text gets its mark back. */
function bytesOf(text: string, type = ""): Uint8Array {
  const wasDecoded =
    /[\x80-\uf77f\uf800-\uffff]/.test(text) || (/utf-16/i.test(type) && !/[\0\uf780-\uf7ff]/.test(text));
  return wasDecoded ? encodeText(`\ufeff${text}`) : Uint8Array.from(text, (character) => character.charCodeAt(0));
}
