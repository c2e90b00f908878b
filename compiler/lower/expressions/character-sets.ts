// `letter in "+-*/"` as a test of one bit in a constant, rather than a search.
import type { Expression } from "../../check/tree.ts";
import type { Value } from "../../ir/ir.ts";
import { i32, i64 } from "../../ir/values.ts";
import type { Frame } from "../frame.ts";
import { literalText } from "./literals.ts";

const WORD_BITS = 64;
const MAX_WORDS = 3;

/** Gives nothing unless the text is known, and its characters lie close together. */
export function isAmong(frame: Frame, letter: Value, text: Expression): Value | undefined {
  const { code, unit } = frame;
  const value = text.kind === "variable" ? unit.earlyReads.constantValueOf(text.variable) : text;
  const known = value && literalText(frame, value);
  if (!known) return undefined;
  const words = wordsOf([...known].map((each) => each.codePointAt(0) ?? 0));
  if (words.length > MAX_WORDS) return undefined;
  const tests = words.map(({ first, bits }) => {
    const offset = code.primitive("i32.sub", letter, i32(first));
    const isNear = code.primitive("i32.lt_u", offset, i32(bits.toString(2).length));
    if ((bits & (bits + 1n)) === 0n) return isNear;
    const shifted = code.primitive("i64.shr_u", i64(BigInt.asIntN(WORD_BITS, bits)), code.widen(offset));
    return code.primitive("i32.and", isNear, code.narrow(shifted));
  });
  return tests.reduce((any, test) => code.primitive("i32.or", any, test));
}

/** Each word has a bit for the 64 code points from its `first` on. */
function wordsOf(codes: number[]): { first: number; bits: bigint }[] {
  const words: { first: number; bits: bigint }[] = [];
  for (const each of codes.sort((a, b) => a - b)) {
    const last = words.at(-1);
    if (last && each - last.first < WORD_BITS) last.bits |= 1n << BigInt(each - last.first);
    else words.push({ first: each, bits: 1n });
  }
  return words;
}
