// Every ```mux block of the README and the docs is a program that compiles.
//
//   A ```text block directly after it is what it prints, and then it is run.
//   A first line such as "// shop/prices.mux" also makes it a module that the page's other blocks can import.
//   As in a project, those in src/ and tests/ find each other.
//   A line may end in "// error: TEXT" or "// panic: MESSAGE", as in tests/programs.
import { check } from "mux-wasm";
import { describe, expect, test } from "vitest";
import { build, describeDiagnostic, runMux } from "../support/mux.ts";
import { pages, readPage } from "../support/pages.ts";

const SNIPPET = /^```mux\n(.*?)^```\n(?:\s*^```text\n(.*?)^```$)?/gms;

function snippetsOf(page: string) {
  const text = readPage(page);
  return Array.from(text.matchAll(SNIPPET), ({ 1: source, 2: output, index }) => ({
    line: text.slice(0, index).split("\n").length,
    source,
    output: output as string | undefined,
    module: /^\/\/ (?:src\/|tests\/)?(\S+\.mux)\n/.exec(source)?.[1],
  }));
}

function marks(source: string, kind: string) {
  return source.split("\n").flatMap((text, index) => {
    const found = new RegExp(`// ${kind}: (.*)`).exec(text);
    return found ? [{ line: index + 1, text: found[1] }] : [];
  });
}

test("the language's tour has programs with their output", () => {
  expect(snippetsOf("docs/reference/language.md").filter(({ output }) => output).length).toBeGreaterThan(10);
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
