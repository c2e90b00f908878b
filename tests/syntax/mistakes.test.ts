import fs from "node:fs";
import { expect, test } from "vitest";
import { renderDiagnostics } from "../../compiler/diagnostics/render.ts";
import { analyze } from "../../compiler/frontend.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";

// They go through the checker too, which must add nothing that only follows from the syntax error.
const answers = fs
  .readFileSync(new URL("mistakes.txt", import.meta.url), "utf8")
  .split(/^=== /m)
  .slice(1)
  .map((section) => {
    const [title, ...lines] = section.split("\n");
    const { diagnostics } = analyze("main.mux", new MemoryProvider({ "main.mux": lines.join("\n") }));
    return { title, diagnostics, text: renderDiagnostics(diagnostics, { color: false }) };
  });

test("each mistake gets one diagnostic, a syntax error", () => {
  const unfit = answers.filter(({ diagnostics }) => diagnostics.length !== 1 || !diagnostics[0].code.startsWith("E01"));
  expect(unfit.map(({ title, text }) => `${title}\n${text}`)).toEqual([]);
});

test("the answers are as they were last read", async () => {
  await expect(answers.map(({ title, text }) => `=== ${title}\n${text}`).join("\n")).toMatchFileSnapshot(
    "mistakes.snap.txt",
  );
});
