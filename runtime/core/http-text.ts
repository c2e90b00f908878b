// The text in an HTTP response, for every host. Bytes are decoded or refused, and never replaced.
import { encodeText } from "./memory.ts";

export const MAX_BODY_BYTES = 10 * 1024 * 1024;
export const BODY_TOO_LARGE = "the response body is larger than 10 MiB";
export const CUT_SHORT = "the connection closed before the response was complete";

export function unsupportedCoding(name: string): Error {
  return new Error(`the response body has the unsupported coding '${name}'`);
}

export type Field = readonly [name: string, value: string];

/** What the answer of `http_open` starts with. */
export function transferHead(status: number, fields: readonly Field[]): string {
  return `${status}\n${fields.map(([name, value]) => `${name}:${value}\n`).join("")}\n`;
}

/** The whole answer of an `http_open` that failed. */
export function transferFailure(kind: "Invalid" | "Protocol" | "Transport", message: string): string {
  return `${kind}\n${message.replace(/\n/g, " ")}\n\n`;
}

/** The items of a header that is a list, in lower case. */
export function listOf(values: string | readonly string[] = ""): string[] {
  return String(values)
    .toLowerCase()
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
}

/** Takes a character for each byte, and reads those as UTF-8 if they are that, and else as Latin-1. */
export function decodeHeader(value: string): string {
  return (
    decode(
      Uint8Array.from(value, (character) => character.charCodeAt(0)),
      "utf-8",
    ) ?? value
  );
}

/** Gives a character for each byte of the value's UTF-8. */
export function encodeHeader(value: string): string {
  return Array.from(encodeText(value), (byte) => String.fromCharCode(byte)).join("");
}

/** By its byte order mark, or else its declared charset, or else as UTF-8. */
export function decodeBody(bytes: Uint8Array, contentType: string | undefined, status: number): string {
  const charset = markedCharset(bytes) ?? declaredCharset(bytes, contentType ?? "");
  const text = decode(bytes, charset) ?? (readsAsAscii(bytes, charset) ? decode(bytes, "utf-8") : undefined);
  if (text !== undefined) return text;
  const fault = encodingOf(charset) ? `is not valid ${charset}` : `has the unsupported charset '${charset}'`;
  throw new Error(`the response body ${fault} (status ${status})`);
}

function markedCharset([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? "utf-32" : "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

function declaredCharset(bytes: Uint8Array, contentType: string): string {
  const parameters = contentType.toLowerCase().matchAll(/;\s*([^\s;=]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^\s;,]*))/g);
  const [, , quoted, plain] = [...parameters].find(([, name]) => name === "charset") ?? [];
  const charset = quoted || plain || "utf-8";
  // Without a mark, the order shows in the zero half of an ASCII character.
  if (charset === "utf-16") return bytes.indexOf(0) % 2 === 1 ? "utf-16le" : "utf-16be";
  // JSON is UTF-8 (RFC 8259), although some servers add their default of Latin-1 to every type.
  const mayBeUtf8 =
    charset.endsWith("ascii") || (/^[^;]*json/i.test(contentType) && encodingOf(charset) === "windows-1252");
  return mayBeUtf8 && decode(bytes, "utf-8") !== undefined ? "utf-8" : charset;
}

/** Printable ASCII means the same in all charsets but a few, so one that is unknown need not be refused for it. */
function readsAsAscii(bytes: Uint8Array, charset: string): boolean {
  const isPlain = (byte: number): boolean => (byte >= 32 && byte < 127) || (byte >= 9 && byte <= 13);
  return (
    bytes.length === 0 || (!encodingOf(charset) && !/utf-?(7|16|32)|^hz|ebcdic/.test(charset) && bytes.every(isPlain))
  );
}

function encodingOf(charset: string): string | undefined {
  try {
    return new TextDecoder(charset).encoding;
  } catch {
    return undefined;
  }
}

function decode(bytes: Uint8Array, charset: string): string | undefined {
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Given all at once, some versions of Node read windows-1252 as Latin-1, and lose its euro sign and quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
