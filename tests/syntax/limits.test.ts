import { describe, expect, test } from "vitest";
import { limits } from "../../compiler/diagnostics/limits.ts";
import { errorsOf, parseText } from "./support.ts";

const series = (count: number, item: (index: number) => string, separator: string) =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);
const codes = (source: string) => parseText(source).diagnostics.map(({ code }) => code);

test.each([
  ["a sum of 5,000 terms", `auto sum = ${series(5000, String, " + ")}`],
  ["1,000 else ifs", series(1000, (n) => `if x == ${n} { y = ${n} }`, " else ")],
  ["a literal of 100,000 items", `auto items = [${series(100_000, String, ", ")}]`],
  ["1,000 variants", `enum Big { ${series(1000, (n) => `V${n}(int)`, ", ")} }`],
  ["10,000 comparisons that each might open type arguments", `auto all = [${series(10_000, () => "a < b", ", ")}]`],
  ["a string of a million escapes", `auto text = "${"\\n".repeat(1_000_000)}"`],
])("%s parses", (_, source) => {
  expect(errorsOf(source)).toEqual([]);
});

describe.each([
  ["parentheses", "x = ", "(", "1", ")", ""],
  ["calls", "", "f(", "1", ")", ""],
  ["maps", "x = ", "{1: ", "1", "}", ""],
  ["prefix operators", "x = ", "!", "a", "", ""],
  ["powers", "x = ", "2 ** ", "2", "", ""],
  ["blocks", "", "if a { ", "b()", " }", ""],
  ["matches with values", "x = ", "match a { _ { ", "1", " } }", ""],
  ["lambdas", "x = ", "func() returns void { f = ", "1", " }", ""],
  ["classes", "", "class C { func f() returns void { ", "", " } }", ""],
  ["types", "", "list<", "int", ">", " x"],
  ["patterns", "match x { ", "some(", "_", ")", " { } }"],
])("nested %s", (_, start, open, middle, close, end) => {
  const nested = (depth: number) => start + open.repeat(depth) + middle + close.repeat(depth) + end;

  test("parse up to the limit", () => expect(errorsOf(nested(limits.nesting - 1))).toEqual([]));
  test("are refused once past it", () => expect(codes(nested(5000))).toEqual(["E0902"]));
});

test("chains past their limits are refused", () => {
  expect(codes(`x = 1${" + 1".repeat(limits.operatorChain)}`)).toEqual([]);
  expect(codes(`x = 1${" + 1".repeat(limits.operatorChain + 1)}`)).toEqual(["E0903"]);
  expect(codes(`x = a${".b".repeat(limits.postfixChain + 1)}`)).toEqual(["E0903"]);
});

test("a file past its limits is refused", () => {
  expect(codes(" ".repeat(limits.sourceBytes))).toEqual([]);
  expect(codes(" ".repeat(limits.sourceBytes + 1))).toEqual(["E0901"]);
  expect(codes("(".repeat(limits.tokens + 1))).toEqual(["E0901"]);
});

test("errors stop at their limit, and say so", () => {
  const found = codes("let x = 1\n".repeat(10_000));
  expect(found).toEqual([...Array(limits.syntaxErrors).fill("E0120"), "E0904"]);
});
