// A library without variables, which starts over after a failure. It also has the other forms of numbers.
import fs from "node:fs";
import { compile } from "mux-wasm";
import { expect, test, vi } from "vitest";
import { importLibrary } from "./support.ts";

const SOURCE = `
import std.io
extern async func later(int n) returns int
class Tally {
    int count
    func add(int n) returns void { self.count += 10 / n }
}
func tenth(int n) returns int { return 10 / later(n) }
func reads(string path, int n) returns int {
    auto reader = io.Reader.from_file(path).value()
    return 10 / n
}
func floats(list<list<float>> rows) returns list<list<float>> { return rows }
func ints(list<int> items) returns list<int> { return items }`;

const options = { lib: true, optimize: "none", lists: "typed" } as const;
const library = await importLibrary(await compile(SOURCE, options));
const imports = { later: async (n) => (n < 0 ? Promise.reject(new Error("negative")) : n) };

test("a call that fails leaves the others in flight to finish", async () => {
  const m = await library.load({ imports });
  const outcomes = await Promise.allSettled([1, 0, 2, -1, 5].map((n) => m.tenth(n)));
  const shown = outcomes.map(({ value, reason }) => value ?? reason.message);
  expect(shown).toEqual([10n, "division by zero", 5n, "negative", 2n]);
  expect(await m.tenth(10)).toBe(1n);
});

test("handles end with their instance, and the class goes on working", async () => {
  const m = await library.load({ imports });
  const { Tally } = m;
  const tally = Tally.new();
  expect(() => tally.add(0)).toThrow("division by zero");
  expect(() => tally.count).toThrow("Tally.count: an earlier call failed, and the library's handles and closures went");
  expect([Tally.new().count, m.Tally.new().count, Object.keys(m)]).toEqual([
    0n,
    0n,
    ["tenth", "reads", "floats", "ints"],
  ]);
});

test("an instance that panics closes its files", async () => {
  const m = await library.load({ imports, grants: { dirs: [library.folder] } });
  const [opened, closed] = [vi.spyOn(fs, "openSync"), vi.spyOn(fs, "closeSync")];
  expect(() => m.reads(`${library.folder}/main.mjs`, 0)).toThrow("division by zero");
  expect(opened).toHaveBeenCalled();
  expect(closed.mock.calls.flat()).toEqual(opened.mock.results.map(({ value }) => value));
  vi.restoreAllMocks();
});

test("lists of numbers can come out as typed arrays", async () => {
  const m = await library.load({ imports });
  expect(m.floats([[], [1.5, -0]])).toStrictEqual([new Float64Array(0), Float64Array.of(1.5, -0)]);
  expect(m.ints([-1, 2n ** 62n])).toStrictEqual(BigInt64Array.of(-1n, 2n ** 62n));
  const source = SOURCE.slice(SOURCE.indexOf("func ints"));
  const built = await compile(source, { ...options, int: "number" });
  const { ints } = await (await importLibrary(built)).load();
  expect(() => ints([2n ** 62n])).toThrow(RangeError);
  expect(ints([-1, 2 ** 40])).toStrictEqual(Float64Array.of(-1, 2 ** 40));
  expect(built.bindings.declarations).toContain("=> Float64Array;");
});
