import { expect, test } from "vitest";
import { toJson } from "../../compiler/diagnostics/diagnostic.ts";
import { edited, editing, type Files, placeOf, SHAPES } from "./support.ts";

test("an unsaved change shows in the files that import it, until it is closed", () => {
  const { ide } = editing({ "main.mux": "import shapes.*\nauto a = area(Dot)", "shapes.mux": SHAPES });
  expect(ide.diagnostics("main.mux")).toEqual([]);
  ide.open("shapes.mux", SHAPES.replace("area", "size"));
  expect(ide.diagnostics("main.mux")).toMatchObject([{ message: "unknown name 'area'" }]);
  ide.close("shapes.mux");
  expect(ide.diagnostics("main.mux")).toEqual([]);
});

test.each<Files>([
  { "lib.mux": "class Box<T> { T item }", "main.mux": "import lib.*\nclass A { Box<A> inner }" },
  { "lib.mux": SHAPES, "main.mux": "import lib.*\nconst p = Point.new()\np.shift(1)" },
  {
    "lib.mux": `func inner<T>(T a) returns bool { return a < a }\nfunc outer<T>(T a) returns bool { return inner(a) }`,
    "main.mux": "import lib.*\nclass A {}\nauto b = outer(A.new())",
  },
  {
    "face.mux":
      "interface I { func f() returns void }\nfunc g(dyn<I> i) returns void {}\nfunc h<T is I>(T t) returns void { t.f() }",
    "lib.mux":
      "import face.*\nclass A is I { int n\n func f() returns void { self.g() }\n func g() returns void { self.n++ } }",
    "main.mux": "import face.*\nimport lib.*\nconst dyn<I> i = A.new()\ni.f()",
  },
])("a file's errors that depend on the bodies of another are found: %#", (files) => {
  const { ide, path } = editing(files);
  const quick = ide.diagnostics(path).map(toJson);
  expect(quick).toHaveLength(1);
  expect(quick).toEqual(ide.programDiagnostics(path).map(toJson));
});

test("the whole program's check finds the errors of imported files", () => {
  const { ide, path } = editing({ "main.mux": "import lib", "lib.mux": "func f() returns int { return no }" });
  expect(ide.diagnostics(path)).toEqual([]);
  expect(ide.programDiagnostics(path).map(({ span }) => placeOf(span))).toEqual(["lib.mux:1 no"]);
});

test("a module whose imports start from its program's folder is checked as part of that program", () => {
  const { ide, path, at } = editing({
    "app/main.mux": "import ui.view",
    "app/ui/view.mux": "import model.shapes\nint n = shapes.$area(shapes.Shape.Dot)",
    "app/model/shapes.mux": SHAPES,
  });
  expect(ide.diagnostics(path).map(({ message }) => message)).toEqual([expect.stringContaining("'float'")]);
  expect(ide.completions(...at)?.items.map(({ label }) => label)).toContain("Point");
});

test("the edition is the project's, or else the whole program's", () => {
  const files = {
    "main.mux": 'import lib\nauto data$ = "a".to_bytes()',
    "lib.mux": 'func f() returns void { bytes b = "a".to_bytes() }',
  };
  const free = editing(files);
  free.ide.programDiagnostics(free.path);
  expect(free.ide.hover(...free.at)?.declaration).toBe("bytes data");
  const pinned = editing(files, { edition: "0.10" });
  expect(pinned.ide.hover(...pinned.at)?.declaration).toBe("list<int> data");
});

test.each([
  ["auto total = 1\nauto b = totl", "auto total = 1\nauto b = total"],
  ["auto n = [1].sise()", "auto n = [1].size()"],
  ["enum E { Apple }\nauto e = E.Aple", "enum E { Apple }\nauto e = E.Apple"],
  ["import std.maht", "import std.math"],
  ["import std.math\nauto r = sqrt(2.0)", "import std.math\nauto r = math.sqrt(2.0)"],
  ["import std.env // e\nauto r = math.pi", "import std.env // e\nimport std.math\nauto r = math.pi"],
  ["/// R.\nauto r = math.pi", "import std.math\n\n/// R.\nauto r = math.pi"],
  [
    "class A { int n\n func f() returns int { return n } }",
    "class A { int n\n func f() returns int { return self.n } }",
  ],
  [
    "auto n = match [1].get(0) {\n  none { 0 } // z\n}",
    'auto n = match [1].get(0) {\n  none { 0 } // z\n  some(_) { panic("not yet written") }\n}',
  ],
  [
    "interface I { int n\n\tfunc f(int a) returns int }\nclass A is I {}",
    'interface I { int n\n\tfunc f(int a) returns int }\nclass A is I {\n\tint n\n\tfunc f(int a) returns int { panic("not yet written") }\n}',
  ],
])("a fix mends %j", (text, expected) => {
  const { ide, path, files } = editing(text);
  const [{ fixes = [] }] = ide.diagnostics(path);
  expect(edited(files, fixes[0].edits)[path]).toBe(expected);
  ide.open(path, expected);
  expect(ide.diagnostics(path)).toEqual([]);
});
