// In these sources "‸" is the cursor, «…» marks a symbol's declaration and ‹…› each of its uses.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { formatType } from "../../compiler/check/types.ts";
import { textOf } from "../../compiler/diagnostics/source.ts";
import { analyze } from "../../compiler/driver/frontend.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";
import { keywords } from "../../compiler/syntax/tokens.ts";
import { loadProgram } from "../support/programs.ts";
import { projectRoot } from "../support/scratch.ts";

const MARKS = /[‸«»‹›]/g;

function open(marked: string, others: Record<string, string> = {}) {
  const files = Object.entries({ ...others, "main.mux": marked });
  const provider = new MemoryProvider(Object.fromEntries(files.map(([name, text]) => [name, text.replace(MARKS, "")])));
  const { tree, diagnostics, crash } = analyze("main.mux", provider, { blocks: "all" });
  if (!tree) throw crash;
  const marks = files.flatMap(([file, text]) =>
    [...text.matchAll(MARKS)].map(({ 0: mark, index }, before) => ({ file, mark, offset: index - before })),
  );
  return { index: tree.index(), diagnostics, marks, cursor: marks.find(({ mark }) => mark === "‸")?.offset ?? -1 };
}

const SHOP = { "shop/prices.mux": "const TAX = 20\nenum Coin { Cent }\nfunc total() returns int { return TAX }" };

describe("from any of its names, a symbol's declaration and uses are found", () => {
  test.each<[string, string, string, Record<string, string>?]>([
    ["a variable", "variable", "auto «n» = 1  { auto n = (‹n›) + 1  n++ }  ‹n› = ((‹n›))"],
    [
      "a parameter",
      "variable",
      "func f(int «n») where { ‹n› > 0 } returns func() returns int { return func() returns int { return ‹n› } }",
    ],
    ["an interface's parameter", "variable", "interface I { func f(int «n») where { ‹n› > 0 } returns int }"],
    ["a payload's name", "variable", "enum E { V(int «n») where { ‹n› > 0 } }"],
    ["a binding", "variable", "match [1] { [_, ..«rest»] if ‹rest›.is_empty() { _ = ‹rest› } rest { _ = rest } }"],
    ["a constant", "variable", 'const «TOP» = 1  match 1 { ‹TOP› { } _ { } }  test "t" { _ = ‹TOP› }'],
    [
      "a variable in a body that is checked twice",
      "variable",
      "auto «x» = none  func f() returns bool { return ‹x›.is_some() }  _ = ‹x›.value().size()  ‹x› = some([1])",
    ],
    [
      "a lambda's parameter in a constant without a type",
      "variable",
      "class C { const F = func(int «n») returns int { return ‹n› } }  _ = C.F",
    ],
    ["a function", "function", "_ = ‹f›(1)  func «f»<T>(T a) returns T { return ‹f›<T>(a) }"],
    [
      "a method",
      "function",
      "class C { int size  func «size»() returns int { return self.size } }  _ = C.new().‹size›() + [1].size()",
    ],
    [
      "a field",
      "field",
      "class C { const int «n» = 1 where { ‹n› > 0 }  func f() returns int { return self.‹n› + C.‹n› } }",
    ],
    [
      "an interface's field",
      "field",
      "interface I { int «n» }  func f<T is I>(T a, dyn<I> b) returns int { return a.‹n› + b.‹n› }",
    ],
    ["a variant", "variant", "enum E { «A», B }  match (‹A›, E.‹A›) { (‹A›, E.‹A›) { _ = ‹A›.new() } _ { } }"],
    ["a class", "class", "class «C» { list<‹C›> all  func f(‹Self› other) returns void { } }  ‹C› c = ‹C›.new()"],
    [
      "a type parameter",
      "typeParameter",
      "class C<«T»> { ‹T› a  func f<U>(U b) returns list<‹T›> { return list<‹T›>() } }  func g<T>(T a) returns void { }",
    ],
    [
      "a module",
      "module",
      "import shop.‹prices›  import shop.‹prices›.TAX  ‹prices›.Coin c = ‹prices›.Coin.Cent",
      SHOP,
    ],
    ["a module of the stdlib", "module", "import std.‹math›  import std.‹math›.pi  _ = ‹math›.sqrt(pi)"],
    ["a module's alias", "importAlias", "import shop.prices as «p»  ‹p›.Coin c = ‹p›.Coin.Cent", SHOP],
    ["an item's alias", "importAlias", "import std.math.(pi as «PI», sqrt)  _ = sqrt(‹PI›)"],
    [
      "an imported item",
      "variable",
      "import prices  import prices.(‹TAX›)  _ = ‹TAX› + prices.‹TAX›",
      { "prices.mux": "const «TAX» = 20  _ = ‹TAX›" },
    ],
    ["beside type errors", "variable", 'auto «n» = 1  missing(‹n›)  _ = ‹n› + "a"  ‹n›.nothing(‹n›)  return ‹n›'],
    [
      "beside syntax errors",
      "variable",
      "auto «xs» = [1]\nauto n = ‹xs›.\nif ‹xs›. { _ = ‹xs› }\nmatch 1 { n if ‹xs›.\n}",
    ],
    ["the alias of a failed import", "importAlias", "import nowhere as «gone»  ‹gone›.f()"],
  ])("%s", (_, kind, source, others) => {
    const { index, marks } = open(source, others);
    const expected = marks.flatMap(({ file, mark, offset }, at) =>
      "«‹".includes(mark) ? { file, start: offset, end: marks[at + 1].offset, isDeclaration: mark === "«" } : [],
    );
    for (const { file, start, end } of expected) {
      const symbol = index.occurrenceAt(file, start)?.symbol;
      expect(symbol?.kind, `at ${start}`).toBe(kind);
      expect(index.occurrenceAt(file, end)?.symbol).toBe(symbol);
      const found = symbol && index.occurrencesOf(symbol);
      expect(
        found?.map(({ span, isDeclaration }) => ({
          file: span.file.path,
          start: span.start,
          end: span.end,
          isDeclaration,
        })),
      ).toEqual(expected);
    }
  });
});

