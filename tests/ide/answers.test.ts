import { describe, expect, test } from "vitest";
import { textOf } from "../../compiler/diagnostics/source.ts";
import type { OutlineItem } from "../../compiler/ide/index.ts";
import { editing, placeOf, SHAPES } from "./support.ts";

const withShapes = (code: string) => editing({ "shapes.mux": SHAPES, "main.mux": `import shapes.*\n${code}` });

test.each([
  ["auto p$ = [Point.new()]", "list<Point> p", undefined],
  ["Point.new().shi$ft(1)", "func shift(int dx, int dy = 0) returns void", "Moves it.\nIn place."],
  ["Point.new().y$ +", "int y", "Upwards."],
  ["Poi$nt.origin()", "class Point is Named", undefined],
  ["Point.ori$gin()", "common func origin() returns Point", undefined],
  ["Sha$pe s = Dot", "enum Shape", "A figure."],
  ["auto s = Cir$cle(1.0)", "Circle(float radius)", undefined],
  ['auto m = {"a": 1.5}\nm.g$et(', "func get(string key) returns optional<float>", expect.any(String)],
  ["import std.math.sqrt as root\nro$ot(2.0)", "func sqrt(float x) returns float", "The square root; NaN below zero."],
  ["import std.ma$th", "import std.math", expect.stringMatching(/^Functions of floats/)],
  ["func f$<T is Named>(T t) returns void {}", "func f<T is Named>(T t) returns void", undefined],
  ["// Not of n.\nfunc f(int n$) returns void {}", "int n", undefined],
  ["auto b = 1 $< 2", "bool", undefined],
])("hover in %j", (code, declaration, documentation) => {
  const { ide, at } = withShapes(code);
  const found = ide.hover(...at);
  expect([found?.declaration, found?.documentation]).toEqual([declaration, documentation]);
});

test.each([
  ["Point.new().shift($", "func shift([int dx], int dy = 0) returns void"],
  ["Point.new().shift(area(Dot).to_int(), $)", "func shift(int dx, [int dy = 0]) returns void"],
  ["Point.new().shift([1, 2, $", "func shift([int dx], int dy = 0) returns void"],
  ['Point.new().shift(map<int, int>.new().size() + ",".size()$', "func shift([int dx], int dy = 0) returns void"],
  ["func f() returns void {\n  area(Circle($\n  auto x = 1\n}", "Circle([float radius])"],
  ['auto xs = ["a"]\nxs.push_back($', "func push_back([string item]) returns void"],
  ["range(0, 9, $", "func range(int from, int to, [int step]) returns list<int>"],
  ["func f(func(int) returns bool test) returns void { test($) }", "test([int]) returns bool"],
  ["area(Dot)$", undefined],
  ["func f(int a, $) returns void {}", undefined],
  ["[1].map(func(int n) returns int { $ })", undefined],
])("signature help in %j", (code, expected) => {
  const { ide, at } = withShapes(code);
  const help = ide.signatureHelp(...at);
  const parameters = help?.parameters.map((text, index) => (index === help.active ? `[${text}]` : text));
  expect(help && help.head + parameters?.join(", ") + help.tail).toBe(expected);
});

test.each([
  ["auto a = 1\nfunc f(int a) returns int { return a$ + }", /^main.mux:3 a$/],
  ["Point.new().shift$(", /^shapes.mux:20 shift$/],
  ["import shapes.area as size\nsize$(Dot)", /^shapes.mux:26 area$/],
  ["import sha$pes", /^shapes.mux:1 $/],
  ["[1].push_b$ack(2)", /^stdlib\/core\/list.*:\d+ push_back$/],
])("definition in %j", (code, place) => {
  const { ide, at } = withShapes(code);
  const span = ide.definition(...at);
  expect(span && placeOf(span)).toMatch(place);
});

test("references reach files that are not imported, tests, aliases and an interface's other members", () => {
  const others = {
    "main.mux": "import shapes.area as size\nimport shapes.Shape\nsize(Dot)",
    "tests/area.mux": 'import shapes.*\ntest "t" { area(Dot) }\nfunc f(dyn<Named> n) returns void { n.name() }',
    "other.mux": "func area() returns void {}",
  };
  const placesOf = (from: string, to: string) => {
    const { ide, at } = editing({ ...others, "shapes.mux": SHAPES.replace(from, to) }, { projectRoots: ["."] });
    return ide.references(...at).map(({ span }) => placeOf(span));
  };
  expect(placesOf("area", "$area")).toEqual([
    "main.mux:1 area",
    "main.mux:1 size",
    "main.mux:3 size",
    "shapes.mux:26 area",
    "tests/area.mux:2 area",
  ]);
  expect(placesOf("name() returns string {", "$name() returns string {")).toEqual([
    "shapes.mux:5 name",
    "shapes.mux:16 name",
    "tests/area.mux:3 name",
  ]);
});

describe("a whole file", () => {
  test("has an outline, though it is half typed", () => {
    const { ide, path } = editing(`${SHAPES}const N = 1\ntest "adds" {\n  auto x =\n}`);
    const sketch = (items: readonly OutlineItem[]): string =>
      items
        .map(({ kind, name, children }) => `${kind} ${name}${children.length ? ` (${sketch(children)})` : ""}`)
        .join(", ");
    expect(sketch(ide.outline(path))).toBe(
      "enum Shape (variant Circle, variant Square, variant Dot), interface Named (method name), " +
        "class Point (constant AXES, field x, field y, method origin, method name, method shift), " +
        "function area, constant N, test adds",
    );
    expect(ide.findSymbols("SHp").map(({ name }) => name)).toEqual(["Shape"]);
    expect(ide.findSymbols("shift")).toMatchObject([{ container: "Point" }]);
  });

  test("folds", () => {
    const { ide, path } = editing(
      "import std.math\nimport std.fs\n// a\n// b\nif true {\n  print(\n    1\n  )\n} else {\n}",
    );
    expect(ide.folds(path).map((fold) => Object.values(fold).join(" "))).toEqual([
      "1 2 imports",
      "3 4 comment",
      "5 8",
      "6 7",
    ]);
  });

  test("has hints only where a type is inferred", () => {
    const { ide, path } = editing('auto a = [1.5]\nint b = 1\nconst C = "c"\nfor d in C { auto e = no }');
    expect(ide.inlayHints(path).map(({ span, type }) => `${textOf(span)}: ${type}`)).toEqual([
      "a: list<float>",
      "C: string",
      "d: char",
    ]);
  });

  test("is coloured by meaning", () => {
    const { ide, path } = editing('const test = 1 // one\ntest "t" { list<int> xs = [test + 2] }');
    const flags = (each: object) => Object.entries(each).flatMap(([key, value]) => (value === true ? key : []));
    expect(ide.highlights(path).map((each) => [textOf(each.span), each.kind, ...flags(each)].join(" "))).toEqual([
      "const keyword",
      "test constant isDeclaration isConst",
      "= operator",
      "1 number",
      "// one comment",
      "test keyword",
      '"t" string',
      "list class isOfStdlib",
      "int type isOfStdlib",
      "xs variable isDeclaration",
      "= operator",
      "test constant isConst",
      "+ operator",
      "2 number",
    ]);
  });
});
