// Copies are counted, not timed: a bench build reports the bytes that it has allocated.
import fs from "node:fs";
import { WASI } from "node:wasi";
import { beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../compiler/driver/backend.ts";
import { checked } from "./support.ts";

const RUNS = 200;
/** Far below one copy of 10,000 items, and above what growing a list now and then comes to. */
const MAX_BYTES_PER_RUN = 2_000;

describe.each([
  ["in-place.mux", "speed"],
  ["put-back.mux", "speed"],
  ["put-back.mux", "none"],
  ["lazy-lists.mux", "speed"],
  ["slices.mux", "speed"],
  ["bytes.mux", "speed"],
])("%s, optimised for %s", (file, optimize) => {
  const source = fs.readFileSync(new URL(file, import.meta.url), "utf8");
  const [control, ...idioms] = Array.from(source.matchAll(/^bench "(.*?)"/gm), ([, name], index) => ({ name, index }));

  let module: WebAssembly.Module;
  beforeAll(async () => {
    const program = checked(source, { blocks: "benches" });
    const wasm = await generate(program, { optimize, overflow: "panic", entry: "benches", verify: true });
    module = new WebAssembly.Module(new Uint8Array(wasm));
  });

  function bytesPerRun(index: number) {
    const totals: bigint[] = [];
    const blocks = {
      chosen: () => index,
      next_batch: (_: bigint, bytes: bigint) => BigInt(totals.push(bytes) === 1 ? RUNS : 0),
    };
    const wasi = new WASI({ version: "preview1", returnOnExit: true });
    expect(wasi.start(new WebAssembly.Instance(module, { ...wasi.getImportObject(), mux_blocks: blocks }))).toBe(0);
    return Number(totals[1] - totals[0]) / RUNS;
  }

  // Small ints may be stored in as little as a byte each.
  test(control.name, () => expect(bytesPerRun(control.index)).toBeGreaterThan(10_000));

  for (const { name, index } of idioms) {
    test(`${name} copies nothing`, () => expect(bytesPerRun(index)).toBeLessThan(MAX_BYTES_PER_RUN));
  }
});
