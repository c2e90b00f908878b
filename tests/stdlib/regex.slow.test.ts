import fs from "node:fs";
import { expect, test } from "vitest";
import { runMux } from "../support/mux.ts";
import { ask, type Case, Dice, times } from "./support.ts";

/** Answers with every match, as its position and groups, and then whether there is one, and one of the whole text. */
const PROGRAM = `
import std.regex

func search(string flags, string pattern, list<string> texts) returns result<string, RegexError> {
    auto compiled = use Regex.from_pattern_with_flags(pattern, flags)
    auto report = ""
    for text in texts {
        for found in use compiled.find_all(text) {
            report += (use found.start()).to_string() + (use found.captures()).to_string()
        }
        report += " " + (use compiled.is_match(text)).to_string() + " " + (use compiled.full_match(text)).to_string() + ";"
    }
    return ok(report)
}

func answer(string question) returns string {
    auto words = question.split("\\u{1}")
    auto outcome = search(words[0], words[1], words[2:])
    return if outcome.is_ok() { outcome.value() } else { outcome.error().message() }
}`;

/** Of the letters in the texts. V8 takes long to compile the whole class. */
const WORD = "[\\w\u212aé٣Ж]";
const IN_JAVASCRIPT: Record<string, string> = {
  "\\w": WORD,
  "\\W": `[^${WORD.slice(1)}`,
  "\\d": "[\\d٣]",
  "\\b": `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`,
  "\\B": `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`,
};

function searchInNode(flags: string, pattern: string, texts: string[]): Case {
  const source = pattern.replace(/\\[wWdbB]/g, (name) => IN_JAVASCRIPT[name]);
  const [anywhere, whole] = [new RegExp(source, `gu${flags}`), new RegExp(`(?:${source})(?![^])`, `yu${flags}`)];
  const reports = texts.map((text) => {
    let [report, position, lastStart, lastEnd] = ["", 0, 0, -1];
    for (const found of text.matchAll(anywhere)) {
      // JavaScript has empty matches that touch the one before, and V8 some within a surrogate pair.
      if (found[0] === "" && (found.index === lastEnd || /[\udc00-\udfff]/.test(text[found.index] ?? ""))) continue;
      const groups = [...found].map((group) => (group === undefined ? "None" : `Some(${group})`));
      position += [...text.slice(lastStart, found.index)].length;
      lastStart = found.index;
      report += `${position}[${groups.join(", ")}]`;
      lastEnd = found.index + found[0].length;
    }
    whole.lastIndex = 0;
    return `${report} ${report !== ""} ${whole.test(text)};`;
  });
  return [[flags, pattern, ...texts].join("\x01"), reports.join("")];
}

const LETTERS = [..."aaabbc @1\nKé٣Ж😀"];
const ATOMS = [..."aabbc@k1ÉЖ😀.", "ab", "[ab]", "[^a]", "[a-c1]", "[^\\n ]", "\\s", "\\p{Lu}", "\\p{sc=Cyrillic}"];
const COUNTS = ["*", "+", "?", "{2}", "{1,3}", "{2,}", "*?", "+?", "??", "{0,2}?"];

/** JavaScript treats empty passes and the groups of earlier passes in its own way, so what is repeated has neither. */
function pattern(dice: Dice, depth: number, isRepeated: boolean): string {
  const atom = () => dice.pick([...ATOMS, "\\w", "\\W", "\\d"]);
  const item = () => {
    const kind = dice.below(depth > 0 ? 10 : 6);
    if (kind < 3) return atom();
    if (kind < 5) return atom() + dice.pick(COUNTS);
    if (kind < 6) return dice.pick(dice.below(3) ? ["^", "$"] : ["\\b", "\\B"]);
    if (kind < 8) return `(${isRepeated ? "?:" : ""}${pattern(dice, depth - 1, isRepeated)})`;
    return `(${isRepeated ? "?:" : ""}${atom()}(?:${pattern(dice, depth - 1, true)}))${dice.pick(COUNTS)}`;
  };
  return times(dice.pick([1, 1, 2, 3]), () => times(dice.pick([0, 1, 1, 2, 2, 3, 4]), item).join("")).join("|");
}

