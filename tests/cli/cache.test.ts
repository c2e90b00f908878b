import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

function project(files: Record<string, string>) {
  const cwd = scratchFolder(files);
  const cache = scratchFolder();
  return {
    cache,
    save: (name: string, text: string) => fs.writeFileSync(path.join(cwd, name), text),
    run: (...flags: string[]) => muxc(["run", "-O0", ...flags, "main.mux"], { cwd, env: { MUX_CACHE_DIR: cache } }),
    entries: () => fs.readdirSync(cache).map((name) => path.join(cache, name)),
  };
}

test("a build is reused until an import changes, is shadowed, or the entry is damaged", async () => {
  const { save, run, entries } = project({
    "main.mux": "import lib.speak\nspeak.up()",
    "lib/speak.mux": "import word\nfunc up() returns void { print(word.TEXT) }",
    "word.mux": 'const string TEXT = "one"',
  });
  expect((await run()).stdout).toBe("one\n");
  const [entry] = entries();
  const { ino } = fs.statSync(entry);
  expect((await run()).stdout).toBe("one\n");
  expect(fs.statSync(entry).ino).toBe(ino);

  save("word.mux", 'const string TEXT = "two"');
  expect((await run()).stdout).toBe("two\n");
  save("lib/word.mux", 'const string TEXT = "near"');
  expect((await run()).stdout).toBe("near\n");

  const sound = fs.readFileSync(entry);
  const damaged = Buffer.from(sound);
  damaged.write("fear", damaged.lastIndexOf("near"));
  fs.writeFileSync(entry, damaged);
  expect((await run()).stdout).toBe("near\n");
  expect(fs.readFileSync(entry)).toEqual(sound);
});

test("the compiler's bytecode is kept by a build, and replaced when it is damaged", async () => {
  const cwd = scratchFolder({ "main.mux": 'print("hi")' });
  const cache = scratchFolder();
  const build = async () => {
    expect(await muxc(["build", "main.mux"], { cwd, env: { MUX_CACHE_DIR: cache } })).toMatchObject({ status: 0 });
    const [name, ...others] = fs.readdirSync(cache);
    expect(others).toEqual([]);
    const file = path.join(cache, name);
    return { file, inode: fs.statSync(file).ino, wasm: fs.readFileSync(path.join(cwd, "main.wasm")) };
  };
  const first = await build();
  expect(await build()).toEqual(first);
  fs.truncateSync(first.file, 1000);
  expect((await build()).wasm).toEqual(first.wasm);
  expect(fs.statSync(first.file).size).toBeGreaterThan(1000);
});

test("flags are part of the key, and the oldest entries make room", async () => {
  const { cache, run, entries } = project({ "main.mux": "auto n = 9223372036854775807\nn++\nprint(n.to_string())" });
  for (let index = 0; index < 500; index++) {
    const file = path.join(cache, `${index.toString(16).padStart(8, "0")}.entry`);
    fs.writeFileSync(file, "");
    fs.utimesSync(file, index, index);
  }
  expect((await run()).stderr).toContain("panic: integer increment overflow");
  expect((await run("--overflow", "wrap")).stdout).toBe("-9223372036854775808\n");
  expect(entries().length).toBe(500);
  expect(path.basename(entries().sort()[0])).toBe("00000002.entry");
});

test("a cache that cannot be written costs only time", async () => {
  const cwd = scratchFolder({ "main.mux": 'print("hi")', taken: "" });
  const outcome = await muxc(["run", "-O0", "main.mux"], { cwd, env: { MUX_CACHE_DIR: "taken/cache" } });
  expect(outcome).toEqual({ status: 0, stdout: "hi\n", stderr: "" });
});

test("a build that prints its passes is never taken from the cache, and a wrong pass is named", async () => {
  const cwd = scratchFolder({ "main.mux": "auto n = 111222333" });
  const run = (MUX_DEBUG: string) => muxc(["run", "-O0", "main.mux"], { cwd, env: { MUX_DEBUG } });
  const printed = { status: 0, stderr: expect.stringContaining("111222333") };
  expect([await run("print-after=lower"), await run("print-after=lower")]).toMatchObject([printed, printed]);
  expect(await run("no-such")).toMatchObject({ status: 2, stderr: expect.stringContaining("MUX_DEBUG has 'no-such'") });
});
