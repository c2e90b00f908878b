// The whole compiler fits a small stack while its code is cold, as in a browser's worker.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { deepPrograms } from "../support/deep-programs.ts";
import { outcomeOf, startProcess } from "../support/muxc.ts";
import { projectRoot } from "../support/scratch.ts";

// Cold code is slow, so the everyday run takes the forms that need the most stack, and `test:passes` takes them all.
const EVERYDAY = ["nested matches", "nested classes", "nested ifs with operators"];
const chosen = Object.entries(deepPrograms).filter(
  ([name]) => import.meta.env.MODE === "passes" || EVERYDAY.includes(name),
);

const COMPILE_ALL = `
  import fs from "node:fs";
  import { compile } from ${JSON.stringify(pathToFileURL(path.join(projectRoot, "dist/index.js")))};
  const results = {};
  for (const [name, source] of JSON.parse(fs.readFileSync(0, "utf8"))) {
    const { wasm, diagnostics } = await compile(source);
    results[name] = wasm ? Buffer.from(wasm).toString("base64") : diagnostics;
  }
  console.log(JSON.stringify(results));`;

test("programs at the limits compile through the API on half of Node's stack, and run", async () => {
  // Optimised code has smaller frames, so it is kept out.
  const flags = ["--stack-size=492", "--max-optimized-bytecode-size=0", "--input-type=module"];
  const child = startProcess(process.execPath, [...flags, "--eval", COMPILE_ALL]);
  child.stdin.end(JSON.stringify(chosen));
  const { stdout, stderr } = await outcomeOf(child);
  expect(stderr).toBe("");
  const printed = {};
  for (const [name, result] of Object.entries(JSON.parse(stdout))) {
    printed[name] = Array.isArray(result) ? result : (await run(Buffer.from(result, "base64"))).stdout;
  }
  expect(printed).toEqual(Object.fromEntries(chosen.map(([name]) => [name, "7\n"])));
});
