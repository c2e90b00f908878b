import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { describe, expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { fixture } from "./support.ts";

const source = fixture("program.mux");
const { wasm } = await compile(source, { optimize: "none" });

const IMPORTS = `
export function twice(n) { if (n < 0) throw new RangeError("negative"); return n * 2n; }
export const say = (text) => console.log(text);
export const mirror = (tree, data, body) => [tree, { data, body: [...body] }];
export const keep = (each) => each(7).then(console.log);
export const later = (text) => new Promise((resolve) => setTimeout(resolve, 1, text));`;
const ALL = 'one\ntwo\n42\ntrue {"data":null,"body":[120,121,122]}\nkept 7\nthread\nmain\n';

describe("run", () => {
  const runWith = async (word, changes = {}, options = {}) => {
    let stdout = "";
    const write = (text) => {
      stdout += text;
    };
    const text = `${IMPORTS.replaceAll("export ", "")} return { twice, say, mirror, keep, later };`;
    const imports = { ...new Function("console", text)({ log: (line) => write(`${line}\n`) }), ...changes };
    return { ...(await run(wasm, { args: [word], imports, stdout: write, ...options })), stdout };
  };

  test("supplies imports, in order with the output", async () => {
    expect(await runWith("all")).toEqual({ status: 0, stdout: ALL, stderr: "" });
  });

  test("is rejected for a missing import, a wrong result and an exception", async () => {
    await expect(runWith("all", { say: undefined })).rejects.toThrow(/'say' is missing/);
    await expect(runWith("twice", { twice: () => 0.5 })).rejects.toThrow(TypeError);
    const thrown = new Error("mine");
    await expect(runWith("later", { later: () => Promise.reject(thrown) })).rejects.toBe(thrown);
  });

  test("reports panics and deadlocks as for any program", async () => {
    const panic = "panic: string index out of bounds: index 5, length 1\n--> main.mux:34:";
    expect(await runWith("panic")).toMatchObject({ status: 1, stderr: expect.stringContaining(panic) });
    const { stderr } = await runWith("deadlock");
    expect(stderr).toMatch(/^panic: deadlock\n.*\nthe main thread waits for a Mutex held by the main thread, at .*\n$/);
  });

  test("can be stopped while it computes and while it waits", async () => {
    const never = { later: () => new Promise(() => {}) };
    expect(await runWith("loop", {}, { timeoutMs: 100 })).toMatchObject({ status: 124 });
    expect(await runWith("later", never, { timeoutMs: 100 })).toMatchObject({ status: 124 });
    await expect(runWith("later", never, { signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
  });

  test("refuses a description that is damaged, or newer", async () => {
    const altered = (from, to) => run(Buffer.from(Buffer.from(wasm).toString("latin1").replace(from, to), "latin1"));
    await expect(altered('{"version":1', '{"version":9')).rejects.toThrow(/its version is 9; upgrade/);
    await expect(altered('{"version"', '["version"')).rejects.toMatchObject({ name: "ModuleError" });
  });
});

describe("--imports", () => {
  const cwd = scratchFolder({
    "main.mux": source,
    "main.wasm": wasm,
    "imports.mjs": IMPORTS,
    "odd.mjs":
      "export default { twice() { throw new Error('no'); }, say() {}, mirror() {}, keep() {}, later: () => new Promise(() => {}) };",
    "broken.mjs": "export const",
  });
  const start = (word, ...flags) => muxc(["run", ...flags, "main.wasm", "--", word], { cwd });

  test("runs a stored module", async () => {
    expect(await start("all", "--imports", "imports.mjs")).toMatchObject({ status: 0, stdout: ALL, stderr: "" });
  });

  test.each([
    ["all", [], 2, /functions 'twice', .*'later' are missing.*add --imports FILE.mjs/],
    ["all", ["--imports", "broken.mjs"], 2, /the imports 'broken.mjs' cannot be loaded: SyntaxError/],
    ["twice", ["--imports", "odd.mjs"], 1, /^panic: the extern function 'twice' threw Error: no\n$/],
    ["later", ["--imports", "odd.mjs"], 1, /waits for a promise that nothing can settle/],
  ])("says what went wrong: %s %j", async (word, flags, status, message) => {
    expect(await start(word, ...flags)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });

  test("serves test blocks", async () => {
    const words = ["test", "-O0", "--format", "json", "--imports", "imports.mjs", "main.mux"];
    const { status, stdout } = await muxc(words, { cwd });
    expect(status).toBe(1);
    expect(stdout).toMatch(/"waits".*"passed".*"fails".*the extern function 'twice' threw RangeError: negative/s);
  });
});
