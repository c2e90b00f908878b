// Powers of ten for reading and printing floats, in the compressed form that core/numeric/powers.mux expands.
import assert from "node:assert";
import { constant, span, table } from "./format.mjs";

const LEAST = -351;
const GREATEST = 324;
// 5^26 is the last power of five to leave room in a signed word.
const STRIDE = 27;

const bitLength = (value) => BigInt(value.toString(2).length);
const leading128 = (value) => (value << 128n) >> bitLength(value);

function significand(exponent) {
  const power = 5n ** BigInt(Math.abs(exponent));
  return leading128(exponent >= 0 ? power : (1n << 2000n) / power);
}

export function decimalTables() {
  const anchors = [];
  const corrections = [];
  for (const index of span(0, GREATEST - LEAST)) {
    const exact = significand(LEAST + index);
    if (index % STRIDE === 0) anchors.push(exact);
    const shortfall = exact - leading128(anchors.at(-1) * 5n ** BigInt(index % STRIDE));
    assert(shortfall >= 0n && shortfall < 4n, "a correction must fit in two bits");
    assert(BigInt.asUintN(64, exact) >= shortfall, "a correction must not carry into the high word");
    assert(BigInt.asUintN(64, exact + 1n) !== 0n, "rounding up must not carry into the high word");
    corrections[index >> 5] = (corrections[index >> 5] ?? 0n) | (shortfall << BigInt(2 * (index & 31)));
  }
  const words = anchors.flatMap((anchor) => [anchor >> 64n, anchor]);
  const fives = span(0, STRIDE - 1).map((n) => 5n ** BigInt(n));
  const tens = span(0, 22).map((n) => Number(10n ** BigInt(n)));
  return `// The powers of ten that a float holds exactly.
${table("EXACT_POWERS", tens)}

${constant("LEAST_POWER", BigInt(LEAST))}
${constant("ANCHOR_STRIDE", BigInt(STRIDE))}

// The leading 128 bits of 10^(LEAST_POWER + n * ANCHOR_STRIDE), high word first.
${table("ANCHORS", words)}

${table("POWERS_OF_FIVE", fives)}

// Two bits for each power from LEAST_POWER to ${GREATEST}: what its anchor times a power of five falls short by.
${table("CORRECTIONS", corrections)}
`;
}
