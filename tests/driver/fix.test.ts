import { expect, test } from "vitest";
import { applyEdits } from "../../compiler/diagnostics/fix.ts";
import { fixPrograms } from "../../compiler/driver/fix.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";

function fix(text: string) {
  const { files, analysis } = fixPrograms(
    [{ path: "main.mux" }],
    new MemoryProvider({ "main.mux": Buffer.from(text) }),
  );
  return { text: files.length === 0 ? text : Buffer.from(files[0].after).toString(), left: analysis.diagnostics };
}

test.each([
  ["let a = 1; # one\nvar b = a;;", "auto a = 1 // one\nauto b = a"],
  ['\uFEFFauto a = 1\r\nprint("é"); (a)++\r\n', '\uFEFFauto a = 1\r\nprint("é")\r\n(a)++\r\n'],
  ["pub fn f(int x) -> int { return x − 1; }", "func f(int x) returns int { return x - 1 }"],
  ["if 1 === 2 and not true {\u00A0} elif 1 ≠ 2 or false {}", "if 1 == 2 && !true { } else if 1 != 2 || false {}"],
  ["print(“a; b”)", 'print("a; b")'],
  ["class P { int x func f() returns int { return x } }", "class P { int x func f() returns int { return self.x } }"],
  [
    "class P { int x func f() returns func() returns int { return func() returns int { return x } } }",
    "class P { int x func f() returns func() returns int { return func() returns int { return self.x } } }",
  ],
  ['test "t" { _ = math::sqrt(2.0) }', 'import std.math\n\ntest "t" { _ = math.sqrt(2.0) }'],
])("%j is mended", (text, mended) => {
  expect(fix(text)).toEqual({ text: mended, left: [] });
});

test.each([
  ["if not 1 == 2 {}", "if !1 == 2 {}"],
  ["func f() {}", "func f() returns void {}"],
  ["auto total = 1\n_ = totl", "auto total = 1\n_ = total"],
  ["_ = math.nothing", "import std.math\n\n_ = math.nothing"],
  ["auto a = 1\na == 2", "auto a = 1\na = 2"],
  ["auto a = 1\na * (a + 1)", "auto a = 1\na *= (a + 1)"],
  ['auto s = ""\ns.trim()', 'auto s = ""\ns = s.trim()'],
  ['"1".to_int()', '_ = "1".to_int()'],
  [
    "class P { int x func f() returns int { if true { auto x = 1 } return x } }",
    "class P { int x func f() returns int { if true { auto x = 1 } return self.x } }",
  ],
  // The ';' is in a string whose end the missing quote has shifted.
  ['print("a)\nprint("b;\n")', undefined],
])("%j is only offered a fix", (text, offered) => {
  const { text: after, left } = fix(text);
  expect(after).toBe(text);
  if (offered) expect(applyEdits(text, left[0].fixes?.[0].edits ?? [])).toBe(offered);
});

test.each([
  "class P { int x common func f() returns int { return x } }",
  "class P { int x = 1 int y = x }",
  "class P { func g() returns void {} common func f() returns void { g() } }",
])("%j is given no 'self', as it has none", (text) => {
  const { text: after, left } = fix(text);
  expect(after).toBe(text);
  expect(left.map(({ help, fixes }) => [help, fixes])).toEqual([
    [expect.stringContaining("have no 'self'"), undefined],
  ]);
});

test.each([
  ["char", String.raw`'\''`],
  ["char", `'"'`],
  ["char", String.raw`'\u{8}'`],
  ["string", String.raw`"it's \"\\\0\n\u{1}\u{200B}é"`],
])("the arm that is added for the %s %s spells it as Mux does", (type, literal) => {
  const text = `func f(${type} x) returns void { match (x, true) { (${literal}, true) { } } }`;
  const [{ fixes = [] }] = fix(text).left;
  const mended = applyEdits(text, fixes[0].edits);
  expect(mended).toContain(`(${literal}, false) {`);
  expect(fix(mended).left).toEqual([]);
});
