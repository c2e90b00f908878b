import { type CheckOptions, check } from "mux-wasm";
import { expect, test, vi } from "vitest";
import { Stdlib } from "../../compiler/check/names/stdlib.ts";
import { analyze } from "../../compiler/driver/frontend.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";
import { runMux } from "../support/mux.ts";

const OLD = 'optional<string> old = env.get("A")\n';
const NEW = 'bool newer = env.get("A").value().is_some()\n';
const NEW_NAME = 'print("ab".substring(0, 1))\n';
const MISTAKE = 'int wrong = "text"\n';

/** Each diagnostic as its line, and the edition that its help names. */
async function findings(source: string, options?: CheckOptions) {
  const { diagnostics } = await check(`import std.(env, json)\n${source}`, options);
  return diagnostics.map(
    ({ line, code, help }) => `${line} ${code} ${/as edition (0\.1.)/.exec(help ?? "")?.[1] ?? "-"}`,
  );
}

test("a program is taken in whichever edition accepts it, unless one is given", async () => {
  expect([await findings(OLD), await findings(NEW), await findings(OLD + NEW_NAME)]).toEqual([[], [], []]);
  expect(await findings(OLD, { edition: "0.14" })).toEqual(["2 E0400 -"]);
  expect(await findings(NEW, { edition: "0.10" })).toEqual(["2 E0302 -"]);
  await expect(check("", { edition: 0.14 as never })).rejects.toThrow(`'edition' must be one of "0.10", "0.14"`);
});

test("a program that both accept is 0.10, unless it has a new name", async () => {
  const both = 'import std.env\nprint(env.get("A").to_string())\n';
  const printed = async (source: string) => (await runMux(source, {}, { optimize: "none" })).stdout;
  expect(await printed(`${both}class bytes {}\nfunc substring(bytes data) returns void {}`)).toBe("None\n");
  expect(await printed(`${both}byte one = 1`)).toBe("Ok(None)\n");
});

test("where neither does, the shorter list of errors is shown, and says where the edition bears on one", async () => {
  expect(await findings(NEW + NEW.replace("newer", "again") + OLD + MISTAKE)).toEqual(["4 E0400 0.14", "5 E0400 -"]);
  expect(await findings(NEW + OLD)).toEqual(["2 E0302 0.10"]);
  expect(await findings(NEW + OLD + NEW_NAME)).toEqual(["3 E0400 0.14"]);
});

test("one warning says where 0.14 was taken and behaves differently", async () => {
  const parsing = 'print(json.parse("1").is_ok().to_string())\n';
  expect(await findings(parsing + parsing + NEW_NAME)).toEqual(["2 W0309 -"]);
  expect(await findings(parsing)).toEqual([]);
  expect(await findings(parsing + NEW)).toEqual([]);
  expect(await findings(parsing + NEW_NAME, { edition: "0.14" })).toEqual([]);
});

test("a seed differs only in a program with threads", async () => {
  const [imports, seed] = ["import std.(random, sync)\n", "random.seed(1)\n"];
  const spawn = "_ = sync.spawn(func() returns void { print(random.next_int().to_string()) })\n";
  expect(await findings(imports + seed + spawn + NEW_NAME)).toEqual(["3 W0309 -"]);
  expect(await findings(imports + seed + NEW_NAME)).toEqual([]);
  expect(await findings(imports + spawn + NEW_NAME)).toEqual([]);
});

test.each([
  [["0.10"], `import std.env\n${OLD}`],
  [["0.10"], `${MISTAKE}print("1".to_int().to_string())`],
  [["0.14"], 'import std.fs\nprint(fs.exists("a").to_string())'],
  [["0.10", "0.14"], `import std.env\n${NEW}`],
])("only %j is tried for %j", (editions, source) => {
  const prelude = vi.spyOn(Stdlib.prototype, "prelude");
  analyze("main.mux", new MemoryProvider({ "main.mux": source }));
  expect([...new Set(prelude.mock.contexts)].map(({ edition }) => edition)).toEqual(editions);
  prelude.mockRestore();
});
