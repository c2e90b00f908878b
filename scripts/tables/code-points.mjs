// Sets of code points as inversion lists: the first code point of each range, and then the first one past it.
import { span } from "./format.mjs";

const END = 0x110000;
export const SCALARS = span(0, END - 1).filter((code) => code < 0xd800 || code > 0xdfff);
const ALL_TEXT = SCALARS.map((code) => String.fromCodePoint(code)).join("");

/** The code points that a class of a regular expression matches. A range may run across the surrogates. */
export function setOf(characterClass) {
  return [...ALL_TEXT.matchAll(new RegExp(`${characterClass}+`, "gu"))].flatMap(({ 0: run, index }) => [
    run.codePointAt(0),
    ALL_TEXT.codePointAt(index + run.length) ?? END,
  ]);
}

export function symmetricDifference(a, b) {
  const bounds = new Set(a);
  for (const bound of b) if (!bounds.delete(bound)) bounds.add(bound);
  return [...bounds].sort((x, y) => x - y);
}

export const codesOf = (text) => [...text].map((char) => char.codePointAt(0));
