// Sending a request, for `http_start` and `http_open` alike.
import { once } from "node:events";
import net from "node:net";
import tls from "node:tls";
import { Errno, SystemError } from "../../../core/errno.ts";
import { MAX_TIMEOUT_MS } from "../../../core/exit.ts";
import { encodeHeader, type Field } from "../../../core/http-text.ts";
import { type Head, ResponseReader } from "./response.ts";

export const SAFE_METHODS = ["GET", "HEAD", "OPTIONS", "TRACE"];
const METHODS_WITHOUT_BODY = [...SAFE_METHODS, "DELETE", "CONNECT"];
const CREDENTIALS = ["authorization", "proxy-authorization", "cookie", "host"];
const BODY_HEADERS = ["content-type", "content-encoding", "content-language", "content-location"];
const FRAMING_HEADERS = ["content-length", "transfer-encoding"];

/** A request that could never be sent. */
export class InvalidRequest extends Error {}

/** A body that can be sent only once. One without a length goes in chunks. */
export interface Upload {
  readonly pieces: AsyncIterable<Uint8Array>;
  readonly length: number | undefined;
}

export interface Request {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Field[];
  readonly body: Uint8Array | Upload;
}

export interface Policy {
  readonly maxRedirects: number;
  readonly proxy?: string;
  readonly connectTimeoutMs?: number;
  /** Whether a 307 or 308 is followed. */
  mayRepeat(request: Request): boolean;
  keepsCredentials(from: URL, to: URL): boolean;
}

/** Sends a request and follows its redirects. The connection lasts until `take` is done with the last response. */
export async function send<T>(
  first: Request,
  policy: Policy,
  signal: AbortSignal,
  take: (head: Head, reader: ResponseReader, method: string) => Promise<T>,
): Promise<T> {
  let request = { ...first, method: first.method.toUpperCase() };
  const proxy = policy.proxy ? parseUrl(policy.proxy) : undefined;
  for (let redirects = 0; redirects <= policy.maxRedirects; redirects++) {
    const url = parseUrl(request.url);
    const head = formatHead(request, url, url.protocol === "http:" ? proxy : undefined);
    const line = new Line(signal);
    try {
      const socket = await line.open(url, siteOf(request, url), proxy, policy.connectTimeoutMs);
      if (request.body instanceof Uint8Array) socket.write(Buffer.concat([head, request.body]));
      else upload(socket, head, request.body).catch(() => {});
      const reader = new ResponseReader(socket);
      const response = await reader.head();
      const next = policy.maxRedirects > 0 && redirectOf(request, response, policy);
      if (!next) return await take(response, reader, request.method);
      request = next;
    } finally {
      line.close();
    }
  }
  throw new Error("too many redirects");
}

/** The connection of one request, which through a proxy may be a socket within a socket. */
class Line {
  private readonly sockets: net.Socket[] = [];
  private readonly abort = (): void => this.close(this.signal.reason);

  constructor(private readonly signal: AbortSignal) {
    signal.throwIfAborted();
    signal.addEventListener("abort", this.abort);
  }

  async open(url: URL, site: string, proxy: URL | undefined, timeoutMs = 0): Promise<net.Socket> {
    const expire = (): void => this.close(new SystemError(Errno.timedOut));
    const timer = timeoutMs > 0 ? setTimeout(expire, Math.min(timeoutMs, MAX_TIMEOUT_MS)) : undefined;
    try {
      if (!proxy) return await this.connect(url, site);
      const socket = await this.connect(proxy, proxy.host);
      if (url.protocol === "http:") return socket;
      socket.write(formatHead({ method: "CONNECT", url: url.href, headers: [], body: new Uint8Array(0) }, url, proxy));
      const { status } = await new ResponseReader(piecesOf(socket)).head();
      if (status >= 300) throw new Error(`the proxy refused the tunnel with status ${status}`);
      return await this.connect(url, site, socket);
    } finally {
      clearTimeout(timer);
    }
  }

  close(reason?: Error): void {
    this.signal.removeEventListener("abort", this.abort);
    for (const socket of this.sockets) socket.destroy(reason);
  }

  private async connect(url: URL, site: string, tunnel?: net.Socket): Promise<net.Socket> {
    const endpoint = { host: url.hostname.replace(/^\[|\]$/g, ""), port: portOf(url) };
    const name = site.replace(/:\d*$/, "").replace(/^\[|\]$/g, "");
    const isSecure = url.protocol === "https:";
    const socket = isSecure
      ? tls.connect({ ...endpoint, servername: net.isIP(name) ? undefined : name, socket: tunnel })
      : net.connect(endpoint);
    // An error reaches whoever waits for the socket. One that comes later concerns nobody.
    this.sockets.unshift(socket.setNoDelay().on("error", () => {}));
    await once(socket, isSecure ? "secureConnect" : "connect");
    return socket;
  }
}

