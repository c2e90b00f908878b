import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { muxc, outcomeOf, startProcess } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { listen } from "../system/support.ts";
import { checkedLibrary, fixture, type ImportedLibrary, importLibrary, loadWithExports, thrownBy } from "./support.ts";

const quiet = { stdout() {} };

describe("a library with variables", () => {
  let library: ImportedLibrary;
  beforeAll(async () => {
    library = await checkedLibrary(fixture("state.mux"));
  });

  test("keeps them for each instance, and shows them to a callback that calls back in", async () => {
    const [m, raw] = await loadWithExports(library, quiet);
    let seen: string[] = [];
    const grown = m.around(() => {
      seen = m.entries();
      m.note("during");
    });
    expect([grown, seen, m.entries()]).toEqual([3n, ["started", "before"], ["started", "before", "during", "after"]]);
    expect((await library.load(quiet)).entries()).toEqual(["started"]);

    m.listen((text) => m.note(`heard ${text}`));
    m.announce(7);
    expect(m.entries().at(-1)).toBe("heard 7");
    raw.mux_check_leaks();
  });

  test("refuses calls after a panic", async () => {
    const m = await library.load(quiet);
    const panic = thrownBy(() => m.fail("two\n--> lines:1:2"));
    expect(panic).toMatchObject({ name: "MuxPanic", message: "two\n--> lines:1:2", file: "main.mux", column: 42 });
    for (const call of [() => m.entries(), () => m.announce(1)]) {
      expect(thrownBy(call)).toMatchObject({ message: expect.stringContaining("load it again"), cause: panic });
    }
  });

  test("prints to the handlers, or else to the console", async () => {
    const written = [];
    const m = await library.load({ stdout: (text) => written.push(text), stderr: (text) => written.push(`!${text}`) });
    m.say("é");
    expect(written).toEqual(["loading\n", "é\n", "!panic: é\n"]);

    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    await library.load();
    expect(log.mock.calls).toEqual([["loading"]]);

    const nosy = await library.load({ stdout: (text) => text === "now\n" && nosy.entries() });
    expect(() => nosy.say("now")).toThrow("entries: a library cannot be called from its own output handler");
  });

  test("loads from bytes, a path or a server, and says what is wrong otherwise", async () => {
    const server = http.createServer((request, response) => {
      const type = request.url === "/typed" ? "application/wasm" : "text/plain";
      response.writeHead(request.url === "/missing" ? 404 : 200, { "content-type": type }).end(library.wasm);
    });
    const origin = `http://127.0.0.1:${await listen(server)}`;
    const file = path.join(library.folder, "main.wasm");
    const places = [file, pathToFileURL(file), `${origin}/typed`, new URL(`${origin}/plain`)];
    for (const source of [{ bytes: library.wasm }, { bytes: library.wasm.buffer }, ...places.map((url) => ({ url }))]) {
      expect((await library.load({ ...quiet, ...source })).entries()).toEqual(["started"]);
    }
    const other = await compile("func f() returns void {}", { lib: true, optimize: "none" });
    const refusals = [
      [{ url: `${origin}/missing` }, "/missing': the server answered 404"],
      [{ url: "absent.wasm" }, "load: cannot load 'absent.wasm'"],
      [{ bytes: library.wasm.subarray(0, 99) }, "load: cannot load 'bytes'"],
      [{ bytes: other.wasm }, "is not the module that these bindings were made for"],
      [{ grant: {} }, "load: 'grant' is not an option"],
      [library.wasm, "such as { bytes }"],
    ];
    for (const [options, message] of refusals) await expect(library.load(options)).rejects.toThrow(message);
    await expect(run(library.wasm)).rejects.toThrow("the module is a library");
  });

  test("carries no host code for files or the network", () => {
    expect(library.script).not.toMatch(/path_open|tcp_connect|Worker|mapCodec/);
  });
});

describe("with --int number", () => {
  let library: ImportedLibrary;
  beforeAll(async () => {
    const source = `
      func twice(int n) returns int { return n * 2 }
      func powers(list<int> exponents) returns list<int> { return exponents.map(func(int e) returns int { return 2 ** e }) }
      func shout(list<string> words, func(string) returns string change) returns string { return change(words.join(" ")) }`;
    library = await importLibrary(await compile(source, { lib: true, int: "number", fileName: "src/a b.mux" }), "a b");
  });

  test("ints are numbers, and one that does not fit throws", async () => {
    const m = await library.load();
    expect([m.twice(-4), m.twice(4n), m.powers([0, 52])]).toEqual([-8, 8, [1, 2 ** 52]]);
    for (const call of [() => m.twice(2 ** 52), () => m.powers([53])]) {
      expect(thrownBy(call)).toEqual(
        new RangeError(
          "the int 9007199254740992 does not fit in a number; build without '--int number' to get a bigint",
        ),
      );
    }
  });

  test("a million calls leak nothing, in the module or out of it", async () => {
    const script = `
      const { Instance } = WebAssembly;
      let memory;
      WebAssembly.Instance = function (...args) { const made = new Instance(...args); memory = made.exports.memory; return made; };
      const m = await (await import("./a b.mjs")).load();
      const sizesAfter = (calls) => {
        for (let call = 0; call < calls; call++) m.shout(["a", "bc"], (text) => text);
        for (let call = 0; call < calls / 100; call++) try { m.shout([], () => "", m.shout([1])); } catch {}
        gc();
        return [memory.buffer.byteLength, process.memoryUsage().heapUsed];
      };
      const [before, after] = [sizesAfter(20000), sizesAfter(1e6)];
      console.log(after[0] - before[0], after[1] - before[1] < 1e6);`;
    const words = ["--expose-gc", "--input-type=module", "--eval", script];
    const outcome = await outcomeOf(startProcess(process.execPath, words, { cwd: library.folder }));
    expect(outcome).toEqual({ status: 0, stdout: "0 true\n", stderr: "" });
  });
});

