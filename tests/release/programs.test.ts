import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { inFolder, scratchFolder } from "../support/scratch.ts";
import { stored, storedJson } from "./support.ts";

const OUTCOMES = storedJson("programs/outcomes.json");
const NAMES = Object.keys(OUTCOMES);

function runBesideDatabase(wasm: Uint8Array) {
  const folder = scratchFolder({ "notes.db": stored("databases/notes.db") });
  const grants = { dirs: [folder], net: true, env: { WHO: "Ada" } };
  return inFolder(folder, () => run(wasm, { args: ["x"], stdin: "to be or not to bé\n", grants, timeoutMs: 60_000 }));
}

test.each(NAMES)("%s.mux compiles without a warning, and does what it did", async (name) => {
  const fileName = `${name}.mux`;
  const { wasm, diagnostics } = await compile(stored(`programs/${fileName}`), { fileName, optimize: "none" });
  expect(diagnostics).toEqual([]);
  expect(await runBesideDatabase(wasm)).toEqual(OUTCOMES[name]);
});

// `forms` imports nothing that the others do not, so its large module is not kept.
test.each(NAMES.filter((name) => name !== "forms"))("%s.wasm does what it did", async (name) => {
  expect(await runBesideDatabase(stored(`programs/${name}.wasm`))).toEqual(OUTCOMES[name]);
});

test("format-1.wasm still connects, and panics", async () => {
  expect(await run(stored("programs/format-1.wasm"), { stdin: "hello\n", grants: { net: true } })).toEqual({
    status: 1,
    stdout: "Ok(hello)\n",
    stderr: "panic: the end\n--> format-1.mux:13:1\n",
  });
});
