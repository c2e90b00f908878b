import { test } from "vitest";
import { bitsOf, type Case, Dice, expectAnswers, fromBits, times, writeFloat } from "./support.ts";

const PROGRAM = `
func answer(string question) returns string {
    auto words = question.split(" ")
    return match words[0].to_float() {
        ok(value) { if words.size() == 1 { value.to_string() } else { value.to_fixed(words[1].to_int().value()) } }
        err(problem) { problem }
    }
}`;

// Every float is a whole number of 2^-1074, and every point halfway between two is a whole number of half that.
const PLACES = 1075;

function inHalfUnits(bits: bigint) {
  const exponent = bits >> 52n;
  return exponent === 0n ? bits * 2n : (BigInt.asUintN(52, bits) + 2n ** 52n) << exponent;
}

function withPoint(digits: bigint, places: number) {
  const text = digits.toString().padStart(places + 1, "0");
  return places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`;
}

const signOf = (value: number) => (bitsOf(value) >> 63n ? "-" : "");

function fixedText(value: number, places: number) {
  const scaled = inHalfUnits(bitsOf(Math.abs(value))) * 10n ** BigInt(places);
  const isOdd = (scaled >> BigInt(PLACES)) & 1n;
  return signOf(value) + withPoint((scaled + 2n ** BigInt(PLACES - 1) - 1n + isOdd) >> BigInt(PLACES), places);
}

function shortestText(value: number) {
  if (!Number.isFinite(value)) return `${signOf(value)}inf`;
  if (Number.isInteger(value)) return fixedText(value, 1);
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  return signOf(value) + withPoint(BigInt(digits), digits.length - 1 - Number(exponent));
}

const dice = new Dice(1);
const reading = (text: string): Case => [text, shortestText(Number(text))];
const digits = (longest: number) => dice.text([..."00123456789"], longest);

/** The exact point halfway to the next float, which must round to even, and the texts just either side of it. */
function nearTies(bits: bigint) {
  const halfway = ((inHalfUnits(bits) + inHalfUnits(bits + 1n)) / 2n) * 5n ** BigInt(PLACES) * 10n;
  return [halfway - 1n, halfway, halfway + 1n].map((number) => withPoint(number, PLACES + 1));
}

test("floats are read and printed as Node does, and fixed as exact arithmetic says", async () => {
  const powersOfTwo = times(2047, (exponent) => BigInt(exponent) << 52n);
  const values = [
    ...powersOfTwo.flatMap((bits) => [bits, bits + 1n, bits + 2n ** 52n - 1n]).map(fromBits),
    ...times(100, (units) => -fromBits(BigInt(units))),
    ...times(8000, () => dice.float()),
    ...times(8000, () => dice.between(-1, 1) * 10 ** dice.below(20)),
  ];
  const texts = [
    ...values.map(writeFloat),
    ...times(8000, () => `${digits(12)}${dice.below(10)}.${digits(14)}e${dice.below(60) - 30}`),
    ...times(4000, () => `.${dice.below(10)}${digits(30)}E${dice.below(700) - 350}`),
    ...times(1000, (n) => String(2n ** 53n + BigInt(n))),
    ...[0n, 1n, 2n ** 52n - 1n, bitsOf(Number.MAX_VALUE)].flatMap(nearTies),
    ...times(300, () => bitsOf(Math.abs(dice.float()))).flatMap(nearTies),
    ...["1e99999999999999999999", "1e-99999999999999999999", "0e999999", `0.${"0".repeat(400)}1e401`, "+1.e+2"],
  ];
  const fixed = [
    ...times(500, () => [dice.float(), dice.below(1100)]),
    ...times(4000, () => [dice.between(-1, 1) * 10 ** (dice.below(12) - 4), dice.below(20)]),
    ...times(2000, () => [(dice.below(100_000) * 10 + 5) / 1000, 2]),
    ...times(2000, () => [dice.below(100_000) / 2 ** dice.below(8), dice.below(8)]),
  ];
  const invalid = ["", ".", "-", "e5", ".e5", "1e", "1e+", "--1", "1.2.3", "1_0", "in", "infinit", "nano", "١"];
  await expectAnswers(PROGRAM, [
    ...texts.map(reading),
    ...fixed.map(([value, places]): Case => [`${writeFloat(value)} ${places}`, fixedText(value, places)]),
    ...invalid.map((text): Case => [text, "Invalid float"]),
  ]);
});
