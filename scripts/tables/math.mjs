// Constants of the elementary functions, from their series in fixed-point arithmetic.
import { constant, span, table } from "./format.mjs";

// The largest float needs about 1,220 bits of 2/pi.
const BITS = 1400n;
const ONE = 1n << BITS;

const times = (a, b) => (a * b) / ONE;
const over = (a, b) => (a * ONE) / b;
const ratio = (a, b) => over(BigInt(a), BigInt(b));

function series(first, next, weight = () => 1n) {
  let sum = 0n;
  for (let term = first, index = 0n; term !== 0n; term = next(term, ++index)) sum += term / weight(index);
  return sum;
}

const odd = (index) => 2n * index + 1n;
const exp = (x) => series(ONE, (term, index) => times(term, x) / index);
const sin = (x) => series(x, (term, index) => -times(term, times(x, x)) / (2n * index * odd(index)));

function ln(x) {
  const s = over(x - ONE, x + ONE);
  return 2n * series(s, (term) => times(term, times(s, s)), odd);
}

// Euler's series, which also converges at 1.
function atan(x) {
  const norm = ONE + times(x, x);
  const factor = over(times(x, x), norm);
  return series(over(x, norm), (term, index) => (times(term, factor) * 2n * index) / odd(index));
}

const KEPT = 300n;
const toFloat = (x) => Number(x / (1n << (BITS - KEPT))) / 2 ** Number(KEPT);

/** `x` rounded to a multiple of 2^-place. */
function roundAt(x, place) {
  const dropped = BITS - BigInt(place);
  return ((x + (1n << (dropped - 1n))) >> dropped) << dropped;
}

/** Floats that add up to `x`: one ending at each binary place given, then the rest. */
function pieces(x, ...places) {
  let rest = x;
  const leading = places.map((place) => {
    const piece = roundAt(rest, place);
    rest -= piece;
    return toFloat(piece);
  });
  return [...leading, toFloat(rest)];
}

function parts(name, x, ...places) {
  const suffixes = places.length === 1 ? ["HIGH", "LOW"] : ["HIGH", "MIDDLE", "LOW"];
  return pieces(x, ...places)
    .map((piece, index) => constant(`${name}_${suffixes[index]}`, piece))
    .join("\n");
}

export function mathTables() {
  const pi = 4n * atan(ONE);
  const ln2 = ln(2n * ONE);
  const twoOverPi = over(2n * ONE, pi);
  const words = span(0, 19).map((index) => twoOverPi >> (BITS - 64n * BigInt(index)));
  const powers = span(0, 31).flatMap((n) => pieces(exp((ln2 * BigInt(n)) / 32n), 52));
  const logarithms = span(45, 91).flatMap((n) => pieces(ln(ratio(64, n)), 42));
  const sines = span(0, 31).flatMap((n) => pieces(sin((pi * BigInt(n)) / 32n), 26));
  const angles = span(0, 16).flatMap((n) => pieces(atan(ratio(n, 16)), 50));
  return `// The high part of a constant ends in zero bits, so that the sums and products it takes part in are exact.

${parts("LN2", ln2, 42)}
${parts("LOG2_E", over(ONE, ln2), 52)}
${parts("LOG10_E", over(ONE, ln(10n * ONE)), 54)}
${parts("HALF_PI", pi / 2n, 49)}

// ln(2) / 32
${parts("EXP_STEP", ln2 / 32n, 41)}

// pi / 32
${parts("ANGLE_STEP", pi / 32n, 36, 69)}

// 2^(n / 32) for n from 0 to 31, as high and low parts.
${table("POWERS_OF_TWO", powers)}

// ln(64 / n) for n from 45 to 91.
${table("LOGARITHMS", logarithms)}

// sin(n * pi / 32) for n from 0 to 31.
${table("SINES", sines)}

// atan(n / 16) for n from 0 to 16.
${table("ARCTANGENTS", angles)}

// The binary digits of 2 / pi. The point stands after the first word.
${table("TWO_OVER_PI", words)}
`;
}

export function specialTables() {
  const pi = 4n * atan(ONE);
  const slopeAtZero = 2n * exp(-ln(pi) / 2n);
  const integral = (x) => series(x, (term, index) => -times(term, times(x, x)) / index, odd);
  const eighths = span(0, 48).map((n) => ratio(n, 8));
  const values = eighths.flatMap((x) => pieces(times(slopeAtZero, integral(x)), 52));
  const slopes = eighths.flatMap((x) => pieces(times(slopeAtZero, exp(-times(x, x))), 52));
  return `
${parts("LN_ROOT_TWO_PI", ln(2n * pi) / 2n, 52)}

// erf(n / 8) for n from 0 to 48, as high and low parts.
${table("ERF_VALUES", values)}

// Its derivative at the same points.
${table("ERF_SLOPES", slopes)}
`;
}
