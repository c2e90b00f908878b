// Times std.regex against V8's regular expressions on generated text. Both run in this process, and take turns.
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { below, several } from "./support/samples.mjs";

const TEXT_SIZE = 2_000_000;
const TURNS = 2;
const SEARCHES_PER_TURN = 4;
const TARGET = 3;

// A search is timed with the freeing of its result, which V8 leaves to the collector.
const PROGRAM = `
import std.(bench, env, io, regex)

func search(string task, Regex pattern, string text, list<string> lines) returns int {
    return match task {
        "find" { pattern.find_all(text).value().size() }
        "replace" { pattern.replace(text, "$2 $1").value().length() }
        _ { lines.filter(func(string line) returns bool { return pattern.is_match(line).value() }).size() }
    }
}

auto text = io.read_stdin().value()
auto lines = text.split("\\n")
auto words = env.args()
auto pattern = Regex.from_pattern_with_flags(words[1], words[2]).value()
for _ in range(0, ${SEARCHES_PER_TURN}) {
    auto start = bench.now_nanos()
    auto count = search(words[0], pattern, text, lines)
    print((bench.now_nanos() - start).to_string() + " " + count.to_string())
}`;

const IN_V8 = {
  find: (pattern, text) => text.match(pattern)?.length ?? 0,
  replace: (pattern, text) => text.replace(pattern, "$2 $1").length,
  lines: (pattern, _, lines) => lines.filter((line) => pattern.test(line)).length,
};

const pick = (choices) => choices[below(choices.length)];
const LETTERS = "eeeeeetttttaaaaooooiiiinnnnsssshhhrrrddllcumwfgypbvk";
const WORDS = several(5000, () => several(2 + below(4) + below(5), () => pick(LETTERS)).join(""));
const RARITIES = [
  () => pick(["Harbour", "Juniper", "Kestrel", "Lantern", "Meadow"]),
  () => `${pick(WORDS)}.${pick(WORDS)}@${pick(WORDS)}.example`,
  () => `https://${pick(WORDS)}.example/${pick(WORDS)}?id=${below(1000)}`,
  () => several(4, () => below(256)).join("."),
  () => `20${10 + below(30)}-${10 + below(3)}-${10 + below(19)}`,
  () => `"${pick(WORDS)} ${pick(WORDS)}"`,
  () => `${pick(WORDS)}ing`,
];

function prose() {
  const line = () => several(6 + below(12), () => (below(25) ? pick(WORDS) : pick(RARITIES)())).join(" ");
  // Through bytes, as from a file, so that V8 gets a flat string.
  return Buffer.from(several(TEXT_SIZE / 80, line).join("\n")).toString();
}

const ORDINARY = [
  ["a word", "find", "Kestrel"],
  ["a word in any case", "find", "kestrel", "i"],
  ["one of five words", "find", "Harbour|Juniper|Kestrel|Lantern|Meadow"],
  ["every word", "find", "\\w+"],
  ["long words", "find", "\\b\\w{10,}\\b"],
  ["words by their ending", "find", "[a-z]+ing\\b"],
  ["mail addresses", "find", "[\\w.+-]+@[\\w.-]+\\.[\\w.-]+"],
  ["URLs", "find", "\\w+://[^/\\s?#]+[^\\s?#]+(?:\\?[^\\s#]*)?"],
  ["IP addresses", "find", "(?:(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)\\.){3}(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)"],
  ["quoted text", "find", '"[^"]*"'],
  ["whole lines", "find", "^.*Lantern.*$", "m"],
  ["dates, with groups", "replace", "(\\d{4})-(\\d\\d)-\\d\\d"],
  ["pairs of words, with groups", "replace", "(\\w+) (\\w+)"],
  ["line by line", "lines", "[A-Z][a-z]+ \\w+ing"],
  ["line by line, anchored", "lines", "^\\w+ \\w+ \\d"],
];

/** V8 is given the first size. Mux is given the others too, to show that its time grows as the text does. */
const BACKTRACKING = [
  ["(a+)+b", (size) => "a".repeat(size), 24],
  ["^(\\w+\\s?)*$", (size) => `${"a".repeat(size)}!`, 24],
  ["(x+x+)+y", (size) => `y${"x".repeat(size)}`, 24],
  [".*.*=.*;", (size) => `;x=${"x".repeat(size)}`, 500],
  [".*x|.", (size) => "a".repeat(size), 10_000],
  ["\\s+$", (size) => `${" ".repeat(size)}x`, 10_000],
];
const LONG_SIZES = [250_000, 1_000_000];

function timeV8(task, source, flags, text, searches) {
  const pattern = new RegExp(source, task === "lines" ? flags : `${flags}g`);
  const lines = text.split("\n");
  return several(searches, () => {
    const start = performance.now();
    const count = IN_V8[task](pattern, text, lines);
    return { count, time: performance.now() - start };
  });
}

async function timeMux(task, source, flags, text) {
  const { status, stdout, stderr } = await run(wasm, { stdin: text, args: [task, source, flags] });
  if (status !== 0) throw new Error(stderr);
  const rows = stdout.trim().split("\n");
  return rows.map((row) => row.split(" ").map(Number)).map(([nanos, count]) => ({ count, time: nanos / 1e6 }));
}

/** The least time of each, since the first searches also compile code and build states. */
function fastest(name, ...sides) {
  if (new Set(sides.flat().map(({ count }) => count)).size > 1) throw new Error(`the results differ for ${name}`);
  return sides.map((side) => Math.min(...side.map(({ time }) => time)));
}

const { wasm, diagnostics } = await compile(PROGRAM);
if (!wasm) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
const shown = (time) => `${time.toPrecision(3)} ms`;

const text = prose();
for (const [name, task, source, flags = ""] of ORDINARY) {
  const [v8Runs, muxRuns] = [[], []];
  for (let turn = 0; turn < TURNS; turn++) {
    v8Runs.push(...timeV8(task, source, flags, text, SEARCHES_PER_TURN));
    muxRuns.push(...(await timeMux(task, source, flags, text)));
  }
  const [v8, mux] = fastest(name, v8Runs, muxRuns);
  const verdict = mux / v8 > TARGET ? ` (over the target of ${TARGET})` : "";
  console.log(`${name}: Mux ${shown(mux)}, V8 ${shown(v8)}, ratio ${(mux / v8).toFixed(2)}${verdict}`);
  if (verdict) process.exitCode = 1;
}

for (const [source, make, size] of BACKTRACKING) {
  const inMux = (length) => timeMux("find", source, "", make(length));
  const [v8, mux] = fastest(source, timeV8("find", source, "", make(size), 2), await inMux(size));
  const [long, longer] = [await inMux(LONG_SIZES[0]), await inMux(LONG_SIZES[1])].flatMap((runs) =>
    fastest(source, runs),
  );
  const growth = `${LONG_SIZES[0]} take Mux ${shown(long)}, and four times as many ${(longer / long).toFixed(1)} times that`;
  console.log(`${source} on ${size} characters: Mux ${shown(mux)}, V8 ${shown(v8)}; ${growth}`);
}
