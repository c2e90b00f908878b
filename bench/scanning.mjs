// Shows what one accent in its input costs a scanner that reads `text[i]`, and takes `text[a:b]` for its tokens.
import { execFileSync } from "node:child_process";
import { parseArgs } from "node:util";
import { build, muxc } from "./service/support.mjs";

const { values: flags } = parseArgs({ options: { runs: { type: "string", default: "300" } } });
const TARGET = 1.5;
/** A loop that does nothing but index shows the worst ratio, and has no target. */
const isScanner = (name) => name.startsWith("tokens");

const wasm = build("bench/scanning/scanners.mux", "scanners");
const output = execFileSync(process.execPath, [muxc, "run", wasm, flags.runs], { encoding: "utf8" });
const milliseconds = (nanoseconds) => `${(nanoseconds / 1e6).toFixed(2)} ms`;

console.log(`Node ${process.versions.node}. The target for tokens is ${TARGET}×.\n`);
console.log("| Scanner | ASCII | With one accent | Ratio |\n| --- | ---: | ---: | ---: |");
for (const line of output.trim().split("\n")) {
  const { name, times, sums } = JSON.parse(line);
  if (sums[0] !== sums[1]) throw new Error(`${name}: the checksums differ: ${sums}`);
  const ratio = times[1] / times[0];
  console.log(`| ${[name, ...times.map(milliseconds), `${ratio.toFixed(2)}×`].join(" | ")} |`);
  if (isScanner(name) && ratio > TARGET) process.exitCode = 1;
}
