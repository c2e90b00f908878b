import { once } from "node:events";
import net from "node:net";
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { describe, expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { ALL, IMPORTS, source, wasm } from "./program.ts";

test("a program on the caller's thread keeps its sockets and its databases", async () => {
  const { wasm: served } = await compile(
    `import std.(net, sql)
      extern async func dial(string address) returns void
      print(sql.connect("sqlite::memory:").value().execute("create table notes(text)").is_ok().to_string())
      auto listener = net.TcpListener.bind("127.0.0.1:0").value()
      dial(listener.local_addr().value())
      print(listener.accept().is_ok().to_string())`,
    { optimize: "none" },
  );
  const dial = (address) => once(net.connect(Number(address.split(":")[1]), "127.0.0.1").end(), "connect");
  expect(await run(served, { imports: { dial }, grants: { net: true } })).toMatchObject({ stdout: "true\ntrue\n" });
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
