import { isUtf8 } from "node:buffer";
import http from "node:http";
import https from "node:https";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";

const MAX_BODY_BYTES = 10 * 1024 * 1024;
const MAX_HEADER_BYTES = 64 * 1024;
const MAX_REDIRECTS = 4;
const SAFE_METHODS = ["GET", "HEAD", "OPTIONS", "TRACE"];
const KEPT_FROM_FIRST_REQUEST = ["authorization", "cookie", "host"];
const FRAMING_HEADERS = ["content-length", "transfer-encoding"];

type Headers = Readonly<Record<string, string>>;

export interface Request {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  readonly body: Uint8Array;
}

export interface Response {
  readonly status: number;
  /** Lower-case names; repeats are joined. */
  readonly headers: Headers;
  readonly body: string;
}

/** Sends a request and follows its redirects. */
export async function fetchResponse(first: Request, signal: AbortSignal): Promise<Response> {
  let request = first;
  for (let redirects = 0; ; redirects++) {
    const message = await send(request, signal);
    const next = redirectOf(request, message);
    if (!next) return { status: message.statusCode ?? 0, headers: headersOf(message), body: await bodyOf(message) };
    message.destroy();
    if (redirects === MAX_REDIRECTS) throw new Error("too many redirects");
    request = next;
  }
}

function parseUrl(text: string, base?: string): URL {
  if (!URL.canParse(text, base)) throw new Error(`invalid URL '${text}'`);
  const url = new URL(text, base);
  if (url.protocol !== "http:" && url.protocol !== "https:") {
    throw new Error(`the URL '${text}' must start with http:// or https://`);
  }
  return url;
}

function without(headers: Headers, names: readonly string[]): Headers {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !names.includes(name.toLowerCase())));
}

function send({ method, url, headers, body }: Request, signal: AbortSignal): Promise<http.IncomingMessage> {
  return new Promise((resolve, reject) => {
    const target = parseUrl(url);
    const options = { method, signal, agent: false, maxHeaderSize: MAX_HEADER_BYTES };
    const outgoing = (target.protocol === "https:" ? https : http).request(target, options, resolve);
    outgoing.on("error", reject).on("close", () => reject(new Error("the connection closed without a response")));
    outgoing.setHeader("Accept-Encoding", "gzip");
    for (const [name, value] of Object.entries(without(headers, FRAMING_HEADERS))) {
      // Node writes one byte for each character of a header.
      outgoing.setHeader(name, Buffer.from(value).toString("latin1"));
    }
    if (body.length > 0) outgoing.setHeader("Content-Length", body.length);
    outgoing.end(body);
  });
}

function redirectOf(request: Request, { statusCode = 0, headers }: http.IncomingMessage): Request | undefined {
  const method = request.method.toUpperCase();
  const becomesGet = [301, 302, 303].includes(statusCode);
  const repeats = [307, 308].includes(statusCode) && SAFE_METHODS.includes(method);
  if (headers.location === undefined || !(becomesGet || repeats)) return undefined;
  const url = parseUrl(decodeHeader(headers.location), request.url).href;
  const kept = without(request.headers, KEPT_FROM_FIRST_REQUEST);
  if (repeats) return { ...request, url, headers: kept };
  return {
    method: method === "HEAD" ? method : "GET",
    url,
    headers: without(kept, ["content-type"]),
    body: new Uint8Array(0),
  };
}

function decodeHeader(value: string): string {
  const bytes = Buffer.from(value, "latin1");
  return isUtf8(bytes) ? bytes.toString() : value;
}

function headersOf({ headersDistinct }: http.IncomingMessage): Headers {
  const entries = Object.entries(headersDistinct);
  return Object.fromEntries(entries.map(([name, values = []]) => [name, decodeHeader(values.join(", "))]));
}

async function bodyOf(message: http.IncomingMessage): Promise<string> {
  const tooLarge = new Error("the response body is larger than 10 MiB");
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of message) {
    size += piece.length;
    if (size > MAX_BODY_BYTES) throw tooLarge;
    pieces.push(piece);
  }
  let bytes: Buffer = Buffer.concat(pieces);
  if (size > 0 && /^(x-)?gzip$/i.test(message.headers["content-encoding"] ?? "")) {
    bytes = await promisify(gunzip)(bytes, { maxOutputLength: MAX_BODY_BYTES }).catch((error) => {
      throw error instanceof RangeError ? tooLarge : new Error(`the response body is not valid gzip: ${error.message}`);
    });
  }
  return new TextDecoder().decode(bytes);
}
