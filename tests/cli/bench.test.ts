import fs from "node:fs";
import path from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { compare } from "../../compiler/cli/bench/compare.ts";
import { formatBytes, formatNanoseconds } from "../../compiler/cli/table.ts";
import { readBaseline, updateBaseline } from "../../compiler/node/baseline.ts";
import { BatchTimer } from "../../runtime/core/measure.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

const VERSION_1 = fs.readFileSync(path.join(import.meta.dirname, "fixtures/baseline-v1.json"), "utf8");
const FILES = {
  "a.mux": `import std.bench.keep
auto made_once = range(0, 1000)
func square(int n) returns int { return n * n }
bench "two lists" { keep([keep(1), 2]) keep([keep(3), 4]) }
bench "no lists" { keep(square(made_once[keep(7)])) }
bench "folded" { keep(square(7)) }
bench "panics" { print("about to") keep(made_once[keep(1000)]) }`,
  "twice.mux": 'bench "same" {}\nbench "same" {}',
  "v1.json": VERSION_1,
  "cut.json": VERSION_1.slice(0, 200),
  "altered.json": VERSION_1.replace("0.002", '"fast"'),
  "newer.json": VERSION_1.replace('"version": 1', '"version": 2'),
};

describe("muxc bench", () => {
  let cwd: string;
  beforeEach(() => {
    cwd = scratchFolder(FILES);
  });
  const bench = (...words: string[]) => muxc(["bench", ...words], { cwd });
  const read = (name: string) => fs.readFileSync(path.join(cwd, name), "utf8");

  test("charts what it measured against a baseline of version 1", async () => {
    const { status, stdout, stderr } = await bench("a.mux", "--filter", "lists", "--compare", "v1.json");
    expect(stdout).toMatch(
      /\ntwo lists +[\d.]+ .s +±[\d.]+% +2 +64 B +[█-▏]+ +[\d.]+× faster \(was 2\.00 s, 5 allocs\)\n/,
    );
    expect(stdout).toMatch(/\nno lists .* 0 +0 B .*× slower \(was 0\.00 ns\)\n$/);
    expect(stderr).toContain("the baseline differs in its machine");
    expect(stderr).not.toContain("optimised to nothing");
    expect(status).toBe(0);
  });

  test("warns of a body that is gone, and a filtered --save keeps the other entries with their conditions", async () => {
    const { stdout, stderr } = await bench("a.mux", "--filter", "folded", "--json", "--save", "v1.json");
    expect(stderr).toContain('"folded" was optimised to nothing, so its time is that of an empty call\n --> a.mux:6:7');
    const printed = JSON.parse(stdout);
    expect(printed).toMatchObject({
      format: "mux-bench",
      version: 1,
      benchmarks: [{ name: "folded", allocations: 0 }],
    });
    const { conditions, benchmarks: old } = JSON.parse(VERSION_1);
    const benchmarks = [...old.map((entry) => ({ ...entry, conditions })), ...printed.benchmarks];
    expect(JSON.parse(read("v1.json"))).toEqual({ ...printed, benchmarks });
    expect((await bench("a.mux", "--filter", "no lists", "--compare", "v1.json")).stderr).toContain("in its machine");
  });

  test("reports a panic, and then saves nothing", async () => {
    const { status, stderr } = await bench("a.mux", "--filter", "panics", "--save", "new.json");
    expect(stderr).toMatch(/FAIL panics.*index out of bounds.*--> a\.mux:7:.*about to.*'new\.json' was not written/s);
    expect([status, fs.existsSync(path.join(cwd, "new.json"))]).toEqual([1, false]);
  });

  test.each([
    ["--compare cut.json", "'cut.json' is a damaged baseline: it is not valid JSON"],
    ["--compare altered.json", "'benchmarks[1].median' is not a number"],
    ["--compare newer.json", "of version 2, and this muxc reads up to 1; upgrade mux-wasm"],
    ["--save newer.json", "of version 2"],
    ["--save a.mux", "'a.mux' is not a baseline; remove it, or save to another file"],
    ["--filter absent", "no benchmark has 'absent' in its title"],
  ])("refuses %s", async (words, message) => {
    expect(await bench("a.mux", ...words.split(" "))).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test("needs titles to differ", async () => {
    expect(await bench("twice.mux")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("two benchmarks have this title"),
    });
  });
});

/** Runs the timer on a clock of its own, with a body that takes `millisecondsOf(batch)` and allocates 3 blocks. */
function simulate(millisecondsOf: (batch: number) => number) {
  let clock = 0;
  let allocations = 1000n;
  const timer = new BatchTimer(() => clock);
  for (let batch = 0, runs = timer.nextBatch(allocations, 0n); runs > 0; runs = timer.nextBatch(allocations, 0n)) {
    clock += runs * millisecondsOf(batch++);
    allocations += BigInt(3 * runs);
  }
  return timer.measurement;
}

test("neither a slow start nor an interruption shows in the measurement", () => {
  const measurement = simulate((batch) => (batch < 5 || batch === 35 ? 2 ** -4 : 2 ** -10));
  expect(measurement).toMatchObject({
    median: 1e6 / 1024,
    high: 1e6 / 1024,
    allocations: 3,
    samples: 30,
    runsPerSample: 20480,
  });
});

test("batches reach their size after a slow first run, or a pause at any point", () => {
  for (let paused = 0; paused < 50; paused++) {
    let batch = 0;
    let clock = 0;
    const timer = new BatchTimer(() => clock);
    for (let runs = timer.nextBatch(0n, 0n); runs > 0; runs = timer.nextBatch(0n, 0n)) {
      clock += runs * 2 ** -10 + (batch++ === paused ? 4096 : 0);
    }
    expect(timer.measurement).toMatchObject({ median: 1e6 / 1024, samples: 30, runsPerSample: 20480 });
  }
});

test("an entry keeps its conditions through any number of saves", () => {
  const first = readBaseline(path.join(import.meta.dirname, "fixtures/baseline-v1.json"), "");
  const [kept, timed] = first.benchmarks;
  const under = (flags: string) => ({ conditions: { ...first.conditions, flags }, benchmarks: [timed] });
  const third = updateBaseline(updateBaseline(first, under("-O0")), under("-Os"));
  expect(third.benchmarks).toEqual([{ ...kept, conditions: first.conditions }, timed]);
  expect(updateBaseline(third, under(first.conditions.flags))).toEqual(first);
});

test("a slow body is run a few times, one at a time", () => {
  expect(simulate(() => 2000)).toMatchObject({ median: 2e9, samples: 5, runsPerSample: 1 });
});

test("a change must be clear of the spread, and large enough", () => {
  const at = (median: number, spread: number) => ({ median, low: median - spread, high: median + spread }) as never;
  const verdicts = [at(90, 1), at(110, 1), at(103, 1), at(110, 10)].map((now) => compare(now, at(100, 1)).verdict);
  expect(verdicts).toEqual(["faster", "slower", "within noise", "within noise"]);
});

test("figures have three digits and the largest unit that they fill", () => {
  expect([1.234, 99.96, 999.6, 1.5e12].map(formatNanoseconds)).toEqual(["1.23 ns", "100 ns", "1.00 µs", "1500 s"]);
  expect([0.001, 1023, 1536, 3 * 2 ** 20].map(formatBytes)).toEqual(["<0.01 B", "1023 B", "1.50 KiB", "3.00 MiB"]);
});
