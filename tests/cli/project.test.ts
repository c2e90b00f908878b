import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readProject } from "../../compiler/node/project.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

const FILE = "mux-project.json";
const NEWER = '{ "edition": "0.14" }';

test("the nearest file applies, but none above a repository", () => {
  const root = scratchFolder({
    [FILE]: NEWER,
    "a/b/keep": "",
    [`c/${FILE}`]: "{}",
    "d/.git": "",
    "d/e/keep": "",
  });
  const editions = ["a/b", "c", "d/e"].map((folder) => readProject(path.join(root, folder)).edition);
  expect(editions).toEqual(["0.14", undefined, undefined]);
});

test.each([
  [`\uFEFF${NEWER}\r\n`, "0.14", undefined],
  [Buffer.from(`\uFEFF${NEWER}`, "utf16le"), "0.14", undefined],
  ['{ "edition": "0.10", "format": {} }', "0.10", undefined],
  ['{ "edition": "0.14", "fromat": {} }', "0.14", `the key "fromat" is ignored; did you mean 'format'?`],
  ['{ "edition": 0.14 }', undefined, 'it must be "0.10" or "0.14", with the quotes'],
  ['{ "edition": "0.14", }', undefined, "it is ignored, as it is not JSON"],
  ["", undefined, "it is ignored, as it is not JSON"],
  ["null", undefined, "it holds no object"],
])("%j gives %s", (content, edition, warning) => {
  const project = readProject(scratchFolder({ [FILE]: content }));
  expect(project).toMatchObject({ edition, warnings: warning ? [expect.stringContaining(warning)] : [] });
});

test("the flag beats the file, and a cached build is of one edition", async () => {
  const cwd = scratchFolder({ "a.mux": 'print("a".to_bytes().to_string())', [FILE]: NEWER });
  const run = (...flags: string[]) => muxc(["run", "-O0", ...flags, "a.mux"], { cwd });
  expect(await run()).toEqual({ status: 0, stdout: 'b"a"\n', stderr: "" });
  expect((await run("--edition", "0.10")).stdout).toBe("[97]\n");
  fs.writeFileSync(path.join(cwd, FILE), "[]");
  expect(await run()).toEqual({
    status: 0,
    stdout: "[97]\n",
    stderr: expect.stringMatching(/^warning: mux-project.json: .*\n$/),
  });
});
