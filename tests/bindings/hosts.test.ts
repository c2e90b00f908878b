import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import vm from "node:vm";
import zlib from "node:zlib";
import { transform } from "esbuild";
import { compile } from "mux-wasm";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { outcomeOf, startProcess } from "../support/muxc.ts";
import { projectRoot, scratchFolder } from "../support/scratch.ts";
import { listen } from "../system/support.ts";

const SOURCE = `import std.random
func echo(string text) returns string {
    print(text)
    auto seen = {text: random.next_range(1, 2)}
    return text + seen[text].to_string()
}
func fail(string text) returns void { panic(text) }`;

let wasm: Uint8Array;
let bundled: string;

beforeAll(async () => {
  const built = await compile(SOURCE, { lib: true, optimize: "none" });
  expect(built.diagnostics).toEqual([]);
  wasm = built.wasm;
  bundled = (await transform(built.bindings.script, { format: "iife", globalName: "library" })).code;
});

/** The bindings in a realm that, like an audio worklet, has only the language and these globals. */
const inRealm = (globals = {}) => vm.runInNewContext(`${bundled}; library`, globals);

test("a bundled library loads its own copy, and passes text, where there is nothing but the language", async () => {
  let printed = "";
  const m = await inRealm().load({ stdout: (text) => (printed += text) });
  const texts = ["", "\ufeffé€😀\0\x7f\x80\u07ff\u0800\uffff\u{10ffff}", "a€😀".repeat(9000)];
  for (const text of texts) expect(m.echo(text)).toBe(`${text}1`);
  expect(printed).toBe(texts.map((text) => `${text}\n`).join(""));
  expect(() => m.echo("\ud800")).toThrow("lone surrogate");
  expect(() => m.fail("ça ne va pas")).toThrow("ça ne va pas");
  await expect(inRealm().load({ url: "/main.wasm" })).rejects.toThrow("no fetch here; give 'module' or 'bytes'");
});

test("with a compiled module, nothing is compiled or fetched", async () => {
  const [module, fetch] = [new WebAssembly.Module(wasm), vi.fn()];
  const scope = vm.createContext({ fetch }, { codeGeneration: { wasm: false, strings: false } });
  const { load } = vm.runInContext(`${bundled}; library`, scope);
  expect((await load({ module, stdout() {} })).echo("a")).toBe("a1");
  expect(fetch).not.toHaveBeenCalled();
  const refusals = [
    [{}, "or give a compiled 'module'"],
    [{ module: wasm }, "'module' must be a WebAssembly.Module"],
    [{ module, bytes: wasm }, "give 'module' or 'bytes', not both"],
    [{ module: new WebAssembly.Module(wasm.subarray(0, 8)) }, "'module' is not the module that these bindings"],
    [module, "as { module }"],
  ];
  for (const [options, message] of refusals) await expect(load(options)).rejects.toThrow(message);
});

test("what a server sends in place of the module is named, whatever type it claims", async () => {
  const answers = [
    ["\ufeff\n<!doctype html>", "an HTML page"],
    [zlib.gzipSync(wasm), "compressed with gzip"],
    [zlib.brotliCompressSync(wasm.subarray(0, 999)), "as with Brotli"],
    ["", "it is empty"],
  ];
  const server = http.createServer(({ url, headers }, response) => {
    response.writeHead(200, { "content-type": String(headers.accept) }).end(answers[url.slice(1)][0]);
  });
  onTestFinished(() => server.closeAllConnections());
  const port = await listen(server);
  for (const accept of ["application/wasm", "text/html"]) {
    const { load } = inRealm({ WebAssembly, fetch: (url) => fetch(url, { headers: { accept } }) });
    for (const [index, [, message]] of answers.entries()) {
      await expect(load({ url: `http://127.0.0.1:${port}/${index}` })).rejects.toThrow(message);
    }
  }
});

test("Node imports .mux files with mux-wasm/register, and shows their errors", async () => {
  const folder = scratchFolder({
    "app.mjs": `import { load } from "./a b/m.mux";
      console.log((await load()).half(3));
      await import("./broken.mux").catch((error) => console.log(error.stack));`,
    "a b/m.mux": "func half(float x) returns float { return x / 2.0 }",
    "broken.mux": "func f() returns int { return nothing }",
  });
  const words = ["--import", "mux-wasm/register", path.join(folder, "app.mjs")];
  // As `node --watch` sets it, which makes threads post what they import.
  const env = { WATCH_REPORT_DEPENDENCIES: "1" };
  const { stdout, stderr } = await outcomeOf(startProcess(process.execPath, words, { cwd: projectRoot, env }));
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^1\.5\nSyntaxError: Mux did not compile\n.*nothing[\s\S]*broken\.mux:1:31/);
});

test("the package has the notices of what it bundles", () => {
  const notices = fs.readFileSync(path.join(projectRoot, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const part of ["@jridgewell/sourcemap-codec ", "commander ", "tr46 ", "UNICODE LICENSE V3"]) {
    expect(notices).toContain(part);
  }
});
