import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { muxc } from "../support/muxc.ts";
import { projectRoot, scratchFolder } from "../support/scratch.ts";

const HELLO = 'print("hello")\n';
const MISSPELT = "auto count = 1\nprint(cuont.to_string())\n";

test("--version prints the package's version", async () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(projectRoot, "package.json"), "utf8"));
  expect(await muxc(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

test.each([
  [[], "Usage: muxc"],
  [["biuld", "a.mux"], "Did you mean build?"],
  [["run"], "missing required argument"],
  [["run", "absent.mux"], "cannot read 'absent.mux': no such file or directory"],
  [["run", "a"], "did you mean 'a.mux'?"],
  [["check", "."], "cannot read '.': it is a folder"],
  [["build", "a.mux", "-O7"], "Allowed choices are 0, s"],
  [["build", "a.mux", "-o", "a.mux"], "would overwrite source"],
  [["run", "a.mux", "--timeout", "soon"], "Give a time such as"],
  [["run", "a.mux", "--max-memory", "lots"], "Give a size such as"],
  [["run", "a.mux", "--allow-dir", "absent"], "there is no folder 'absent'"],
  [["run", "cut.wasm"], "cannot run 'cut.wasm': the module is cut short"],
])("wrong usage has status 2: %j", async (words, message) => {
  const cwd = scratchFolder({ "a.mux": HELLO, "cut.wasm": "\0asm\x01\0\0\0\x01\x20" });
  expect(await muxc(words, { cwd })).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

describe("check", () => {
  test("shows the line, the code and the fix, in colour only when asked", async () => {
    const cwd = scratchFolder({ "a.mux": MISSPELT });
    const { status, stdout, stderr } = await muxc(["check", "a.mux"], { cwd, env: { NO_COLOR: undefined } });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/E0\d{3}.*a\.mux:2:7.*print\(cuont.*\^{5}.*'count'/s);
    expect(stderr).not.toContain("\x1b[");
    const forced = await muxc(["check", "a.mux"], { cwd, env: { NO_COLOR: undefined, FORCE_COLOR: "1" } });
    expect(forced.stderr).toContain("\x1b[");
  });

  test("prints JSON on standard output", async () => {
    const cwd = scratchFolder({ "bad.mux": MISSPELT, "good.mux": HELLO });
    const bad = await muxc(["check", "--format", "json", "bad.mux"], { cwd });
    expect([bad.status, bad.stderr]).toEqual([1, ""]);
    expect(JSON.parse(bad.stdout)).toMatchObject([{ severity: "error", file: "bad.mux", line: 2, column: 7 }]);
    expect(await muxc(["check", "--format=json", "good.mux"], { cwd })).toEqual({
      status: 0,
      stdout: "[]\n",
      stderr: "",
    });
  });

  test("has the stack for a sum of 9,000 terms", async () => {
    const cwd = scratchFolder({
      "sum.mux": `auto x = 1\nauto total = x${" + x".repeat(9000)}\nprint(total.to_string())`,
    });
    expect(await muxc(["check", "sum.mux"], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});

describe("build", () => {
  test("writes the bytes that the API gives, and keeps them when the next build fails", async () => {
    const name = "café menu";
    const cwd = scratchFolder({ [`${name}.mux`]: HELLO });
    expect(await muxc(["build", `${name}.mux`], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
    fs.writeFileSync(path.join(cwd, `${name}.mux`), MISSPELT);
    expect((await muxc(["build", `${name}.mux`], { cwd })).status).toBe(1);

    expect(fs.readdirSync(cwd).sort()).toEqual([`${name}.mux`, `${name}.wasm`]);
    const written = new Uint8Array(fs.readFileSync(path.join(cwd, `${name}.wasm`)));
    expect(written).toEqual(await build(HELLO, { fileName: `${name}.mux` }));
    expect((await muxc(["run", `${name}.wasm`], { cwd })).stdout).toBe("hello\n");
  });

  test("--emit prints a stage and writes no file", async () => {
    const cwd = scratchFolder({ "a.mux": HELLO });
    expect((await muxc(["build", "a.mux", "-Os", "--emit", "wat"], { cwd })).stdout).toMatch(/^\(module.*"_start"/s);
    expect((await muxc(["build", "a.mux", "-O0", "--emit", "ir"], { cwd })).stdout).toContain("write_line");
    expect(fs.readdirSync(cwd)).toEqual(["a.mux"]);
  });
});