/** Unlike a socket's own iterator, this leaves it free for another reader. */
async function* piecesOf(socket: net.Socket): AsyncGenerator<Buffer> {
  for (;;) {
    await once(socket, "readable");
    const piece = socket.read();
    if (piece === null) return;
    yield piece;
  }
}

async function upload(socket: net.Socket, head: Buffer, { pieces, length }: Upload): Promise<void> {
  socket.write(head);
  for await (const piece of pieces) {
    const parts = length === undefined ? [`${piece.length.toString(16)}\r\n`, piece, "\r\n"] : [piece];
    if (!socket.write(Buffer.concat(parts.map((part) => Buffer.from(part))))) await once(socket, "drain");
  }
  if (length === undefined) socket.write("0\r\n\r\n");
}

function parseUrl(text: string, base?: string): URL {
  if (!URL.canParse(text, base)) throw new InvalidRequest(`invalid URL '${text}'`);
  const url = new URL(text, base);
  if (url.protocol !== "http:" && url.protocol !== "https:") {
    throw new InvalidRequest(`the URL '${text}' must start with http:// or https://`);
  }
  return url;
}

function without(headers: readonly Field[], names: readonly string[]): Field[] {
  return headers.filter(([name]) => !names.includes(name.toLowerCase()));
}

function portOf(url: URL): number {
  return Number(url.port || (url.protocol === "https:" ? 443 : 80));
}

/** The certificate must be that of the site that is asked for, which a `Host` header overrides. */
function siteOf({ headers }: Request, url: URL): string {
  return headers.find(([name]) => name.toLowerCase() === "host")?.[1] ?? url.host;
}

/** `proxy` is given if this head is for a proxy to read. */
function formatHead({ method, headers, body }: Request, url: URL, proxy: URL | undefined): Buffer {
  const authority = `${url.hostname}:${portOf(url)}`;
  const target = method === "CONNECT" ? authority : (proxy ? url.origin : "") + url.pathname + url.search;
  const given = without(headers, FRAMING_HEADERS).map(([name, value]): Field => [name, encodeHeader(value)]);
  const usual: Field[] = [
    ["Host", method === "CONNECT" ? authority : url.host],
    ["Accept-Encoding", "gzip"],
    ["Connection", "close"],
    ...credentialsOf("Authorization", method === "CONNECT" && proxy ? undefined : url),
    ...credentialsOf("Proxy-Authorization", proxy),
  ];
  const fields = [
    ...without(
      usual,
      given.map(([name]) => name.toLowerCase()),
    ),
    ...given,
  ];
  if (body.length === undefined) fields.push(["Transfer-Encoding", "chunked"]);
  else if (body.length > 0 || !METHODS_WITHOUT_BODY.includes(method)) fields.push(["Content-Length", `${body.length}`]);
  const lines = [`${method} ${target} HTTP/1.1`, ...fields.map((field) => field.join(": "))];
  // The standard library checks each part, but any module may call the host.
  if (lines.some((line) => /[\0\r\n]/.test(line))) throw new InvalidRequest("a header or the method holds a line end");
  return Buffer.from(`${lines.join("\r\n")}\r\n\r\n`, "latin1");
}

function credentialsOf(header: string, url: URL | undefined): Field[] {
  if (!url?.username && !url?.password) return [];
  return [[header, `Basic ${btoa(percentDecoded(`${url.username}:${url.password}`))}`]];
}

/** With a character for each byte. */
function percentDecoded(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
}

function redirectOf(request: Request, { status, fields }: Head, policy: Policy): Request | undefined {
  const becomesGet = [301, 302, 303].includes(status);
  const repeats = [307, 308].includes(status) && policy.mayRepeat(request);
  const location = fields.get("location")?.[0];
  if (location === undefined || !(becomesGet || repeats)) return undefined;
  const url = parseUrl(location, request.url);
  const kept = without(request.headers, policy.keepsCredentials(new URL(request.url), url) ? [] : CREDENTIALS);
  if (repeats) return { ...request, url: url.href, headers: kept };
  return {
    method: request.method === "HEAD" ? "HEAD" : "GET",
    url: url.href,
    headers: without(kept, BODY_HEADERS),
    body: new Uint8Array(0),
  };
}
