import { encodeText } from "../core/memory.ts";

const MAX_BODY_BYTES = 10 * 1024 * 1024;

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
    if (encodeText(response.responseText).length > MAX_BODY_BYTES) {
      throw new Error("the response body is larger than 10 MiB");
    }
    const fields = response.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm);
    const headers = Object.fromEntries(Array.from(fields, ([, name, value]) => [name, decodeHeader(value)]));
    return answer({ status: response.status, headers }, response.responseText);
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
  request.overrideMimeType("text/plain; charset=utf-8");
  for (const [name, value] of Object.entries(headers)) {
    // A header's characters stand for bytes.
    request.setRequestHeader(name, Array.from(encodeText(value), (byte) => String.fromCharCode(byte)).join(""));
  }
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

function decodeHeader(value: string): string {
  const text = new TextDecoder().decode(Uint8Array.from(value, (character) => character.charCodeAt(0)));
  return text.includes("\ufffd") ? value : text;
}
