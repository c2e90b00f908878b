import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { typeErrorsIn } from "../bindings/support.ts";
import { muxc } from "../support/muxc.ts";
import { projectRoot } from "../support/scratch.ts";
import { copyOf, storedJson, storedPath } from "./support.ts";

test("each command has all the flags that it had", async () => {
  for (const [command, flags] of Object.entries<string[]>(storedJson("names.json").flags)) {
    const { stdout } = await muxc(["help", command]);
    expect(stdout.split(/[\s,]+/), command).toEqual(expect.arrayContaining(flags));
  }
});

test("the commands end, print and write as they did, with a stored baseline too", { timeout: 300_000 }, async () => {
  const cwd = copyOf("project");
  for (const { command, json, writes = [], ...outcome } of storedJson("commands.json")) {
    const today = await muxc(command.split(" "), { cwd, input: "hi\n", env: { WHO: "Ada" } });
    expect(today, `${command}\n${today.stderr}`).toMatchObject(outcome);
    if (json) expect(JSON.parse(today.stdout), command).toMatchObject(json);
    expect(
      writes.filter((name) => !fs.existsSync(path.join(cwd, name))),
      command,
    ).toEqual([]);
  }
});

test("a library is built over its old files, and its user still passes tsc", async () => {
  const cwd = copyOf("library");
  expect(await muxc(["build", "shop.mux", "--lib", "-O0"], { cwd })).toMatchObject({ status: 0 });
  expect(fs.readFileSync(path.join(cwd, "shop.d.mts"))).not.toEqual(fs.readFileSync(storedPath("library/shop.d.mts")));
  expect(await typeErrorsIn(path.join(cwd, "user.mts"))).toEqual([]);
});

// The tests' quick build has no declarations, so this reads the sources that they are made from.
test("a user of the API still passes tsc", () => {
  const paths = {
    "mux-wasm": ["./compiler/index.ts"],
    "mux-wasm/runtime": ["./runtime/node/index.ts"],
    "mux-wasm/vite": ["./compiler/plugins/vite.ts"],
  };
  const { compilerOptions } = JSON.parse(fs.readFileSync(path.join(projectRoot, "tsconfig.json"), "utf8"));
  const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, baseUrl: ".", paths }, projectRoot);
  const program = ts.createProgram([storedPath("api.mts")], options);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(storedPath("api.mts")));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
});
