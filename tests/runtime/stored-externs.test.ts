// The fixtures stand for what users have stored, so they are never rebuilt.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { expect, onTestFinished, test } from "vitest";

const fixture = (name: string) => fs.readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const imports = { twice: (n: bigint) => n * 2n, later: async (text: string) => text.toUpperCase() };

test("a stored program whose externs are described in version 1 still runs", async () => {
  expect(await run(fixture("externs-1.wasm"), { imports })).toEqual({ status: 0, stdout: "42\nA\n", stderr: "" });
});

test.each([
  ['{"version":1', '{"version":9', "its version is 9; upgrade mux-wasm"],
  ['{"version":1', '{"versiom":1', "it has no version"],
  ['{"version":1', '?"version":1', ""],
  ['"startsAsync"', '"startsAsynk"', "it does not say how the program starts"],
  ['"kind":"union"', '"kind":"onion"', "it has a type of the unknown kind 'onion'"],
  ['"result":3', '"result":9', "an extern function is described wrongly"],
  ['"protocol":"direct"', '"protocol":"direkt"', "an extern function is described wrongly"],
  ['"variants"', '"variantz"', "a type is described wrongly"],
])("a description with %s damaged to %s is refused", async (from, to, reason) => {
  const damaged = fixture("externs-1.wasm");
  damaged.write(to, damaged.indexOf(from));
  await expect(run(damaged, { imports })).rejects.toThrow(`section "mux.externs" cannot be read: ${reason}`);
});

test("a flipped bit in today's description is noticed", async () => {
  const { wasm } = await compile(fixture("externs-1.mux"), { optimize: "none" });
  const whole = Buffer.from(wasm);
  expect(await run(whole, { imports })).toMatchObject({ stdout: "42\nA\n" });
  const end = whole.indexOf("}", whole.indexOf('"checksum"'));
  const start = whole.indexOf('{"version":2');
  expect(end - start).toBeGreaterThan(400);
  // The lowest bit turns one digit or letter into another, which leaves the JSON valid.
  for (let at = start; at <= end; at += 7) {
    const damaged = Buffer.from(whole);
    damaged[at] ^= 1;
    await expect(run(damaged, { imports })).rejects.toThrow('section "mux.externs" cannot be read');
  }
});

test("a stored library of wire version 2 still loads with the bindings of its source", async () => {
  const { bindings } = await compile(fixture("wire-2.mux"), { fileName: "wire-2.mux", lib: true, optimize: "none" });
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mux-stored-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const script = path.join(folder, "wire-2.mjs");
  fs.writeFileSync(script, bindings?.script ?? "");
  const { load } = await import(pathToFileURL(script).href);
  const library = await load({ bytes: fixture("wire-2.wasm"), imports });
  const world = library.World.new();
  world.step();
  expect(library.steps_of(world)).toBe(2n);
  expect(library.echo(Buffer.from([1, 2]))).toEqual(new Uint8Array([1, 2]));
  expect(library.adder(1)(2)).toBe(3n);
  expect(await Promise.all([library.wait("a"), library.wait("b")])).toEqual(["A!", "B!"]);
});
