import { expect, test } from "vitest";
import { applyEdits } from "../../compiler/diagnostics/fix.ts";
import { editing, type Files, SHAPES } from "./support.ts";

function itemsAt(sources: string | Files) {
  const { ide, at } = editing(sources);
  return ide.completions(...at)?.items ?? [];
}

const labelsAt = (sources: string | Files) => itemsAt(sources).map(({ label }) => label);
const inMain = (code: string) => `${SHAPES}\nfunc main() returns void {\n    auto p = Point.new()\n    ${code}\n}\n`;
const POINT = ["AXES", "x", "y", "name", "shift"];

test.each([
  "p.$",
  "p.sh$",
  "p.$\n    print(p.name())",
  "print(p.$",
  "print(p.$)",
  "if p.$",
  "if p.x > 0 { p.$",
  "for i in range(0, p.$",
  "auto q = [p][0].$",
  "auto r = &p\n    r.$",
  "p.in$",
  "auto all = list.new()\n    all.push_back(p)\n    all[0].$",
  "auto f = func(Point q) returns int { return q.$ }",
  "match some(p) { some(q) { q.$ } }",
  "Point.origin()\n        .$",
])("the members of a value in %j", (code) => {
  expect(labelsAt(inMain(code))).toEqual(POINT);
});

test("a library method comes with the receiver's types, and private ones stay hidden", () => {
  const items = itemsAt("auto xs = [1]\nxs.$");
  expect(items.find(({ label }) => label === "push_back")?.declaration).toBe("func push_back(int item) returns void");
  expect(items.map(({ label }) => label)).toContain("sort");
  expect(items.filter(({ label }) => label.startsWith("_") || label === "join")).toEqual([]);
});

test.each([
  ["Point.$", ["new", "AXES", "origin", "from_json", "list_from_csv", "list_from_json"]],
  ["Shape.$", ["Circle", "Dot", "Square"]],
  ["match Dot { Shape.$ }", ["Circle", "Dot", "Square"]],
  ["dyn<Named> n = p\n    n.$", ["name"]],
  ["// p.$", []],
  ['print("p.$")', []],
  ["auto $", []],
  ["int to$ = 1", []],
  ["auto n = 1$", []],
  ["missing.$", []],
])("%j", (code, labels) => {
  expect(labelsAt(inMain(code))).toEqual(labels);
});

test("names in scope, and not those of later or closed blocks", () => {
  const labels = labelsAt(inMain("if true { auto gone = 1 }\n    auto near = 1\n    $\n    auto later = 2"));
  expect(labels.slice(0, 2)).toEqual(["near", "p"]);
  expect(labels).toEqual(expect.arrayContaining(["area", "Point", "Circle", "print", "int", "some", "while"]));
  for (const absent of ["gone", "later", "class", "self"]) expect(labels).not.toContain(absent);
  expect(labelsAt(inMain("auto a = 1 + $"))).not.toContain("while");
  expect(labelsAt("$")).toContain("class");
  expect(labelsAt("class A {\n  func f(int n) returns void { $ }\n}").slice(0, 2)).toEqual(["n", "self"]);
  expect(labelsAt('auto g = 1\ntest "t" {\n  auto l = 1\n  $\n}').slice(0, 2)).toEqual(["g", "l"]);
});

test("what has the expected type comes first", () => {
  expect(labelsAt(inMain("auto s = Dot\n    area($")).slice(0, 4)).toEqual(["Circle", "Dot", "Square", "s"]);
});

test.each(["func f($", "func f(int a, Po$) returns void {}", "func f() returns $", "class B {\n  $\n}", "list<$> xs"])(
  "types in %j",
  (code) => {
    const labels = labelsAt(SHAPES + code);
    expect(labels).toEqual(expect.arrayContaining(["Point", "Shape", "int", "list"]));
    expect(labels).not.toContain("area");
  },
);

test("the arms that a match lacks", () => {
  const items = itemsAt(inMain("match Dot {\n        $\n        Square(s) { }\n    }"));
  expect(items.map(({ label, text }) => [label, text])).toEqual([
    ["Circle(radius)", "Circle(radius) {  }"],
    ["Dot", "Dot {  }"],
    ["all missing arms", "Circle(radius) { }\n        Dot { }"],
  ]);
  expect(labelsAt(inMain("match some(Dot) {\n none { }\n some(Dot) { }\n some(Circle(_)) { }\n so$\n }"))).toEqual([
    "some(Square(_))",
  ]);
  expect(labelsAt(inMain("match some(Dot) { some($) { } }"))).toEqual(["Circle", "Dot", "Square", "Shape"]);
});

test("imports, and the items of modules", () => {
  const files = { "shapes.mux": SHAPES, "lib/text.mux": "func shout() returns void {}", "notes/a.txt": "" };
  const inFile = (text: string) => labelsAt({ ...files, "main.mux": text });
  const items = ["Named", "Point", "Shape", "area"];
  expect(inFile("import $")).toEqual(["lib", "shapes", "std"]);
  expect(inFile("import lib.$\nprint(1)")).toEqual(["text"]);
  expect(inFile("import lib.text.$")).toEqual(["shout"]);
  expect(inFile("import shapes.(area, $")).toEqual(items);
  expect(inFile("import shapes as s\ns.$")).toEqual(items);
  expect(inFile("import std.$")).toEqual(expect.arrayContaining(["math", "data"]));
  expect(inFile("import std.math.(\n  pi,\n  sq$\n)")).toContain("sqrt");
  expect(itemsAt("import std.math\nmath.$")).toContainEqual(
    expect.objectContaining({ label: "sqrt", documentation: "The square root; NaN below zero." }),
  );
});

test("a module of the library brings its import", () => {
  const text = "// About.\n\nma";
  const also = itemsAt(`${text}$`).find(({ label }) => label === "math")?.also;
  expect(also && applyEdits(text, [also])).toBe("// About.\n\nimport std.math\n\nma");
  expect(itemsAt("import std.math\nma$").find(({ label }) => label === "math")?.also).toBeUndefined();
});
