import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { muxcPath, outcomeOf, startProcess } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

// V8 derives this tag from its flags, so it shows any change of them.
const WATCH = `
const { cachedDataVersionTag } = require("node:v8");
const { isMainThread } = require("node:worker_threads");
const before = cachedDataVersionTag();
if (isMainThread) process.on("exit", () => console.log(cachedDataVersionTag() === before ? "untouched" : "changed"));`;
const posingAs = (node: string, v8: string) =>
  `Object.defineProperty(process, "versions", { value: { ...process.versions, node: "${node}", v8: "${v8}" } });`;

const cwd = scratchFolder({
  "main.mux": 'print("hi")',
  "watch.cjs": WATCH,
  "tested.cjs": posingAs("26.0.0", "14.6.1"),
  "newer.cjs": posingAs("99.0.0", "30.1.1"),
  "api.mjs": `
    const { compile } = await import(new URL("index.js", process.argv[2]));
    const { run } = await import(new URL("runtime.js", process.argv[2]));
    process.stdout.write((await run((await compile('print("hi")')).wasm)).stdout);`,
});
const command = [muxcPath, "run", "main.mux"];

test.each([
  ["the command sets V8's flags on a tested Node", ["-r", "./tested.cjs", ...command], "changed"],
  ["and none on a newer one", ["-r", "./newer.cjs", ...command], "untouched"],
  ["or if the user has chosen some", ["--wasm-tiering-budget=99999", "-r", "./tested.cjs", ...command], "untouched"],
  ["the API sets none", ["api.mjs", pathToFileURL(muxcPath).href], "untouched"],
])("%s", async (_, words, flags) => {
  const child = startProcess(process.execPath, ["-r", "./watch.cjs", ...words], { cwd });
  expect(await outcomeOf(child)).toEqual({ status: 0, stdout: `hi\n${flags}\n`, stderr: "" });
});
