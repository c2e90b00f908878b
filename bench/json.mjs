// Times json.parse against JSON.parse on generated 10 MB documents. Both run in this process, and take turns.
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { below, median, several, WORDS } from "./support/samples.mjs";

const DOCUMENT_SIZE = 10_000_000;
const TURNS = 3;
const PARSES_PER_TURN = 5;
const TARGET = 2;

// Each parse is timed with the freeing of its result, which JSON.parse leaves to the collector.
const PROGRAM = `
import std.(bench, io, json)

func count_items(string text) returns int {
    return json.parse(text).value().as_list().value().size()
}

auto text = io.read_stdin().value()
for _ in range(0, ${PARSES_PER_TURN}) {
    auto start = bench.now_nanos()
    auto count = count_items(text)
    print((bench.now_nanos() - start).to_string() + " " + count.to_string())
}`;

const phrase = (count) => several(count, () => WORDS[below(WORDS.length)]).join(" ");
const coordinate = () => (below(2147483647) / 2147483647) * 360 - 180;

const SHAPES = {
  records: () => ({
    id: below(1e9),
    name: phrase(2),
    active: below(2) === 0,
    balance: below(1e6) / 100,
    manager: null,
    tags: several(below(5), () => phrase(1)),
    address: { street: phrase(3), zip: below(1e5), position: [coordinate(), coordinate()] },
    note: `${phrase(below(12))}\n"${phrase(1)}"`,
  }),
  numbers: () => [coordinate(), coordinate(), below(10_000)],
  strings: () => phrase(1 + below(40)),
};

function generate(makeItem) {
  const items = [];
  for (let size = 0; size < DOCUMENT_SIZE; size += Buffer.byteLength(items.at(-1)) + 1) {
    items.push(JSON.stringify(makeItem()));
  }
  // Through bytes, as from a file, so that JSON.parse gets a flat string.
  return { text: Buffer.from(`[${items.join(",")}]`).toString(), count: items.length };
}

function timeNode({ text }) {
  return several(PARSES_PER_TURN, () => {
    const start = performance.now();
    JSON.parse(text);
    return performance.now() - start;
  });
}

async function timeMux(wasm, { text, count }) {
  const { status, stdout, stderr } = await run(wasm, { stdin: text });
  if (status !== 0) throw new Error(stderr);
  const lines = stdout.trim().split("\n");
  if (!lines.every((line) => line.endsWith(` ${count}`))) throw new Error(`expected ${count} items:\n${stdout}`);
  return lines.map((line) => Number.parseInt(line, 10) / 1e6);
}

const { wasm, diagnostics } = await compile(PROGRAM);
if (!wasm) throw new Error(diagnostics.map(({ message }) => message).join("\n"));

for (const [name, makeItem] of Object.entries(SHAPES)) {
  const document = generate(makeItem);
  const [node, mux] = [[], []];
  for (let turn = 0; turn < TURNS; turn++) {
    node.push(...timeNode(document));
    mux.push(...(await timeMux(wasm, document)));
  }
  const ratio = median(mux) / median(node);
  const times = `Mux ${median(mux).toFixed(1)} ms, JSON.parse ${median(node).toFixed(1)} ms`;
  console.log(`${name}: ${times}, ratio ${ratio.toFixed(2)}${ratio > TARGET ? ` (over the target of ${TARGET})` : ""}`);
  if (ratio > TARGET) process.exitCode = 1;
}
