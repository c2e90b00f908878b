// Unicode case mappings, read from the Node that runs this script.
import assert from "node:assert";
import { codesOf } from "./code-points.mjs";
import { packNumber, span, table } from "./format.mjs";

/** Splits a mapping into runs of evenly spaced code points that move by one distance, and one-to-many expansions. */
function mapping(characters, convert) {
  const runs = [];
  const expansions = [];
  for (const [code, char] of characters.entries()) {
    const converted = convert(char);
    if (code < 0x80 || converted === char) continue;
    const codes = codesOf(converted);
    if (codes.length > 1) {
      assert(codes.length <= 3 && Math.max(code, ...codes) <= 0xffff, "an expansion must fit in four 16-bit fields");
      expansions.push(codes.reduce((word, part, at) => word | (BigInt(part) << BigInt(16 * at)), BigInt(code) << 48n));
      continue;
    }
    const distance = codes[0] - code;
    const run = runs.at(-1);
    const gap = run?.distance === distance ? code - run.last : 0;
    if ((gap === 1 || gap === 2) && (run.first === run.last || gap === run.gap))
      Object.assign(run, { last: code, gap });
    else runs.push({ first: code, last: code, gap: 1, distance });
  }
  return { runs: runs.map(packRun), expansions };
}

function packRun({ first, last, gap, distance }) {
  assert(last - first < 0x800, "a run's extent must fit in 11 bits");
  const low = BigInt.asUintN(32, BigInt(distance * 0x1000 + (last - first) * 2 + (gap - 1)));
  return (BigInt(first) << 32n) | low;
}

function kindOf(char) {
  if (/\p{Case_Ignorable}/u.test(char)) return 1;
  return /\p{Cased}/u.test(char) ? 2 : 0;
}

function encodeKinds(characters) {
  const kinds = characters.map(kindOf);
  let text = "";
  let start = 0;
  for (const [code, kind] of kinds.entries()) {
    if (kinds[code + 1] === kind) continue;
    text += packNumber((code + 1 - start) * 3 + kind);
    start = code + 1;
  }
  return text;
}

export function caseTables() {
  const characters = span(0, 0x10ffff).map((code) => String.fromCodePoint(code));
  const upper = mapping(characters, (char) => char.toUpperCase());
  const lower = mapping(characters, (char) => char.toLowerCase());
  return `// Unicode ${process.versions.unicode}, without ASCII.

// Runs of code points that move by one distance, in order. From the top: the first code point (32 bits), the signed
// distance (20), the last code point less the first (11), and whether only every other one moves (1).
${table("UPPER_RUNS", upper.runs)}

${table("LOWER_RUNS", lower.runs)}

// Characters that become several, in order: the code point in the top 16 bits, and its replacements from the bottom.
${table("UPPER_EXPANSIONS", upper.expansions)}

${table("LOWER_EXPANSIONS", lower.expansions)}

// All code points, as runs written \`length * 3 + kind\`: 0 for uncased, 1 for case-ignorable, 2 for cased. A number is
// in base 32, its last digit counted from '0' and the others from ']'.
const string CASE_KINDS = "${encodeKinds(characters)}"
`;
}
