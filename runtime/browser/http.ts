import {
  BODY_TOO_LARGE,
  decodeBody,
  decodeHeader,
  encodeHeader,
  listOf,
  MAX_BODY_BYTES,
  unsupportedCoding,
} from "../core/http-text.ts";
import { encodeText } from "../core/memory.ts";

export interface Request {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Uint8Array<ArrayBuffer>;
  /** By `performance.now()`. Infinite if there is none. */
  readonly deadline: number;
}

/**
 * Sends a request and blocks until it is answered, in the form that docs/host.md gives. Undefined if its deadline
 * passes first. A synchronous XMLHttpRequest is the one way to do this that asks nothing of the page's server.
 */
export function exchange(request: Request, baseUrl: string | undefined): Uint8Array | undefined {
  const answer = (line: object, body = ""): Uint8Array => encodeText(`${JSON.stringify(line)}\n${body}`);
  try {
    const response = send(request, baseUrl);
    const fields = response.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm);
    const headers = Object.fromEntries(Array.from(fields, ([, name, value]) => [name, decodeHeader(value)]));
    return answer({ status: response.status, headers }, bodyOf(response, headers));
  } catch (error) {
    const { name, message } = Object(error);
    if (name === "TimeoutError") return undefined;
    // A browser tells a script no more than this.
    const refusal = `cannot reach '${request.url}', or its server does not allow requests from this page (CORS)`;
    return answer({ error: name === "NetworkError" ? refusal : message });
  }
}

function send({ method, url, headers, body, deadline }: Request, baseUrl: string | undefined): XMLHttpRequest {
  if (body.length > 0 && /^(GET|HEAD)$/i.test(method)) throw new Error(`browsers send no body with ${method}`);
  const request = new XMLHttpRequest();
  request.open(method, parseUrl(url, baseUrl), false);
  // Setting a limit on a page's own thread is an error.
  if (Number.isFinite(deadline) && typeof document === "undefined") {
    request.timeout = Math.min(Math.max(1, Math.ceil(deadline - performance.now())), 2 ** 31 - 1);
  }
  // So is asking for bytes there. This charset gives a character for each.
  if (typeof document === "undefined") request.responseType = "arraybuffer";
  else request.overrideMimeType("text/plain; charset=x-user-defined");
  for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, encodeHeader(value));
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

function bodyOf({ response, status }: XMLHttpRequest, headers: Readonly<Record<string, string>>): string {
  const type = headers["content-type"];
  const bytes = typeof response === "string" ? bytesOf(response, type) : new Uint8Array(response ?? 0);
  if (bytes.length > MAX_BODY_BYTES) throw new Error(BODY_TOO_LARGE);
  // A browser undoes the codings that it knows, and passes any other on in silence.
  const unknown = listOf(headers["content-encoding"]).find(
    (name) => !/^((x-)?gzip|deflate|br|zstd|identity)$/.test(name),
  );
  if (unknown && bytes.length > 0) throw unsupportedCoding(unknown);
  return decodeBody(bytes, type, status);
}

/** A byte order mark makes the browser decode the text after all, so such text gets its mark back. */
function bytesOf(text: string, type = ""): Uint8Array {
  const wasDecoded =
    /[\x80-\uf77f\uf800-\uffff]/.test(text) || (/utf-16/i.test(type) && !/[\0\uf780-\uf7ff]/.test(text));
  return wasDecoded ? encodeText(`\ufeff${text}`) : Uint8Array.from(text, (character) => character.charCodeAt(0));
}
