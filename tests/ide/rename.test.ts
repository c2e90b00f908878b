import { expect, test } from "vitest";
import { edited, editing, type Files } from "./support.ts";

function renamed(sources: string | Files, name: string) {
  const { ide, at, files } = editing(sources);
  const result = ide.rename(...at, name);
  return "refusal" in result ? result.refusal : edited(files, result.edits);
}

/** Each `@` is the name, before and after. */
test.each<Files>([
  { "main.mux": "auto @$ = 1\nfunc f(int old) returns int { return old }\nprint((@).to_string()) // old" },
  { "main.mux": "func f(int @$) where { @ > 0 } returns int {\n  print(@.\n  return @\n}" },
  { "main.mux": "class @$ { func copy() returns Self { return @.new() } }\nlist<@> all = []" },
  { "main.mux": "class A { int @$ where { @ >= 0 } }\nA.new().@" },
  { "main.mux": "enum E { A(int @$) where { @ > 0 } }" },
  { "main.mux": "import lib as @\n@$.f()", "lib.mux": "func f() returns void {}" },
  { "main.mux": "import lib.@ as g\ng()", "lib.mux": "func @$() returns void {}", "b.mux": "import lib\nlib.@()" },
  { "main.mux": "import lib.*\nmatch E.@$(1) { @(n) { } }", "lib.mux": "enum E { @(int) }" },
  {
    "lib.mux": "interface I { func @() returns void }\nfunc call<T is I>(T t) returns void { t.@() }",
    "main.mux": "import lib.*\nclass A is I { func @$() returns void {} }\nclass C { func old() returns void {} }",
    "b.mux": 'import lib.I\nclass B is I { func @() returns void {} }\ntest "t" { B.new().@() }',
  },
])("renames in %j", (files) => {
  const spelt = (name: string, cursor: string) =>
    Object.fromEntries(
      Object.entries(files).map(([path, text]) => [path, text.replaceAll("@", name).replace("$", cursor)]),
    );
  expect(renamed(spelt("old", "$"), "renewed")).toEqual(spelt("renewed", ""));
});

test.each<[string | Files, string, string]>([
  ["auto a$ = 1\nauto b = 2", "b", "would give an error at main.mux:2: 'b' is declared twice"],
  ["auto a = 1\nfunc f(int b$) returns int { return a + b }", "a", "would change what 'a' means at main.mux:2"],
  ["auto a$ = 1\nfunc f(int b) returns int { return a + b }", "b", "would change what 'b' means at main.mux:2"],
  ["const a$ = 1\nmatch 2 { b { } }", "b", "at main.mux:2"],
  ["class A { int x$\n int y }", "y", "declared twice"],
  [
    { "lib.mux": "func say$(string s) returns void {}", "main.mux": 'import lib.*\nprint("a")' },
    "print",
    "would change what 'print' means at main.mux:2",
  ],
  ["class A { int x$ }\nunknown.x = 1", "y", "cannot tell what 'x' means at main.mux:2"],
  ["auto a$ = 1", "while", "a word of the language"],
  ["auto a$ = 1", "1 b", "only ASCII letters"],
  ['print$("")', "say", "belongs to the standard library"],
  ["func main$() returns void {}", "start", "the language calls 'main'"],
  ['class A { func show$() returns string { return "" } }', "to_string", "would then call it"],
  [{ "main.mux": "import lib$", "lib.mux": "" }, "other", "the name of its file"],
  ["auto a = $ 1", "b", "no name here"],
])("refuses in %j the name %j", (sources, name, refusal) => {
  expect(renamed(sources, name)).toContain(refusal);
});
