import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { replaceSources } from "../../compiler/node/source-files.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

const [UNTIDY, TIDY] = ["if a {\nb( )}", "if a {\n  b()\n}\n"];
const PROJECT = { "mux-project.json": '{ "format": { "indent_count": 2 } }' };
const read = (...steps: string[]) => fs.readFileSync(path.join(...steps), "utf8");

test("it formats a project in its style, and leaves other people's files", async () => {
  const skipped = ["target/a.mux", "node_modules/a.mux", ".git/a.mux", "notes.txt"];
  const cwd = scratchFolder({
    ...PROJECT,
    ...Object.fromEntries(["src/a.mux", ...skipped].map((name) => [name, UNTIDY])),
    "tidy.mux": TIDY,
  });
  fs.symlinkSync("target/a.mux", path.join(cwd, "link.mux"));
  fs.chmodSync(path.join(cwd, "src/a.mux"), 0o750);
  expect(await muxc(["format", "-c"], { cwd })).toEqual({ status: 1, stdout: "would format src/a.mux\n", stderr: "" });
  expect(await muxc(["format", ".", "src"], { cwd })).toEqual({
    status: 0,
    stdout: "formatted src/a.mux\n",
    stderr: "",
  });
  expect(read(cwd, "src/a.mux")).toBe(TIDY);
  expect(fs.statSync(path.join(cwd, "src/a.mux")).mode & 0o777).toBe(0o750);
  for (const name of skipped) expect(read(cwd, name)).toBe(UNTIDY);

  expect((await muxc(["format", "link.mux"], { cwd })).status).toBe(0);
  expect(read(cwd, "target/a.mux")).toBe(TIDY);
  expect(await muxc(["format", "-"], { cwd, input: UNTIDY })).toEqual({ status: 0, stdout: TIDY, stderr: "" });
});

test.each([
  ["bad.mux", "bad.mux:1"],
  ["missing.mux", "cannot read 'missing.mux'"],
  ["mux-project.json", "is not a .mux file"],
])("with %s among the paths, nothing changes", async (name, message) => {
  const cwd = scratchFolder({ ...PROJECT, "a.mux": UNTIDY, "bad.mux": "f(" });
  const outcome = await muxc(["format", "a.mux", name], { cwd });
  expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(read(cwd, "a.mux")).toBe(UNTIDY);
});

test("a file that was edited meanwhile is not overwritten", () => {
  const folder = scratchFolder({ "a.mux": "old", "b.mux": "edited" });
  const [before, after] = [Buffer.from("old"), Buffer.from("new")];
  const rewrites = ["a.mux", "b.mux"].map((name) => ({ file: path.join(folder, name), before, after }));
  expect(() => replaceSources(rewrites)).toThrow("b.mux' was edited meanwhile");
  expect(fs.readdirSync(folder).map((name) => read(folder, name))).toEqual(["old", "edited"]);
});
