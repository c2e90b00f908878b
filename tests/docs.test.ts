// Every ```mux block of the README and the docs is a program that compiles.
//
//   A ```text block directly after it is what it prints, and then it is run.
//   A first line such as "// shop/prices.mux" also makes it a module that the page's other blocks can import.
//   A line may end in "// error: TEXT" or "// panic: MESSAGE", as in tests/programs.
import fs from "node:fs";
import path from "node:path";
import { check } from "mux-wasm";
import { describe, expect, test } from "vitest";
import { build, describeDiagnostic, runMux } from "./support/mux.ts";
import { projectRoot } from "./support/scratch.ts";

const SNIPPET = /^```mux\n(.*?)^```\n(?:\s*^```text\n(.*?)^```$)?/gms;

const pages = [".", "docs"].flatMap((folder) =>
  fs
    .readdirSync(path.join(projectRoot, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => path.join(folder, name)),
);

function snippetsOf(page: string) {
  const text = fs.readFileSync(path.join(projectRoot, page), "utf8");
  return Array.from(text.matchAll(SNIPPET), ({ 1: source, 2: output, index }) => ({
    line: text.slice(0, index).split("\n").length,
    source,
    output: output as string | undefined,
    module: /^\/\/ (\S+\.mux)\n/.exec(source)?.[1],
  }));
}

function marks(source: string, kind: string) {
  return source.split("\n").flatMap((text, index) => {
    const found = new RegExp(`// ${kind}: (.*)`).exec(text);
    return found ? [{ line: index + 1, text: found[1] }] : [];
  });
}

test("the language's tour has programs with their output", () => {
  expect(snippetsOf("docs/language.md").filter(({ output }) => output).length).toBeGreaterThan(10);
});

test("the README lists every page", () => {
  const readme = fs.readFileSync(path.join(projectRoot, "README.md"), "utf8");
  const inDocs = pages.filter((page) => path.dirname(page) === "docs");
  expect(inDocs.filter((page) => !readme.includes(`(docs/${path.basename(page)})`))).toEqual([]);
});

for (const page of pages) {
  const snippets = snippetsOf(page);
  if (snippets.length === 0) continue;
  const files = Object.fromEntries(snippets.flatMap(({ module, source }) => (module ? [[module, source]] : [])));

  describe(page, () => {
    test.each(snippets)("the program at line $line", async ({ source, output, module = "main.mux" }) => {
      const options = { fileName: module, files, optimize: "none" } as const;
      const { diagnostics } = await check(source, options);
      expect(diagnostics.map(describeDiagnostic)).toEqual(
        marks(source, "error").map(({ line, text }) =>
          expect.stringMatching(`^${module}:${line}:.*${literally(text)}`),
        ),
      );
      if (diagnostics.length > 0) return;
      if (output === undefined) {
        await build(source, options);
        return;
      }
      const { status, stdout, stderr } = await runMux(source, {}, options);
      const [panic] = marks(source, "panic");
      expect(stdout, stderr).toBe(output);
      expect(status, stderr).toBe(panic ? 1 : 0);
      if (panic) expect(stderr).toContain(`panic: ${panic.text}\n--> ${module}:${panic.line}:`);
    });
  });
}

function literally(text: string) {
  return text.replace(/[^\w\s]/g, "\\$&");
}
