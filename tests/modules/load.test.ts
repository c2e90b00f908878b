import { expect, test } from "vitest";
import { Diagnostics, toJson } from "../../compiler/diagnostics/diagnostic.ts";
import { limits } from "../../compiler/diagnostics/limits.ts";
import type { ImportTarget } from "../../compiler/modules/graph.ts";
import { loadModules } from "../../compiler/modules/load.ts";
import { MemoryProvider, type SourceProvider } from "../../compiler/modules/provider.ts";
import { stdlibFile, stdlibFolder } from "../../compiler/modules/stdlib.ts";

function describeTarget(target: ImportTarget): string {
  if (target.kind === "module") return target.file.source.path;
  if (target.kind === "item") return `${target.name.text} of ${describeTarget(target.module)}`;
  if (target.kind === "directory") return `${target.path}/(${[...target.members.keys()].join(", ")})`;
  return target.kind;
}

/** The first file is the entry. */
function load(files: Record<string, string>, provider: SourceProvider = new MemoryProvider(files)) {
  const diagnostics = new Diagnostics();
  const graph = loadModules(Object.keys(files)[0], provider, diagnostics);
  return {
    order: graph?.modules.map(describeTarget),
    targets: [...(graph?.entry.imports.values() ?? [])].map(describeTarget),
    errors: diagnostics
      .sorted()
      .map(toJson)
      .map(({ file, line, message, help }) => `${file}:${line} ${message} (${help})`),
  };
}

test("modules start once each, dependencies first", () => {
  const files = {
    "main.mux": "import b\nfunc f() returns void { import a }",
    "a.mux": "import c",
    "b.mux": "import c",
    "c.mux": "",
  };
  expect(load(files)).toMatchObject({ order: ["c.mux", "b.mux", "a.mux", "main.mux"], errors: [] });
});

test("a module is looked for beside its importer, and then beside the entry file", () => {
  const { order } = load({
    "/my app/main.mux": "import lib.a",
    "/my app/lib/a.mux": "import near\nimport far",
    "/my app/lib/near.mux": "",
    "/my app/near.mux": "",
    "/my app/far.mux": "",
  });
  expect(order).toEqual(["/my app/lib/near.mux", "/my app/far.mux", "/my app/lib/a.mux", "/my app/main.mux"]);
});

test("a path names a file, else a directory, else an item", () => {
  const { targets, errors } = load({
    "main.mux": "import a.b\nimport a.c\nimport a.d\nimport a\nimport std.math\nimport dir.(y, sub)",
    "a.mux": "",
    "a/b.mux": "",
    "a/c/z.mux": "",
    "a/c/y.mux": "",
    "a/c/notes.txt": "",
    "dir/x.mux": "not loaded;",
    "dir/y.mux": "",
    "dir/sub/z.mux": "",
  });
  expect(targets).toEqual(["a/b.mux", "a/c/(y, z)", "d of a.mux", "a.mux", "stdlib", "dir/(y, sub)"]);
  expect(errors).toEqual([]);
});

test("a file may import its own directory", () => {
  expect(load({ "main.mux": "import dir.a", "dir/a.mux": "import dir", "dir/b.mux": "" })).toMatchObject({
    order: ["dir/b.mux", "dir/a.mux", "main.mux"],
    errors: [],
  });
});

test("a cycle is shown, at the import that closes it", () => {
  const { errors } = load({ "./main.mux": "import a", "a.mux": "import b", "b.mux": "\nimport main" });
  expect(errors).toEqual([expect.stringContaining("b.mux:2 import cycle: main.mux -> a.mux -> b.mux -> main.mux")]);
});

test("a missing module gets a suggestion, or the places that were tried", () => {
  const main = "import math\nimport shaeps\nimport no.such\nimport dir.(absent)";
  expect(load({ "main.mux": main, "shapes.mux": "", "dir/a.mux": "" }).errors).toEqual([
    "main.mux:1 there is no module 'math' (did you mean 'std.math'?)",
    "main.mux:2 there is no module 'shaeps' (did you mean 'shapes'?)",
    "main.mux:3 there is no module 'no.such' (looked for 'no/such.mux')",
    "main.mux:4 there is no module 'dir.absent' (looked for 'dir/absent.mux')",
  ]);
});

test("syntax errors name their own file, once", () => {
  const { errors } = load({ "main.mux": "import a\nimport a as b", "a.mux": "print(1);" });
  expect(errors).toEqual([expect.stringContaining("a.mux:1 Mux has no semicolons")]);
});

test("an unreadable module is an error at its import", () => {
  const read = (path: string) => {
    if (path === "main.mux") return "import secret";
    throw new Error("permission denied");
  };
  const { errors } = load({ "main.mux": "" }, { read, list: () => undefined });
  expect(errors).toEqual([expect.stringContaining("main.mux:1 cannot read 'secret.mux': permission denied")]);
});

test("an endless chain of imports is refused", () => {
  const read = (path: string) => `import m${Number(/\d+/.exec(path)) + 1}`;
  const { errors } = load({ "m0.mux": "" }, { read, list: () => undefined });
  expect(errors).toEqual([expect.stringContaining(`more than ${limits.importDepth} imports`)]);
});

test("the stdlib is listed, and each of its files is parsed once", () => {
  expect(stdlibFolder("core")?.modules).toContain("intrinsics");
  expect(stdlibFolder("std")?.folders).toContain("dsa");
  expect(stdlibFolder("absent")).toBeUndefined();
  expect(stdlibFile("core/intrinsics")?.source.isStdlib).toBe(true);
  expect(stdlibFile("core/intrinsics")).toBe(stdlibFile("core/intrinsics"));
  expect(stdlibFile("core/absent")).toBeUndefined();
});
