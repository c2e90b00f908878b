// A million of each thing that crosses must leave both heaps as they were after the first hundred thousand.
import v8 from "node:v8";
import vm from "node:vm";
import { compile } from "mux-wasm";
import { expect, test } from "vitest";
import { importLibrary, loadWithExports } from "./support.ts";

const SOURCE = `
extern func echo(string text) returns string
extern async func later(string text) returns string
class Note { string text = "a note of some length, " + "made afresh" }
func echoed(string text) returns string { return echo(text + "!") }
func awaited(string text) returns string { return later(text + "!") }
func keeper(string text) returns func() returns string { return func() returns string { return text } }
func same(bytes data) returns bytes { return data }`;

const BATCH = 50_000;
/** These are all alive at once, and the heap for 50,000 settles in steps that are as large as a leak. */
const BATCH_OF_PROMISES = 5_000;
const library = await importLibrary(await compile(SOURCE, { lib: true }));
const frame = new Uint8Array(1100);

v8.setFlagsFromString("--expose-gc");
const gc = vm.runInNewContext("gc");

/** Finalizers run in a later turn of the event loop. */
async function collect() {
  for (let round = 0; round < 2; round++) {
    gc();
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
}

test.each([
  ["calls of an extern", (m) => m.echoed("text")],
  ["long bytes", (m) => m.same(frame)],
  ["promises", (m) => m.awaited("text")],
  ["handles that are disposed of", (m) => m.Note.new()[Symbol.dispose]()],
  ["handles that are collected", (m) => m.Note.new()],
  ["closures that are collected", (m) => m.keeper("text")],
])("a million %s leak nothing", { timeout: 120_000 }, async (title, use) => {
  const [m, { memory }] = await loadWithExports(library, { imports: { echo: (text) => text, later: (text) => text } });
  const batch = title === "promises" ? BATCH_OF_PROMISES : BATCH;
  const sizesAfter = async (count) => {
    for (let done = 0; done < count; done += batch) {
      await Promise.all(Array.from({ length: batch }, () => use(m)).filter((each) => each instanceof Promise));
      if (title.endsWith("collected")) await collect();
    }
    await collect();
    return [memory.buffer.byteLength, process.memoryUsage().heapUsed];
  };
  const before = await sizesAfter(100_000);
  const after = await sizesAfter(900_000);
  // The smallest block is 8 bytes, so one leaked for each would be over 7 MB.
  for (const side of [0, 1]) expect(after[side] - before[side]).toBeLessThan(4_000_000);
});