function generated(dice: Dice) {
  return times(800, () => {
    const source = pattern(dice, 2, false);
    const isSafeForV8 = !/\)[*+{]/.test(source) && source.split(/[*+,]/).length < 4;
    const texts = times(6, (index) => dice.text(LETTERS, index === 0 && isSafeForV8 ? 300 : 12));
    return searchInNode(dice.pick(["", "", "i", "m", "s"]), source, texts);
  });
}

/** Matches too long for the backtracker, more states than the cache holds, starts that keep failing, and scans that overrun. */
function large(dice: Dice) {
  const noise = (letters: string, length: number) => times(length, () => dice.pick([...letters])).join("");
  const words = times(300, () => noise("abcdefgh", 3 + dice.below(4)));
  return [
    searchInNode("", "([ab]*?)(c+)([^d]*)(d|e)?", [`${noise("ab", 60_000)}cc${noise("abé", 60_000)}d`]),
    searchInNode("", "a[ab]{17}(c)", [`${noise("ab", 150_000)}a${"b".repeat(17)}c`]),
    searchInNode("", "([a-z]+)@([a-z]+)\\.x\\b", [noise("abcx x@.", 30_000)]),
    ...["aKb", "abc"].map((word) => searchInNode("", word, [noise(`${"abc".repeat(60)}K`, 40_000), word])),
    ...times(60, () => searchInNode("", `[^#]*#|${pattern(dice, 0, false)}`, [noise(LETTERS.join(""), 150)])),
    searchInNode("i", words.join("|"), [noise("abcdefghAB ", 20_000)]),
  ];
}

function properties() {
  const text = times(0x11000 / 7, (index) => String.fromCodePoint((0x20 + index * 7 * 2) % 0x20000)).join("");
  const plain = text.replace(/[\p{Cs}\ue000\x85]/gu, "");
  const names = [
    "L",
    "Lowercase_Letter",
    "gc=Nd",
    "P",
    "sc=Greek",
    "Script=Han",
    "scx=Deva",
    "Alphabetic",
    "Math",
    "Emoji",
  ];
  return names.map((name) => searchInNode("", `\\p{${name}}+`, [plain]));
}

const VALID = [
  "(?P<year>\\d{4})-(?<m>[0-9]{1,2}?)",
  "(?ix: a | [[:^alpha:]&&[^\\x41-\\u{5A}]--é] # c\n)+\\b{end}\\z",
  "\\p{Greek}|\\PL*",
];

function damaged(dice: Dice) {
  const pieces = [..."()[]{}|\\*+?^$-&~:<>,.=!#ipPxuUb09é ", "(?", "[:", "{9999}"];
  return times(1500, () => {
    const text = dice.pick(VALID);
    const at = dice.below(text.length + 1);
    return `\x01${text.slice(0, at)}${dice.text(pieces, 3)}${text.slice(at + dice.below(dice.pick([3, 40])))}\x012031-7 aé`;
  });
}

test("regular expressions find what V8's find, and a damaged one is compiled or refused", async () => {
  const dice = new Dice(3);
  const cases = [...generated(dice), ...large(dice), ...properties()];
  const answers = await ask(PROGRAM, [...cases.map(([question]) => question), ...damaged(dice)]);
  const wrong = cases
    .map(([question, expected], index) => ({ question, expected, answer: answers[index] }))
    .filter(({ expected, answer }) => answer !== expected)
    .sort((a, b) => a.question.length - b.question.length);
  expect(wrong.slice(0, 3), `${wrong.length} of ${cases.length} are wrong`).toEqual([]);
  for (const answer of answers.slice(cases.length)) expect(answer).toMatch(/(true|false);$|^invalid regex: /);
});

test("Rust's own syntax, the errors, templates and limits, with the heap checked", async () => {
  const read = (name: string) => fs.readFileSync(new URL(name, import.meta.url), "utf8");
  const outcome = await runMux(read("regex.mux"), {}, { checkHeap: true });
  expect(outcome).toMatchObject({ status: 0, stderr: "", stdout: read("regex.out") });
});
