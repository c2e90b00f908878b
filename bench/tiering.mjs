// Shows that a long loop reaches V8's optimising compiler wherever it stands, through the command, the API and a
// library. Each is timed against the same module in a Node that was started with only that compiler.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { parseArgs } from "node:util";
import { build, inProject, muxc } from "./service/support.mjs";

const { values: flags } = parseArgs({
  options: { runs: { type: "string", default: "5" }, passes: { type: "string", default: "300000000" } },
});
const TARGET = 1.25;
const OPTIMISED = ["--no-liftoff"];
const BASELINE = ["--liftoff", "--no-wasm-tier-up", "--no-wasm-dynamic-tiering"];

// The baseline compiler keeps such locals in memory, so the tiers are far apart.
const STATE = "auto a = 1\nauto b = 2\nauto c = 3\nauto d = 4\nauto e = 5\nauto f = 6";
const SUM = "a.bit_xor(b).bit_xor(c).bit_xor(d).bit_xor(e).bit_xor(f)";
const loop = (passes) => `for i in range(0, ${passes}) {
  a = a.wrapping_add(i)
  b = b.bit_xor(a)
  c = c.wrapping_add(b)
  d = d.bit_xor(c)
  e = e.wrapping_add(d)
  f = f.bit_xor(e)
}`;
const WORK = `func work(int passes) returns int {\n${STATE}\n${loop("passes")}\nreturn ${SUM}\n}`;
/** Prints its own nanoseconds and a checksum. */
const timed = (statements, checksum) => `auto passes = env.args()[0].to_int().value()
auto start = bench.now_nanos()
${statements}
auto checksum = ${checksum}
print((bench.now_nanos() - start).to_string() + " " + checksum.to_string())`;
const nested = (rounds) => timed(`${STATE}\nfor _ in range(0, ${rounds}) {\n${loop(`passes / (${rounds})`)}\n}`, SUM);

const PROGRAMS = {
  "at the top level": timed(`${STATE}\n${loop("passes")}`, SUM),
  "in `main`": `func main() returns void {\n${timed(`${STATE}\n${loop("passes")}`, SUM)}\n}`,
  "in a function that is called once": `${WORK}\n${timed("", "work(passes)")}`,
  "in a function that is called twice": `${WORK}\n${timed("", "work(passes / 2).bit_xor(work(passes / 2 + 1))")}`,
  "in a loop of 1,000 passes": nested("1000"),
  "in a loop of 5 passes": nested("5"),
  "in a loop of 20 passes, a count known only at run time": nested("env.args().size() * 20"),
  "in a closure": `${WORK}\n${timed("auto all = bench.keep([work])", "all[0](passes)")}`,
  "in a thread": timed(
    `auto sum = 0\nsync.spawn(func() returns void {\n${STATE}\n${loop("passes")}\nsum = ${SUM}\n}).value().join().value()`,
    "sum",
  ),
};

const THROUGH_API = `import fs from "node:fs";
import { run } from "mux-wasm/runtime";
process.stdout.write((await run(fs.readFileSync(process.argv[1]), { args: [process.argv[2]] })).stdout);`;
const THROUGH_BINDINGS = `import { pathToFileURL } from "node:url";
const { work } = await (await import(pathToFileURL(process.argv[1].replace(/wasm$/, "mjs")))).load();
const start = process.hrtime.bigint();
const checksum = work(BigInt(process.argv[2]));
console.log(\`\${process.hrtime.bigint() - start} \${checksum}\`);`;
const evaluate = (script) => ["--input-type=module", "--eval", script];

function buildText(source, ...buildFlags) {
  fs.mkdirSync(inProject("bench/.cache"), { recursive: true });
  fs.writeFileSync(inProject("bench/.cache/tiering.mux"), `${source}\n`);
  return build("bench/.cache/tiering.mux", "tiering", buildFlags);
}

/** Gives each way's median time over that of the first. They take turns, each in a fresh process. */
function ratios(wasm, ways) {
  const checksums = new Set();
  const times = ways.map(() => []);
  for (let run = 0; run < Number(flags.runs); run++) {
    for (const [index, words] of ways.entries()) {
      const output = execFileSync(process.execPath, [...words, wasm, flags.passes], { cwd: inProject("") });
      const [nanoseconds, checksum] = String(output).split(" ");
      times[index].push(Number(nanoseconds));
      checksums.add(checksum);
    }
  }
  if (checksums.size !== 1 || checksums.has(undefined)) throw new Error(`the checksums differ: ${[...checksums]}`);
  const [peer, ...medians] = times.map((each) => each.toSorted((a, b) => a - b)[each.length >> 1]);
  return medians.map((median) => median / peer);
}

function printRow(place, [baseline, api, command]) {
  const cells = [command, api, baseline].map((ratio) => (ratio === undefined ? "" : `${ratio.toFixed(2)}×`));
  console.log(`| ${[place, ...cells].join(" | ")} |`);
  if (api > TARGET || command > TARGET) process.exitCode = 1;
}

const waysOf = (script) => [[...OPTIMISED, ...evaluate(script)], [...BASELINE, ...evaluate(script)], evaluate(script)];

console.log(`Node ${process.versions.node}, against optimised code alone. The target is ${TARGET}×.\n`);
console.log("| A long loop | `muxc run` | API or bindings | Baseline code alone |\n| --- | ---: | ---: | ---: |");
for (const [place, source] of Object.entries(PROGRAMS)) {
  printRow(
    place,
    ratios(buildText(`import std.(bench, env, sync)\n${source}`), [...waysOf(THROUGH_API), [muxc, "run"]]),
  );
}
printRow("in a library's export", ratios(buildText(WORK, "--lib"), waysOf(THROUGH_BINDINGS)));