test("an alias knows its target, and a name from the stdlib its declaration", () => {
  const { index, cursor } = open("import std.math.sqrt as root  _ = ro‸ot(2.0)");
  const alias = index.occurrenceAt("main.mux", cursor)?.symbol;
  const target = alias?.kind === "importAlias" ? alias.target : undefined;
  expect(target?.kind === "function" && [textOf(target.span), target.span.file.isStdlib]).toEqual(["sqrt", true]);
});

describe("the expression at the cursor has its type", () => {
  const PRELUDE =
    "class P { list<string> names }\nfunc f(int a, string b, int c = 0) returns int { return a }\nauto p = P.new()\n";
  const typeAt = (source: string) => {
    const { index, cursor } = open(PRELUDE + source);
    const found = index.expressionAt("main.mux", cursor);
    return found && formatType(found.type);
  };

  test.each([
    ["_ = p.na‸mes[0]", "list<string>"],
    ["auto x = no‸ne  x = some(1.5)", "optional<float>"],
    ["p.names‸.", "list<string>"],
    ["auto n = p.names[0]‸.\nprint(n)", "string"],
    ["func g(&P q) returns void {\n  for name in q.names‸. { }\n}", "list<string>"],
    ["print(p.names.map(func(string s) returns int {\n  return s‸.\n}).to_string())", "string"],
    ["p.names‸.siz()", "list<string>"],
    ["import nowhere\nnowhere.g(1 + p.names‸)", "list<string>"],
  ])("%j", (source, type) => expect(typeAt(source)).toBe(type));

  test("a call is not hidden by its defaults", () => {
    const { index, cursor } = open(`${PRELUDE}_ = ‸f(1, "b")`);
    expect(index.expressionAt("main.mux", cursor)).toMatchObject({ kind: "call", callee: { name: "f" } });
  });

  test.each([
    ["f(‸ 1, ", "f", ["int"]],
    ["p.names.insert(‸ 0, ", "insert", ["list<string>", "int"]],
    ["f(1, ‸", "f", ["int"]],
  ])("%j keeps its callee and operands", (source, callee, types) => {
    const { index, cursor } = open(PRELUDE + source);
    const found = index.expressionAt("main.mux", cursor);
    const salvage = found?.kind === "void" ? found.salvage : undefined;
    expect([salvage?.callee?.name, salvage?.operands.map(({ type }) => formatType(type))]).toEqual([callee, types]);
  });
});

test("half-typed code gets its syntax error and no other, and settles no type", () => {
  const { diagnostics } = open('auto x = none\nx = some(1 + missing.\nx = some("a")\nx = some(2) + \n');
  expect(diagnostics.filter(({ code }) => !code.startsWith("E01"))).toEqual([]);
});

test("every name in the test programs is resolved, to a symbol of that name", () => {
  const CONTEXTUAL = ["_", "new", "dyn", "where", "use", "test", "bench", "extern", "async"];
  const RENAMED = /^(Self|(list_)?from_(json|csv))$/;
  const TOKEN =
    /^#!.*|"""[\s\S]*?"""|b?"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\/.*|\/\*[\s\S]*?\*\/|\d\w*|([A-Za-z_]\w*)/g;
  const root = path.join(projectRoot, "tests/programs");
  const unresolved: string[] = [];
  let checked = 0;
  for (const entry of fs.readdirSync(root, { recursive: true, encoding: "utf8" })) {
    if (!/^\w+\/([^/]+|[^/]+\/main)\.mux$/.test(entry.replaceAll(path.sep, "/"))) continue;
    const { fileName, files } = loadProgram(path.join(root, entry));
    const { program } = analyze(fileName, new MemoryProvider(files), { blocks: "all" });
    for (const { path: file, topLevel } of program?.modules ?? []) {
      const occurrences = new Map(
        program
          ?.index()
          .occurrencesIn(file)
          .map((each) => [each.span.start, each]),
      );
      for (const { 1: name, index } of topLevel.span.file.text.matchAll(TOKEN)) {
        const found = occurrences.get(index);
        if (!name || (!found && (keywords.has(name) || CONTEXTUAL.includes(name)))) continue;
        checked++;
        if (found && textOf(found.span) === name && (found.symbol.name === name || RENAMED.test(name))) continue;
        unresolved.push(`${entry} ${file}:${topLevel.span.file.position(index).line} ${name}`);
      }
    }
  }
  expect(unresolved).toEqual([]);
  expect(checked).toBeGreaterThan(10_000);
});
