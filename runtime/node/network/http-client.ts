import { once } from "node:events";
import net from "node:net";
import tls from "node:tls";
import { decodeBody, encodeHeader } from "../../core/http-text.ts";
import { undoCodings } from "./http-codings.ts";
import { type Head, ResponseReader } from "./http-response.ts";

const MAX_REDIRECTS = 4;
const SAFE_METHODS = ["GET", "HEAD", "OPTIONS", "TRACE"];
const METHODS_WITHOUT_BODY = [...SAFE_METHODS, "DELETE", "CONNECT"];
const ONLY_FOR_FIRST_REQUEST = ["authorization", "proxy-authorization", "cookie", "host"];
const BODY_HEADERS = ["content-type", "content-encoding", "content-language", "content-location"];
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
  let request = { ...first, method: first.method.toUpperCase() };
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const url = parseUrl(request.url);
    const message = Buffer.concat([formatHead(request, url), request.body]);
    const socket = connect(url, request.headers);
    const abort = (): void => void socket.destroy(signal.reason);
    signal.addEventListener("abort", abort);
    try {
      signal.throwIfAborted();
      await once(socket, socket instanceof tls.TLSSocket ? "secureConnect" : "connect");
      socket.write(message);
      const reader = new ResponseReader(socket);
      const head = await reader.head();
      const next = redirectOf(request, head);
      if (!next) return await responseOf(head, await reader.body(request.method, head));
      request = next;
    } finally {
      signal.removeEventListener("abort", abort);
      socket.destroy();
    }
  }
  throw new Error("too many redirects");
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

function portOf(url: URL): number {
  return Number(url.port || (url.protocol === "https:" ? 443 : 80));
}

function connect(url: URL, headers: Headers): net.Socket {
  const endpoint = { host: url.hostname.replace(/^\[|\]$/g, ""), port: portOf(url) };
  // The certificate must be that of the site that is asked for, which a `Host` header overrides.
  const site = Object.entries(headers).find(([name]) => name.toLowerCase() === "host")?.[1] ?? url.host;
  const name = site.replace(/:\d*$/, "").replace(/^\[|\]$/g, "");
  const servername = net.isIP(name) ? undefined : name;
  const socket = url.protocol === "https:" ? tls.connect({ ...endpoint, servername }) : net.connect(endpoint);
  // An error reaches whoever waits for the socket. One that comes later concerns nobody.
  return socket.setNoDelay().on("error", () => {});
}

function formatHead({ method, headers, body }: Request, url: URL): Buffer {
  const authority = `${url.hostname}:${portOf(url)}`;
  const target = method === "CONNECT" ? authority : url.pathname + url.search;
  const fields = new Map<string, string>();
  const set = (name: string, value: string): unknown => fields.set(name.toLowerCase(), `${name}: ${value}`);
  set("Host", method === "CONNECT" ? authority : url.host);
  set("Accept-Encoding", "gzip");
  set("Connection", "close");
  if (url.username || url.password)
    set("Authorization", `Basic ${btoa(percentDecoded(`${url.username}:${url.password}`))}`);
  for (const [name, value] of Object.entries(without(headers, FRAMING_HEADERS))) set(name, encodeHeader(value));
  if (body.length > 0 || !METHODS_WITHOUT_BODY.includes(method)) set("Content-Length", String(body.length));
  const lines = [`${method} ${target} HTTP/1.1`, ...fields.values()];
  // The standard library checks each part, but any module may call the host.
  if (lines.some((line) => /[\0\r\n]/.test(line))) throw new Error("a header or the method holds a line end");
  return Buffer.from(`${lines.join("\r\n")}\r\n\r\n`, "latin1");
}

/** With a character for each byte. */
function percentDecoded(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
}

function redirectOf(request: Request, { status, fields }: Head): Request | undefined {
  const becomesGet = [301, 302, 303].includes(status);
  const repeats = [307, 308].includes(status) && SAFE_METHODS.includes(request.method);
  const location = fields.get("location")?.[0];
  if (location === undefined || !(becomesGet || repeats)) return undefined;
  const url = parseUrl(location, request.url).href;
  const kept = without(request.headers, ONLY_FOR_FIRST_REQUEST);
  if (repeats) return { ...request, url, headers: kept };
  return {
    method: request.method === "HEAD" ? "HEAD" : "GET",
    url,
    headers: without(kept, BODY_HEADERS),
    body: new Uint8Array(0),
  };
}

async function responseOf({ status, fields }: Head, content: Buffer): Promise<Response> {
  const headers = Object.fromEntries(Array.from(fields, ([name, values]) => [name, values.join(", ")]));
  const bytes = await undoCodings(content, fields.get("content-encoding"));
  return { status, headers, body: decodeBody(bytes, fields.get("content-type")?.at(-1), status) };
}