describe("a library that uses the system", () => {
  let library: ImportedLibrary;
  beforeAll(async () => {
    library = await importLibrary(await compile(fixture("system.mux"), { lib: true, optimize: "none" }));
  });

  test("has only what it is granted", async () => {
    const folder = scratchFolder({ "note.txt": "hello" });
    const file = path.join(folder, "note.txt");
    const denied = await library.load();
    expect([denied.read(file).tag, denied.variable("PATH"), denied.echo("x").tag]).toEqual(["err", null, "err"]);
    const granted = await library.load({ grants: { dirs: [folder], env: { PATH: "here" } } });
    expect([granted.read(file), granted.variable("PATH")]).toEqual([{ tag: "ok", value: "hello" }, "here"]);
    expect(granted.read(import.meta.filename).tag).toBe("err");
  });

  test("reaches the network, and still lets Node end", async () => {
    const script = `const m = await (await import("./main.mjs")).load({ grants: { net: true } }); console.log(m.echo("ping").value);`;
    const child = startProcess(process.execPath, ["--input-type=module", "--eval", script], { cwd: library.folder });
    expect(await outcomeOf(child)).toEqual({ status: 0, stdout: "ping\n", stderr: "" });
  });

  test("bundles for a browser without a word", async () => {
    const entryPoints = [path.join(library.folder, "main.mjs")];
    const { warnings, metafile } = await build({
      entryPoints,
      bundle: true,
      format: "esm",
      write: false,
      metafile: true,
    });
    expect([warnings, Object.values(metafile.outputs)[0].imports]).toEqual([[], []]);
  });
});

test("with --no-embed the script holds no copy of the module, and reads the file under any name", async () => {
  const source = "func one() returns int { return 1 }";
  const cwd = scratchFolder({ "m.mux": source });
  expect(await muxc(["build", "m.mux", "--lib", "-O0", "--no-embed"], { cwd })).toMatchObject({ status: 0 });
  const { bindings } = await compile(source, { fileName: "m.mux", lib: true, optimize: "none", embed: false });
  expect(fs.readFileSync(path.join(cwd, "m.mjs"), "utf8")).toBe(bindings?.script);
  expect(bindings?.script).not.toContain(btoa("\0asm\x01\0"));
  fs.renameSync(path.join(cwd, "m.mjs"), path.join(cwd, "other.mjs"));
  const { load } = await import(pathToFileURL(path.join(cwd, "other.mjs")).href);
  expect((await load()).one()).toBe(1n);
  expect((await muxc(["build", "m.mux", "--no-embed"], { cwd })).stderr).toContain("only for a library");
});

test("muxc build --lib writes three files or none, and warns of what it skips", async () => {
  const source = `
    import std.dsa.stack
    interface Named { func name() returns string }
    func add(float a, float b) returns float { return a + b }
    func _private() returns void {}
    func same<T>(T value) returns T { return value }
    func bump(&int counter) returns void {}
    func names(list<dyn<Named>> all) returns void {}
    func pile(stack.Stack<int> items) returns void {}
    func then() returns void {}`;
  const cwd = scratchFolder({ "m.mux": source, "blocked/m.wasm": "old", "blocked/m.d.mts/in-the-way": "" });
  const { status, stderr } = await muxc(["build", "m.mux", "--lib", "-O0", "-o", "out/m.wasm"], { cwd });
  expect(stderr.match(/(?<=W0900\]: ).*/g)).toEqual([
    "'same' is not exported: it is generic",
    "'bump' is not exported: in its parameter 'counter', '&int' is a reference",
    "'names' is not exported: in its parameter 'all', 'dyn<Named>' could be any of several classes",
    "'pile' is not exported: in its parameter 'items', 'Stack<int>' is not plain data",
    "'then' is not exported: JavaScript would take a library with a 'then' for a promise",
  ]);
  expect([status, fs.readdirSync(path.join(cwd, "out"))]).toEqual([0, ["m.d.mts", "m.mjs", "m.wasm"]]);
  const m = await (await import(pathToFileURL(path.join(cwd, "out/m.mjs")).href)).load();
  expect([Object.keys(m), m.add(1, 2)]).toEqual([["add"], 3]);

  const blocked = await muxc(["build", "m.mux", "--lib", "-O0", "-o", "blocked/m.wasm"], { cwd });
  expect(blocked).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot write 'blocked/m.d.mts'") });
  expect(fs.readdirSync(path.join(cwd, "blocked"))).toEqual(["m.d.mts", "m.wasm"]);
  expect(fs.readFileSync(path.join(cwd, "blocked/m.wasm"), "utf8")).toBe("old");
});
