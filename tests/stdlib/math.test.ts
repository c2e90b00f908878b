import { test } from "vitest";
import { bitsOf, type Case, Dice, expectAnswers, readFloat, times, writeFloat } from "./support.ts";

interface Subject {
  readonly mux: string;
  readonly node: (x: number, y: number) => number;
  readonly sample: () => number[];
  /** Node's own functions are up to an ulp out, and some a little more. */
  readonly ulps?: number;
}

const dice = new Dice(2);
const wide = () => dice.pick([dice.float(), dice.between(-10, 10), dice.between(-1, 1) * 10 ** (dice.below(24) - 12)]);
const nearOne = () => 1 + dice.between(-1, 1) * 2 ** -dice.below(53);
const angle = () => [dice.pick([wide(), (dice.below(2 ** dice.below(24)) * Math.PI) / dice.pick([2, 32])])];
const positive = () => [dice.pick([Math.abs(wide()), nearOne()])];
const ratio = () => [dice.pick([dice.between(-1, 1), nearOne(), -nearOne(), wide()])];

function pair() {
  const x = wide();
  return [x, dice.pick([wide(), x * dice.between(-4, 4)])];
}

function baseAndExponent() {
  const [base] = positive();
  // Beyond 2^31, Node's own pow loses digits. math/exact_results.mux has such cases.
  const exponent = (dice.between(-750, 715) / Math.log(base)) % 2 ** 31;
  return dice.pick([pair(), [base, exponent], [wide(), dice.below(41) - 20]]);
}

// C and JavaScript disagree only about the powers of 1 and -1.
const cPower = (x: number, y: number) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y);

const moderate = () => [dice.pick([wide(), dice.between(-50, 50), dice.between(-750, 715)])];

const SUBJECTS: Subject[] = [
  { mux: "sin(x)", node: Math.sin, sample: angle },
  { mux: "cos(x)", node: Math.cos, sample: angle },
  { mux: "tan(x)", node: Math.tan, sample: angle },
  { mux: "asin(x)", node: Math.asin, sample: ratio },
  { mux: "acos(x)", node: Math.acos, sample: ratio },
  { mux: "atan(x)", node: Math.atan, sample: () => [wide()] },
  { mux: "atan2(x, y)", node: Math.atan2, sample: pair },
  { mux: "exp(x)", node: Math.exp, sample: () => [dice.pick([wide(), dice.between(-750, 715)])] },
  { mux: "ln(x)", node: Math.log, sample: positive },
  { mux: "log2(x)", node: Math.log2, sample: positive },
  { mux: "log10(x)", node: Math.log10, sample: positive, ulps: 2 },
  { mux: "pow(x, y)", node: cPower, sample: baseAndExponent },
  { mux: "hypot(x, y)", node: Math.hypot, sample: pair, ulps: 2 },
  { mux: "exp2(x)", node: (x) => 2 ** x, sample: moderate },
  { mux: "exp_m1(x)", node: Math.expm1, sample: moderate },
  { mux: "ln_1p(x)", node: Math.log1p, sample: ratio },
  { mux: "cbrt(x)", node: Math.cbrt, sample: moderate },
  { mux: "sinh(x)", node: Math.sinh, sample: moderate, ulps: 2 },
  { mux: "cosh(x)", node: Math.cosh, sample: moderate },
  { mux: "tanh(x)", node: Math.tanh, sample: moderate, ulps: 2 },
  { mux: "asinh(x)", node: Math.asinh, sample: moderate, ulps: 2 },
  { mux: "acosh(x)", node: Math.acosh, sample: positive, ulps: 2 },
  { mux: "atanh(x)", node: Math.atanh, sample: ratio, ulps: 2 },
  { mux: "trunc(x)", node: Math.trunc, sample: () => [wide()], ulps: 0 },
  { mux: "x % y", node: (x, y) => x % y, sample: pair, ulps: 0 },
  { mux: "round(x)", node: (x) => Math.sign(x) * Math.round(Math.abs(x)), sample: () => [wide()], ulps: 0 },
];

const PROGRAM = `
import std.math.*

func answer(string question) returns string {
    auto words = question.split(" ")
    auto x = words[1].to_float().value()
    auto y = words[2].to_float().value()
    return match words[0] {
        ${SUBJECTS.map(({ mux }, index) => `"${index}" { (${mux}).to_string() }`).join("\n")}
        _ { "unknown" }
    }
}`;

const SIZES = [0, Number.MIN_VALUE, 0.5, 1, 2, 3, 2 ** 53, Number.MAX_VALUE, Infinity];
const SPECIAL = [Number.NaN, ...SIZES, ...SIZES.map((size) => -size)];
// No float is nearer to a multiple of pi / 2.
const HARDEST_ANGLE = 6381956970095103 * 2 ** 797;

function isClose(actual: number, expected: number, ulps: number) {
  if (!Number.isFinite(expected) || !Number.isFinite(actual)) return Object.is(actual, expected);
  return Math.abs(Number(bitsOf(actual) - bitsOf(expected))) <= ulps;
}

test("std.math agrees with Node on special, huge and random arguments", async () => {
  const specialPairs = [...SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y])), [HARDEST_ANGLE]];
  const cases = SUBJECTS.flatMap(({ node, sample, ulps = 1 }, index) =>
    [...specialPairs, ...times(2000, sample)].map(
      ([x, y = 0]): Case => [
        `${index} ${writeFloat(x)} ${writeFloat(y)}`,
        (answer) => isClose(readFloat(answer), node(x, y), ulps),
      ],
    ),
  );
  await expectAnswers(PROGRAM, cases);
});
