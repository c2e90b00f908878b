import fs from "node:fs";
import { expect, test } from "vitest";
import { limits } from "../../compiler/diagnostics/limits.ts";
import { format } from "../../compiler/format/index.ts";
import { readFormatOptions } from "../../compiler/format/options.ts";
import { mutator } from "../syntax/mutations.ts";
import { faultIn, someOptions, statementsOf, withTrivia } from "./support.ts";

const sample = fs.readFileSync(new URL("layout.mux", import.meta.url), "utf8");

test("the default layout", async () => {
  await expect(format(sample).output).toMatchFileSnapshot("layout.snap.txt");
  expect(faultIn(sample)).toBeUndefined();
});

test.each([
  [{ enabled: false }, "x=  (", "x=  ("],
  [{ indent_type: "tab" }, "if a {\nb()}", "if a {\n\tb()\n}\n"],
  [{ indent_type: "tab", indent_count: 2 }, "if a {\nb()}", "if a {\n\t\tb()\n}\n"],
  [{ indent_count: 2 }, "if a {\nb()}", "if a {\n  b()\n}\n"],
  [{ line_width: 10 }, "x = first + second", "x = first +\n    second\n"],
  [{ brace_style: "next_line" }, "if a {\nb()} else {c()}", "if a\n{\n    b()\n}\nelse\n{\n    c()\n}\n"],
  [{ brace_style: "next_line" }, "func f() returns int { return 1 }", "func f() returns int\n{\n    return 1\n}\n"],
  [{ where_position: "same_line" }, "func f()\nwhere {a}\nreturns int {}", "func f() where { a } returns int {}\n"],
  [{ blank_lines_between_declarations: 0 }, "class A {}\n\nclass B {}", "class A {}\nclass B {}\n"],
  [{ blank_lines_between_declarations: 2 }, "class A {}\n// b\nclass B {}", "class A {}\n\n\n// b\nclass B {}\n"],
  [{ blank_lines_between_members: 1 }, "class A {int x int y}", "class A {\n    int x\n\n    int y\n}\n"],
  [
    { blank_lines_before_functions: 0 },
    "interface A {int x\n\nfunc f()}",
    "interface A {\n    int x\n    func f()\n}\n",
  ],
  [{ trailing_comma: "never" }, "x = [\na,]", "x = [\n    a\n]\n"],
  [{ trailing_comma: "always" }, "f([a], {:})\nmatch a { _ {} }", "f([a,], {:})\nmatch a { _ {}, }\n"],
])("%j", (settings, text, expected) => {
  expect(format(text, readFormatOptions(settings, expect.unreachable)).output).toBe(expected);
});

test.each([
  ["nothing", " \n\n", ""],
  ["only a comment", "\n// a  \n\n", "// a\n"],
  ["line ends, but not those in literals and comments", 'a="x \r\ny"\r\n/*\r\n*/\rb', 'a = "x \r\ny"\n/*\r\n*/\nb\n'],
  ["a byte-order mark", "\uFEFFx=1", "\uFEFFx = 1\n"],
  ["the spelling of literals", "x=[0xFF,1_0,.5,'\\u{41}']", "x = [0xFF, 1_0, .5, '\\u{41}']\n"],
  ["a class named where", "class where{int x}", "class where { int x }\n"],
])("%s", (_, text, expected) => {
  expect(format(text).output).toBe(expected);
});

test("UTF-16 stays UTF-16", () => {
  const utf16 = (text: string) => Uint8Array.from(Buffer.from(`\uFEFF${text}`, "utf16le"));
  expect(format(utf16('x="é"')).output).toEqual(utf16('x = "é"\n'));
});

test("a syntax error gives no text", () => {
  expect(format("func f() returns int")).toEqual({ diagnostics: [expect.objectContaining({ severity: "error" })] });
});

test("a fault in the settings gives a warning and the default", () => {
  const warnings: string[] = [];
  const options = readFormatOptions({ line_widht: 9, indent_count: 0, enabled: "no" }, (fault) => warnings.push(fault));
  expect(options).toEqual(readFormatOptions());
  expect(warnings).toEqual([
    `"format.line_widht" is ignored; did you mean 'line_width'?`,
    '"format.indent_count" is ignored; it must be a whole number, from 1 to 100',
    '"format.enabled" is ignored; it must be true or false',
  ]);
});

test.each([
  ["sum", `x = 1${" + 1".repeat(limits.operatorChain)}`],
  ["chain", `x = a${".f()".repeat(limits.postfixChain / 2)}`],
  ["nest", `${"f([".repeat(limits.nesting / 2 - 1)}1${"])".repeat(limits.nesting / 2 - 1)}`],
])("the longest %s", (_, text) => {
  expect(format(text).output?.replace(/[\s,]/g, "")).toBe(text.replaceAll(" ", ""));
});

test("comments anywhere, with any options", () => {
  const { below } = mutator();
  const statements = statementsOf([sample]);
  for (let round = 0; round < 100; round++) {
    const [text, options] = [withTrivia(statements[below(statements.length)], below), someOptions(below)];
    expect(faultIn(text, options), `${JSON.stringify(options)}\n${text}`).toBeUndefined();
  }
});
