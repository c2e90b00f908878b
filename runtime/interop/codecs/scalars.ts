import { Mismatch, mismatch } from "../mismatch.ts";
import type { Codec, Wire } from "../wire.ts";

const WORD = 2 ** 32;
const LAST_ASCII = 0x7f;
/** Below these lengths a loop is quicker than a call of the engine's encoder or decoder. */
const SHORT_TO_WRITE = 48;
const SHORT_TO_READ = 12;
const LONE_SURROGATE = /\p{Surrogate}/u;
const textEncoder = new TextEncoder();
const textDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function checkInt(value: unknown): bigint {
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  throw mismatch(typeof value === "bigint" ? "an int that fits in 64 bits" : "a bigint or a safe integer", value);
}

export function checkFloat(value: unknown): number {
  if (typeof value === "number") return value;
  throw mismatch("a number", value);
}

export function checkBool(value: unknown): number {
  if (typeof value === "boolean") return Number(value);
  throw mismatch("a boolean", value);
}

export function checkByte(value: unknown): number {
  const number = typeof value === "bigint" ? Number(value) : value;
  if (typeof number === "number" && (number & 0xff) === number) return number;
  throw mismatch("a whole number from 0 to 255", value);
}

export function checkChar(value: unknown): number {
  const code = typeof value === "string" ? value.codePointAt(0) : undefined;
  if (code !== undefined && String.fromCodePoint(code) === value && !LONE_SURROGATE.test(value)) return code;
  throw mismatch("a string of one character", value);
}

export function intAsNumber(value: bigint): number {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return number;
  throw tooLargeForNumber(value);
}

function tooLargeForNumber(value: bigint): RangeError {
  return new RangeError(`the int ${value} does not fit in a number; build without '--int number' to get a bigint`);
}

export function readIntAsNumber(wire: Wire): number {
  const int = readNearestInt(wire);
  if (typeof int !== "number") wire.refusal ??= tooLargeForNumber(int);
  return Number(int);
}

/** A number is written as two words, which spares making a bigint. */
export function writeInt(wire: Wire, value: unknown): void {
  const at = wire.claim(8);
  if (typeof value !== "number" || !Number.isSafeInteger(value)) {
    wire.view.setBigInt64(at, checkInt(value), true);
    return;
  }
  wire.view.setInt32(at, value, true);
  wire.view.setInt32(at + 4, Math.floor(value / WORD), true);
}

/** A number where that is exact. */
export function readNearestInt(wire: Wire): number | bigint {
  const at = wire.take(8);
  const number = wire.view.getInt32(at + 4, true) * WORD + wire.view.getUint32(at, true);
  return Number.isSafeInteger(number) ? number : wire.view.getBigInt64(at, true);
}

export const bigintCodec: Codec = {
  write: writeInt,
  read: (wire: Wire): bigint => wire.view.getBigInt64(wire.take(8), true),
};

export const numberIntCodec: Codec = { write: writeInt, read: readIntAsNumber };

export const floatCodec: Codec = {
  write(wire: Wire, value: unknown): void {
    const at = wire.claim(8);
    wire.view.setFloat64(at, checkFloat(value), true);
  },
  read: (wire: Wire): number => wire.view.getFloat64(wire.take(8), true),
};

export const boolCodec: Codec = {
  write: (wire: Wire, value: unknown): void => wire.writeWord(checkBool(value)),
  read: (wire: Wire): boolean => wire.readWord() !== 0,
};

export const byteCodec: Codec = {
  write: (wire: Wire, value: unknown): void => wire.writeWord(checkByte(value)),
  read: (wire: Wire): number => wire.readWord(),
};

export const charCodec: Codec = {
  write: (wire: Wire, value: unknown): void => wire.writeWord(checkChar(value)),
  read: (wire: Wire): string => String.fromCodePoint(wire.readWord()),
};

/** Takes anything, as a callback that should return nothing often returns something. */
export const voidCodec: Codec = { write(): void {}, read(): void {}, takesAnything: true };

export const stringCodec: Codec = {
  write(wire: Wire, text: unknown): void {
    if (typeof text !== "string") throw mismatch("a string", text);
    const start = wire.claim(4 + text.length) + 4;
    if (text.length > SHORT_TO_WRITE || !copyAscii(text, wire.bytes, start)) encodeAt(wire, text, start);
    wire.view.setUint32(start - 4, wire.at - start, true);
  },

  read(wire: Wire): string {
    const size = wire.readWord();
    const start = wire.take(size);
    const { bytes } = wire;
    let text = "";
    while (size <= SHORT_TO_READ && text.length < size && bytes[start + text.length] <= LAST_ASCII) {
      text += String.fromCharCode(bytes[start + text.length]);
    }
    return text.length === size ? text : textDecoder.decode(bytes.subarray(start, start + size));
  },
};

function copyAscii(text: string, into: Uint8Array, start: number): boolean {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > LAST_ASCII) return false;
    into[start + index] = unit;
  }
  return true;
}

function encodeAt(wire: Wire, text: string, start: number): void {
  const { read, written } = textEncoder.encodeInto(text, wire.bytes.subarray(start));
  wire.at = start + written;
  if (read < text.length) {
    const at = wire.claim((text.length - read) * 3);
    wire.at = at + textEncoder.encodeInto(text.slice(read), wire.bytes.subarray(at)).written;
  }
  // The encoder would put U+FFFD in its place without a word.
  const isSound = wire.at - start === text.length || (text as { isWellFormed?(): boolean }).isWellFormed?.();
  const lone = isSound ? -1 : text.search(LONE_SURROGATE);
  if (lone >= 0) throw new Mismatch(`must be well-formed Unicode, but has a lone surrogate at index ${lone}`);
}
