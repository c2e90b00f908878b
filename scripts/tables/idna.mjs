// What international domain names need: UTS #46 from the tr46 package, and normalisation from the Node that runs this.
import { createRequire } from "node:module";
import { codesOf, SCALARS, setOf, symmetricDifference } from "./code-points.mjs";
import { packedTable, span } from "./format.mjs";

const require = createRequire(import.meta.url);
const { STATUS_MAPPING: STATUS } = require("tr46/lib/statusMapping.js");
const patterns = require("tr46/lib/regexes.js");
const entries = require("tr46/lib/mappingTable.json").map(([codes, status, text = ""]) => {
  const [first, last = first] = [codes].flat();
  return { first, last, status, text };
});

/** The bracketed classes of one of tr46's patterns. */
const classesOf = (name) => patterns[name].source.match(/\[(?:\\.|[^\]\\])+\]/g);

function validSet() {
  const valid = entries.filter(({ status }) => status === STATUS.valid || status === STATUS.deviation);
  const bounds = valid.flatMap(({ first, last }) => [first, last + 1]);
  return symmetricDifference([], bounds);
}

function mappings() {
  return entries
    .filter(({ status }) => status === STATUS.mapped || status === STATUS.ignored)
    .flatMap(({ first, last, text }) =>
      span(first, last).flatMap((code) => (text ? codesOf(text) : [0]).flatMap((part) => [code, part])),
    );
}

const isHangul = (code) => code >= 0xac00 && code <= 0xd7a3;

/** Rows of a character, and the two that it is composed of. */
function compositions() {
  return SCALARS.flatMap((code) => {
    const char = String.fromCodePoint(code);
    const parts = [...char.normalize("NFD")];
    if (parts.length < 2 || isHangul(code)) return [];
    // The last part may itself be composed, or have been moved by canonical ordering. Excluded ones are all mapped.
    const splits = span(1, parts.length - 1).flatMap((at) => [
      [parts.toSpliced(-at, 1), [parts.at(-at)]],
      [parts.slice(0, at), parts.slice(at)],
    ]);
    const pair = splits
      .map((halves) => halves.map((half) => half.join("").normalize("NFC")).join(""))
      .find((text) => codesOf(text).length === 2 && text.normalize("NFC") === char);
    return pair ? [code, ...codesOf(pair)] : [];
  });
}

/** Rows of a combining mark and the rank of its class, which shows in how normalisation orders it. */
function combiningRanks() {
  const swaps = (a, b) => (a + b).normalize("NFD") !== a + b;
  const marks = SCALARS.map((code) => String.fromCodePoint(code)).filter(
    (char) => /\p{M}/u.test(char) && char.normalize("NFD") === char && (swaps("\u0345", char) || swaps(char, "\u0334")),
  );
  const ordered = marks.toSorted((a, b) => swaps(a, b) - swaps(b, a));
  const classes = ordered.filter((mark, at) => at === 0 || swaps(mark, ordered[at - 1]));
  return marks.flatMap((mark) => [mark.codePointAt(0), 1 + classes.findIndex((other) => !swaps(mark, other))]);
}

export function idnaTables() {
  const valid = validSet();
  const [joinsLeft, transparent, , joinsRight] = classesOf("validZWNJ");
  const [, nonSpacing] = classesOf("bidiS3");
  // Only valid code points are ever looked up, so a set may run across the others.
  const set = (name, characterClass) => packedTable(name, bridged(setOf(characterClass)));
  const hasValid = (from, to) => valid.some((start, at) => at % 2 === 0 && start < to && valid[at + 1] > from);
  const bridged = (bounds) =>
    span(1, bounds.length - 1)
      .filter((at) => at % 2 === 0 && !hasValid(bounds[at - 1], bounds[at]))
      .reduce((rest, at) => symmetricDifference(rest, [bounds[at - 1], bounds[at]]), bounds);
  return `// Unicode ${process.versions.unicode}.

${packedTable("VALID", valid)}

// Rows of a code point and one of those that replace it, or 0 if it is dropped.
${packedTable("MAPPINGS", mappings(), 2)}

// Rows of a code point and the two that it is composed of, without Hangul.
${packedTable("COMPOSITIONS", compositions(), 3)}

// Rows of a combining mark and the rank of its canonical class, from 1.
${packedTable("COMBINING_RANKS", combiningRanks(), 2)}

// The rest are sets, which hold for valid code points only.
${[
  set("MARKS", "\\p{M}"),
  set("VIRAMAS", classesOf("combiningClassVirama")[0]),
  set("JOINS_LEFT", joinsLeft),
  set("JOINS_RIGHT", joinsRight),
  set("TRANSPARENT", transparent),
  set("LEFT_TO_RIGHT", classesOf("bidiS1LTR")[0]),
  set("RIGHT_TO_LEFT", classesOf("bidiS1RTL")[0]),
  set("EUROPEAN_NUMBERS", classesOf("bidiS4EN")[0]),
  set("ARABIC_NUMBERS", classesOf("bidiS4AN")[0]),
  set("NON_SPACING", nonSpacing),
].join("\n\n")}
`;
}
