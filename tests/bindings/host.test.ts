import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import { compile } from "mux-wasm";
import { expect, onTestFinished, test, vi } from "vitest";
import { importLibrary } from "./support.ts";

const SOURCE = `
import std.(datetime, io, json, random)
class Query { optional<int> limit }
class Step { func() returns int then }
func limit_of(Query query) returns int { return query.limit.value_or(-1) }
func limits(list<optional<Query>> queries) returns int { return queries.size() }
func asked(func() returns Query ask) returns int { return limit_of(ask()) }
func take(Step step) returns int { return step.then() }
func text_of(Json data) returns string { return data.to_string() }
func sizes(map<int, int> pairs, set<int> members, list<float> numbers) returns int {
    return pairs.size() + members.size() + numbers.size()
}
func draw() returns int { return random.next_int() }
func zone() returns string { return datetime.format_local(0, "%z").value() }
func exists(string path) returns string { return io.exists(path).to_string() }`;

const library = await importLibrary(await compile(SOURCE, { lib: true, optimize: "none" }));
const foreign = (expression: string) => vm.runInNewContext(expression, { wasm: library.wasm });

test("a module and arguments may come from another realm", async () => {
  const bytes = ["new Uint8Array(wasm)", "new Uint8Array(wasm).buffer", "new DataView(new Uint8Array(wasm).buffer)"];
  const { href } = pathToFileURL(path.join(library.folder, "main.wasm"));
  const url = { [Symbol.toStringTag]: "URL", toString: () => href };
  for (const options of [...bytes.map((each) => ({ bytes: foreign(each) })), { url }]) {
    const m = await library.load(options);
    expect(m.sizes(...foreign("[new Map([[1, 2]]), new Set([1, 2]), new Float64Array(3)]"))).toBe(6n);
    expect(m.limit_of(foreign("({ limit: 3 })"))).toBe(3n);
  }
});

test("a promise is not data", async () => {
  const m = await library.load();
  const thenable = foreign("new (class { then() {} })");
  for (const promise of [Promise.resolve({}), foreign("Promise.resolve({})"), thenable]) {
    expect(() => m.limit_of(promise)).toThrow(
      new TypeError("limit_of: 'query' must be an object, not a promise; await it first"),
    );
    expect(() => m.limits([null, promise])).toThrow("'queries[1]' must be an object, not a promise");
    expect(() => m.text_of({ a: promise })).toThrow("'data.a' must be JSON data, not a promise");
    await expect(library.load(promise)).rejects.toThrow("not a promise");
    await expect(library.load({ bytes: promise })).rejects.toThrow("not a promise");
  }
  expect(m.take(foreign("({ then: () => 7 })"))).toBe(7n);
  expect(() => m.take(Promise.resolve())).toThrow("not a promise");
  expect(() => m.asked(async () => ({}))).toThrow("'ask(…)' must be an object, not a promise");
});

test("instances that start at one moment draw different numbers", async () => {
  const now = vi.spyOn(Date, "now").mockReturnValue(1);
  onTestFinished(() => now.mockRestore());
  const instances = await Promise.all([1, 2, 3, 4].map(() => library.load()));
  expect(new Set(instances.map((m) => `${m.draw()} ${m.draw()}`)).size).toBe(4);
});

test("a library honours a POSIX TZ", async () => {
  vi.stubEnv("TZ", "IST-5:30");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect((await library.load()).zone()).toBe("+0530");
});

test.each([
  ["ENOENT", "Ok(false)"],
  ["ENOTDIR", "Ok(false)"],
  ["EACCES", "Ok(false)"],
  ["EPERM", "Err(Failed to inspect 'x': Operation not permitted (os error 1))"],
  ["EIO", "Err(Failed to inspect 'x': Input/output error (os error 5))"],
])("a path is absent only if the system's error says so, whatever its realm: %s", async (code, answer) => {
  const m = await library.load({ grants: { dirs: true } });
  const stat = vi.spyOn(fs, "statSync").mockImplementation(() => {
    throw Object.assign(foreign("new Error()"), { code, syscall: "stat" });
  });
  onTestFinished(() => stat.mockRestore());
  expect(m.exists("x")).toBe(answer);
});
