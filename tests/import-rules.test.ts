import { expect, test } from "vitest";
import { violationsIn } from "../scripts/import-rules.mjs";

test.each([
  ["compiler/check/a.ts", 'import { b } from "../lower/b.ts";', "compiler/check may not import compiler/lower/b.ts"],
  ["compiler/ir/a.ts", 'import type { B } from "wabt";', "may not import wabt"],
  ["compiler/driver/a.ts", '\nawait import("node:fs");', "a.ts:2: compiler/driver may not import node:fs"],
  ["compiler/index.ts", 'export * from "./node/disk.ts";', "may not import compiler/node/disk.ts"],
  ["compiler/node/a.ts", 'type B = import("../cli/b.ts").B;', "may not import compiler/cli/b.ts"],
  ["compiler/cli/a.ts", 'import "node:worker_threads";', "may not import node:worker_threads"],
  ["compiler/plugins/a.ts", 'import fs from "fs";', "may not import fs"],
  ["runtime/core/a.ts", 'import "../node/b.ts";', "may not import runtime/node/b.ts"],
  ["runtime/node/a.ts", 'import "../../compiler/index.ts";', "may not import compiler/index.ts"],
  ["compiler/loose.ts", "", "no row"],
])("%s breaks the rules with %j", (file, text, message) => {
  expect(violationsIn(file, text)).toEqual([expect.stringContaining(message)]);
});

test("a stage may import its own files and earlier stages, and a string is no import", () => {
  const text = 'import "./b.ts";\nimport "../../syntax/ast.ts";\nconst code = `import "node:fs"`;';
  expect(violationsIn("compiler/check/names/a.ts", text)).toEqual([]);
});
