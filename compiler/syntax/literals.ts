// The values of number, string, bytes and char literals.
import { syntaxCodes } from "./codes.ts";
import { type Mistake, quote } from "./reporter.ts";

/** A mistake, perhaps in only a part of the literal. */
export interface Flaw extends Mistake {
  readonly part?: { readonly offset: number; readonly length: number };
}

export function isFlaw(value: unknown): value is Flaw {
  return typeof value === "object";
}

const INT = /^(?:\d+|0[xX][\da-fA-F]+|0[bB][01]+)$/;
const FLOAT = /^(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** Turning digits into a bigint takes more than linear time, and no int has this many. */
const TOO_MANY_DIGITS = 70;

/** An int is a bigint, not yet checked against its range. */
export function readNumber(image: string): bigint | number | Flaw {
  const digits = image.includes("_") ? image.replace(/(?<=[\da-fA-F])_+(?=[\da-fA-F])/g, "") : image;
  if (INT.test(digits)) return digits.replace(/^0[xXbB]?0*/, "").length < TOO_MANY_DIGITS ? BigInt(digits) : 1n << 64n;
  if (!FLOAT.test(digits)) {
    return { code: syntaxCodes.badNumber, message: `${quote(image)} is not a number`, help: numberHelp(image) };
  }
  const value = Number(digits);
  if (Number.isFinite(value)) return value;
  const help = `the largest float is ${Number.MAX_VALUE}`;
  return { code: syntaxCodes.numberOutOfRange, message: `${quote(image)} is out of range for a float`, help };
}

function numberHelp(image: string): string {
  if (/^\d+\.$/.test(image)) return `a float has digits after its point: write ${quote(`${image}0`)}`;
  if (image.indexOf(".") < image.lastIndexOf(".")) return "a number has at most one point";
  if (/^0[xX]/.test(image)) return "'0x' is followed by the digits 0 to 9 and A to F";
  if (/^0[bB]/.test(image)) return "'0b' is followed by the digits 0 and 1";
  if (/^0[oO]/.test(image)) return "there are no octal literals: write it in decimal, or in hexadecimal after '0x'";
  const suffixed = /^([\d._]*\d)_?(?:[iuf](?:\d+|size)|[nfFdDlLuU]+)$/.exec(image);
  if (suffixed) return `a number has no suffix: write ${quote(suffixed[1])}`;
  if (/_(?:$|\.)/.test(image)) return "'_' may only stand between digits";
  return "a name cannot start with a digit, and a product needs its '*'";
}

export function checkIntRange(value: bigint, text: string): Mistake | undefined {
  if (BigInt.asIntN(64, value) === value) return undefined;
  const isBitPattern = /^0[xXbB]/.test(text) && BigInt.asUintN(64, value) === value;
  return {
    code: syntaxCodes.numberOutOfRange,
    message: `${quote(text)} is out of range for an int`,
    help: isBitPattern
      ? `an int is signed: the one with these bits is ${BigInt.asIntN(64, value)}`
      : "an int is from -9223372036854775808 to 9223372036854775807; for a float, add '.0'",
  };
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  0: "\0",
  "\\": "\\",
  "'": "'",
  '"': '"',
};

/** The text between `quotes` quote marks at each end. */
export function readText(image: string, quotes: number): string | Flaw {
  const inner = image.slice(quotes, -quotes);
  if (!inner.includes("\\")) return inner;
  let flaw: Flaw | undefined;
  const text = inner.replace(/\\(?:u\{\w*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)/gsu, (sequence, offset: number) => {
    const character = ESCAPES[sequence[1]] ?? readCodePoint(sequence);
    if (character === undefined) {
      flaw ??= { ...badEscape(sequence), part: { offset: quotes + offset, length: sequence.length } };
    }
    return character ?? "";
  });
  return flaw ?? text;
}

/** A string or a char as a program would write it. What cannot be seen is escaped. */
export function writeText(text: string, mark: '"' | "'"): string {
  const escaped = text.replace(/[\\'"\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => {
    if (character === (mark === '"' ? "'" : '"')) return character;
    const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
    return letter ? `\\${letter}` : `\\u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`;
  });
  return mark + escaped + mark;
}

function readCodePoint(sequence: string): string | undefined {
  if (!/^\\u\{[\da-fA-F]{1,6}\}$/.test(sequence)) return undefined;
  const code = Number.parseInt(sequence.slice(3), 16);
  return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? undefined : String.fromCodePoint(code);
}

function badEscape(sequence: string): Mistake {
  const code = syntaxCodes.badEscape;
  if (sequence.startsWith("\\u{")) {
    const help = "a code point is 1 to 6 hexadecimal digits, at most 10FFFF and not from D800 to DFFF";
    return { code, message: `the escape ${quote(sequence)} names no character`, help };
  }
  const help = /^\\[ux]./.test(sequence)
    ? `write '\\u{${sequence.slice(2)}}'`
    : String.raw`the escapes are \n \t \r \0 \\ \' \" and \u{1F600}; for a backslash itself, write \\`;
  return { code, message: `unknown escape ${quote(sequence)}`, help };
}

/** For `b"…"`: a character for each byte. */
export function readBytes(image: string): string | Flaw {
  const opening = 'b"'.length;
  let flaw: Flaw | undefined;
  const special = /\\(?:x[\da-fA-F]{0,2}|u\{\w*\}|.)|\P{ASCII}/gsu;
  const text = image.slice(opening, -1).replace(special, (sequence, offset: number) => {
    if (/^\\x..$/.test(sequence)) return String.fromCharCode(Number.parseInt(sequence.slice(2), 16));
    if (sequence[0] === "\\" && sequence[1] in ESCAPES) return ESCAPES[sequence[1]];
    flaw ??= { ...badByte(sequence), part: { offset: opening + offset, length: sequence.length } };
    return "";
  });
  return flaw ?? text;
}

function badByte(sequence: string): Mistake {
  if (!sequence.startsWith("\\")) {
    const escapes = Array.from(new TextEncoder().encode(sequence), (byte) => `\\x${byte.toString(16)}`).join("");
    const message = `a 'bytes' literal holds only ASCII, and ${quote(sequence)} is not`;
    return { code: syntaxCodes.badEscape, message, help: `for its bytes in UTF-8, write '${escapes}'` };
  }
  const help = sequence.startsWith("\\x")
    ? String.raw`'\x' is followed by exactly two hexadecimal digits, as in '\x0a'`
    : String.raw`the escapes of a 'bytes' literal are \n \t \r \0 \\ \' \" and \xFF`;
  return { code: syntaxCodes.badEscape, message: `unknown escape ${quote(sequence)}`, help };
}

/** The code point. */
export function readChar(image: string): number | Flaw {
  const code = syntaxCodes.badChar;
  if (image === "'''") return { code, message: "a quote in a char needs a backslash", help: String.raw`write '\''` };
  if (image.startsWith("'''")) {
    const help = `a string of several lines stands between """ and """, and a comment starts with '//'`;
    return { code: syntaxCodes.foreignText, message: "Mux has no ''' strings", help };
  }
  const text = readText(image, 1);
  if (isFlaw(text)) return text;
  const first = text.codePointAt(0);
  if (first === undefined) return { code, message: "a char cannot be empty", help: 'the empty string is ""' };
  if (String.fromCodePoint(first) === text) return first;
  const help = `a string is written in double quotes: "${quote(image.slice(1, -1)).slice(1, -1)}"`;
  return { code, message: "single quotes make a char, which holds exactly one code point", help };
}
