// Times std.encoding against Buffer, and Reader.read_line against node:readline. Both sides run in this process, and
// take turns. A ratio is Mux's median time over Node's.
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { below, median, several, WORDS } from "./support/samples.mjs";

const DATA_SIZE = 1 << 20;
const LINES = 500_000;
const TURNS = 3;
const CODINGS_PER_TURN = 40;
const READINGS_PER_TURN = 3;

// Each line of output is a task, its nanoseconds, and a size that shows that the work was done.
const PROGRAM = `
import std.(bench, encoding, env, fs, io)

func time(string task, int rounds, func() returns int work) returns void {
    for _ in range(0, rounds) {
        auto start = bench.now_nanos()
        auto size = work()
        print(task + "," + (bench.now_nanos() - start).to_string() + "," + size.to_string())
    }
}

func count_characters(string path) returns int {
    auto reader = Reader.from_file(path).value()
    auto count = 0
    while true {
        match reader.read_line().value() {
            some(line) { count += line.length() }
            none { return count }
        }
    }
}

auto data = fs.read_bytes(env.args()[0]).value()
auto base64 = encoding.base64_encode(data)
auto hex = encoding.hex_encode(data)
time("base64 encode", ${CODINGS_PER_TURN}, func() returns int { return encoding.base64_encode(data).length() })
time("base64 decode", ${CODINGS_PER_TURN}, func() returns int { return encoding.base64_decode(base64).value().size() })
time("hex encode", ${CODINGS_PER_TURN}, func() returns int { return encoding.hex_encode(data).length() })
time("hex decode", ${CODINGS_PER_TURN}, func() returns int { return encoding.hex_decode(hex).value().size() })
time("read lines", ${READINGS_PER_TURN}, func() returns int { return count_characters(env.args()[1]) })`;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mux-streams-"));
process.on("exit", () => fs.rmSync(folder, { recursive: true }));
const [dataFile, textFile] = ["data.bin", "lines.txt"].map((name) => path.join(folder, name));
const data = Buffer.from(several(DATA_SIZE, () => below(256)));
const [base64, hex] = [data.toString("base64"), data.toString("hex")];
fs.writeFileSync(dataFile, data);
fs.writeFileSync(
  textFile,
  several(LINES, () => `${several(below(16), () => WORDS[below(WORDS.length)]).join(" ")}\n`).join(""),
);

/** By events, which is readline's fastest way. */
async function countCharacters() {
  let count = 0;
  const lines = readline.createInterface({ input: fs.createReadStream(textFile), crlfDelay: Number.POSITIVE_INFINITY });
  lines.on("line", (line) => {
    count += line.length;
  });
  await once(lines, "close");
  return count;
}

const coding = (work) => ({ rounds: CODINGS_PER_TURN, target: 2, work, node: [], mux: [] });
const TASKS = {
  "base64 encode": coding(() => data.toString("base64").length),
  "base64 decode": coding(() => Buffer.from(base64, "base64").length),
  "hex encode": coding(() => data.toString("hex").length),
  "hex decode": coding(() => Buffer.from(hex, "hex").length),
  "read lines": { rounds: READINGS_PER_TURN, target: 1, work: countCharacters, node: [], mux: [] },
};

const { wasm, diagnostics } = await compile(PROGRAM);
if (!wasm) throw new Error(diagnostics.map(({ message }) => message).join("\n"));

for (let turn = 0; turn < TURNS; turn++) {
  for (const task of Object.values(TASKS)) {
    for (let round = 0; round < task.rounds; round++) {
      const start = performance.now();
      task.size = await task.work();
      task.node.push(performance.now() - start);
    }
  }
  const { status, stdout, stderr } = await run(wasm, { args: [dataFile, textFile], grants: { dirs: [folder] } });
  if (status !== 0) throw new Error(stderr);
  for (const [name, nanoseconds, size] of stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","))) {
    if (Number(size) !== TASKS[name].size) throw new Error(`${name}: expected ${TASKS[name].size}, but got ${size}`);
    TASKS[name].mux.push(nanoseconds / 1e6);
  }
}

for (const [name, { mux, node, target }] of Object.entries(TASKS)) {
  const ratio = median(mux) / median(node);
  const times = `Mux ${median(mux).toFixed(2)} ms, Node ${median(node).toFixed(2)} ms`;
  console.log(`${name}: ${times}, ratio ${ratio.toFixed(2)}${ratio > target ? ` (over the target of ${target})` : ""}`);
}
