import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { build as bundle } from "esbuild";
import { check, compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { analyze } from "../compiler/driver/frontend.ts";
import { build, runMux } from "./support/mux.ts";
import { outcomeOf, startProcess } from "./support/muxc.ts";
import { projectRoot, scratchFolder } from "./support/scratch.ts";

test("a program in several files compiles and runs from memory", async () => {
  const files = { "app/words.mux": 'func greet(string name) returns string { return "héllo " + name }' };
  const source = "import words\nprint(words.greet(read_line()))\nprint([1][2].to_string())";
  const { status, stdout, stderr } = await runMux(source, { stdin: "Ada\n" }, { fileName: "app/start.mux", files });
  expect([status, stdout]).toEqual([1, "héllo Ada\n"]);
  expect(stderr).toBe("panic: list index out of bounds: index 2, length 1\n--> app/start.mux:3:11\n");
});

test("errors are data, the same from check and compile, and there is then no module", async () => {
  const source = "auto count = 1\nprint(cuont.to_string())";
  const result = await compile(source);
  expect(result).toEqual(await check(source));
  expect(result.diagnostics).toMatchObject([
    { severity: "error", file: "main.mux", line: 2, column: 7, endLine: 2, endColumn: 12 },
  ]);
});

test("invalid arguments are named", async () => {
  await expect(compile("", { optimize: "fast" as "speed" })).rejects.toThrow("'optimize' must be one of");
  await expect(check(7 as unknown as string)).rejects.toThrow("must be a string or a Uint8Array");
});

test("bytes may come from another realm, and no argument may be a promise", async () => {
  const foreign = (bytes: Uint8Array) => vm.runInNewContext("new Uint8Array(bytes)", { bytes });
  const { wasm } = await compile(foreign(Buffer.from("print(read_line())")), { optimize: "none" });
  const padded = foreign(Buffer.concat([Buffer.alloc(3), wasm]));
  for (const module of [foreign(wasm).buffer, padded.subarray(3), new DataView(padded.buffer, 3)]) {
    expect((await run(module, { stdin: foreign(Buffer.from("é")) })).stdout).toBe("é\n");
  }

  const promise = Promise.resolve({}) as never;
  const calls = [
    () => check(promise),
    () => check("", promise),
    () => compile("", { files: promise }),
    () => run(promise),
    () => run(wasm, promise),
    () => run(wasm, { grants: promise }),
    () => run(wasm, { grants: { env: promise } }),
  ];
  for (const call of calls) await expect(call()).rejects.toThrow("promise; await it first");
});

test("an exception inside the compiler becomes a diagnostic that says what to report", () => {
  const brokenProvider = { read: () => ({ length: 9 }) as string, list: () => [] };
  expect(analyze("main.mux", brokenProvider).diagnostics).toMatchObject([
    { code: "E0900", message: expect.stringContaining("internal error"), help: expect.stringContaining("report") },
  ]);
});

test("handlers take output as it is printed", async () => {
  const pieces: string[] = [];
  const result = await runMux('print("one")\nprint("two")', { stdout: (text) => pieces.push(text) });
  expect([pieces, result.stdout]).toEqual([["one\n", "two\n"], ""]);
});

test("an exception in a handler stops the program", async () => {
  const stdout = () => {
    throw new Error("enough");
  };
  await expect(runMux('while true { print("y") }', { stdout })).rejects.toThrow("enough");
});

test("hello is at most 2,048 bytes", async () => {
  const wasm = await build('print("hello")');
  expect((await run(wasm)).stdout).toBe("hello\n");
  expect(wasm.length).toBeLessThanOrEqual(2048);
});

test("a build does not depend on the builds before it", async () => {
  const source = 'auto ages = {"ada": 36}\nages["bo"] = 4\nprint(ages.to_string())';
  const first = await build(source);
  await build("print([1.5, 2.5].to_string())");
  expect(await build(source)).toEqual(first);
});

test("checking and compiling load no other package", async () => {
  const folder = scratchFolder({ "package.json": '{"type": "module"}' });
  fs.cpSync(path.join(projectRoot, "dist"), folder, { recursive: true });
  const script = `const { check, compile } = await import("./index.js");
    await compile('print("hi")', { debug: true });
    console.log(JSON.stringify(await check('print("hi")')));`;
  // No node_modules can be reached from this copy, so loading one would fail.
  const child = startProcess(process.execPath, ["--input-type=module", "--eval", script], { cwd: folder });
  expect(await outcomeOf(child)).toEqual({ status: 0, stdout: '{"diagnostics":[]}\n', stderr: "" });
});

test("a bundle that has taken the runtime in says what to do", async () => {
  const outfile = path.join(scratchFolder({}), "bundle.mjs");
  const entryPoints = [path.join(projectRoot, "dist/runtime.js")];
  await bundle({ entryPoints, outfile, bundle: true, platform: "node", format: "esm" });
  const bundled = await import(outfile);
  await expect(bundled.run(await build(""))).rejects.toThrow("as an external package");
});
