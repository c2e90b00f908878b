// From a file as it was saved to its text, with "\n" for every line end, and back.
import { limitCodes } from "../diagnostics/codes.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { limits } from "../diagnostics/limits.ts";
import { SourceFile } from "../diagnostics/source.ts";
import type { Encoding, SavedText } from "./ast.ts";
import { syntaxCodes } from "./codes.ts";
import type { Mistake } from "./reporter.ts";

export interface DecodedSource {
  readonly source: SourceFile;
  readonly saved: SavedText;
  /** Why the text cannot be parsed. The source is then only good for showing the place. */
  readonly refusal?: Diagnostic;
}

interface Decoding {
  readonly text: string;
  /** Absent if there is a mistake. */
  readonly encoding?: Encoding;
  readonly mistake?: Mistake;
  /** Where in `text` the mistake is, if not at the start. */
  readonly offset?: number;
}

export function decodeSource(path: string, content: Uint8Array | string): DecodedSource {
  const { text, encoding = "string", mistake, offset = 0 } = decode(content);
  const source = new SourceFile(path, normalize(text));
  if (mistake === undefined) return { source, saved: { text, encoding } };
  const start = normalize(text.slice(0, offset)).length;
  const span = { file: source, start, end: Math.min(start + 1, source.text.length) };
  return { source, saved: { text, content }, refusal: { severity: "error", ...mistake, span } };
}

/** The inverse of decoding, for text that has its own byte-order mark and line ends. */
export function encodeSource(text: string, encoding: Encoding): Uint8Array | string {
  if (encoding === "string") return text;
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), encoding === "utf-16le");
  return new Uint8Array(view.buffer);
}

function normalize(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

function decode(content: Uint8Array | string): Decoding {
  if (content.length > limits.sourceBytes) {
    const message = `this file is too large: a source file must be under ${(limits.sourceBytes + 1) / 2 ** 20} MiB`;
    const help = "split it into modules, or read its data from a file when the program runs";
    return { text: "", mistake: { code: limitCodes.sourceTooLarge, message, help } };
  }
  if (typeof content === "string") return checkSurrogates(content, "string");
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => content[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) return refuse("", "this file is saved as UTF-32");
  if (startsWith(0xff, 0xfe)) return decodeUtf16(content, "little");
  if (startsWith(0xfe, 0xff)) return decodeUtf16(content, "big");
  const order = unmarkedUtf16Order(content);
  if (order === undefined) return decodeUtf8(content);
  return refuse(decodeUtf16(content, order).text, "this file seems to be UTF-16 without a byte-order mark");
}

function refuse(text: string, message: string, offset?: number, help = "save the file as UTF-8"): Decoding {
  return { text, offset, mistake: { code: syntaxCodes.encoding, message, help } };
}

function checkSurrogates(text: string, encoding: Encoding): Decoding {
  const offset = text.search(/\p{Surrogate}/u);
  return offset < 0
    ? { text, encoding }
    : refuse(text, "this is half of a UTF-16 surrogate pair, not a character", offset);
}

type ByteOrder = "little" | "big";

function decodeUtf16(bytes: Uint8Array, order: ByteOrder): Decoding {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at + 1 < bytes.length; at += 2) text += String.fromCharCode(view.getUint16(at, order === "little"));
  if (bytes.length % 2 === 0) return checkSurrogates(text, order === "little" ? "utf-16le" : "utf-16be");
  return refuse(text, "this UTF-16 file ends in the middle of a character", text.length);
}

const SAMPLE_BYTES = 512;

/** Source is largely ASCII, which in UTF-16 makes every other byte zero. */
function unmarkedUtf16Order(bytes: Uint8Array): ByteOrder | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const oddSurplus = zeros(1) - zeros(0);
  if (Math.abs(oddSurplus) < sample.length / 5) return undefined;
  return oddSurplus > 0 ? "little" : "big";
}

function decodeUtf8(bytes: Uint8Array): Decoding {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  const invalid = firstInvalidByte(bytes, text);
  if (text.startsWith("\0") || (invalid !== undefined && bytes.includes(0))) {
    return refuse("", "this file holds binary data, not Mux source", 0, "name a text file, saved as UTF-8");
  }
  if (invalid === undefined) return { text, encoding: "utf-8" };
  const message = `the byte 0x${invalid.byte.toString(16).toUpperCase()} is not valid UTF-8`;
  const help = "the file is probably in a legacy code page such as Windows-1252 or Shift JIS: save it as UTF-8";
  return refuse(text, message, invalid.offset, help);
}

/** The decoder writes U+FFFD for what is invalid, but a file may also spell that character out. */
function firstInvalidByte(bytes: Uint8Array, text: string): { offset: number; byte: number } | undefined {
  let measured = 0;
  let at = 0;
  for (const { index } of text.matchAll(/\uFFFD/g)) {
    at += new TextEncoder().encode(text.slice(measured, index)).length;
    measured = index;
    if (bytes[at] !== 0xef || bytes[at + 1] !== 0xbf || bytes[at + 2] !== 0xbd)
      return { offset: index, byte: bytes[at] };
  }
  return undefined;
}
