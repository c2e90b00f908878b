// The examples in the optimiser's comments are its snapshot tests. One is the indented lines under "// Before:", and
// those under "// After PASS:".
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { PASSES } from "../../compiler/optimize/passes.ts";
import { projectRoot } from "../support/scratch.ts";
import { after, parseValid, textOf } from "./run-ir.ts";

const EXAMPLE = /^\/\/ Before:\n((?:\/\/ {3}.*\n)+)\/\/ After (\S+):\n((?:\/\/ {3}.*\n)+)/gm;

const root = path.join(projectRoot, "compiler");
const sources = fs
  .readdirSync(root, { recursive: true, encoding: "utf8" })
  .filter((file) => /^(ir|optimize)\b.*\.ts$/.test(file))
  .map((file) => ({ file, text: fs.readFileSync(path.join(root, file), "utf8") }));
const uncommented = (lines: string) => lines.replaceAll(/^\/\//gm, "");
const examples = sources.flatMap(({ file, text }) =>
  [...text.matchAll(EXAMPLE)].map(([, before, pass, expected]) => ({
    file,
    pass,
    before: uncommented(before),
    expected: uncommented(expected),
  })),
);

test.each(examples)("$file: $pass", ({ pass, before, expected }) => {
  expect(textOf(parseValid(expected))).not.toBe(textOf(parseValid(before)));
  expect(textOf(after(pass, before))).toBe(textOf(parseValid(expected)));
});

test("every pass has an example, and none is passed over", () => {
  const without = Object.keys(PASSES).filter((pass) => !examples.some((example) => example.pass === pass));
  // Its example needs a thousand parameters, and is the next test.
  expect(without).toEqual(["wide-calls"]);
  expect(examples.length).toBe(sources.flatMap(({ text }) => text.match(/^\/\/ Before/gm) ?? []).length);
});

test("wide-calls", () => {
  const params = Array.from({ length: 1000 }, (_, index) => `%a${index}: i64`).join(", ");
  const zeros = new Array(1000).fill(0).join(", ");
  const before = `
    func wide(${params}, %last: i64) -> i64 { br return %last }
    func f() -> i64 {
      %r: i64 = call wide ${zeros}, 7
      br return %r
    }`;
  const expected = `
    func wide(${params}) -> i64 {
      %last: i64 = load [spilled.0.i64+0]
      br return %last
    }
    func f() -> i64 {
      store [spilled.0.i64+0] 7
      %r: i64 = call wide ${zeros}
      br return %r
    }`;
  expect(textOf(after("wide-calls", before))).toBe(textOf(parseValid(expected)));
});
