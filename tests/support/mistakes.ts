import fs from "node:fs";
import { renderDiagnostics } from "../../compiler/diagnostics/render.ts";
import { analyze } from "../../compiler/driver/frontend.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";

/** What the compiler says of each program in a file, where a line "=== TITLE" starts one. */
export function answersTo(file: URL) {
  const answers = fs
    .readFileSync(file, "utf8")
    .split(/^=== /m)
    .slice(1)
    .map((section) => {
      const [title, ...lines] = section.split("\n");
      const { diagnostics } = analyze("main.mux", new MemoryProvider({ "main.mux": lines.join("\n") }));
      return { title, diagnostics, text: renderDiagnostics(diagnostics, { color: false }) };
    });
  return { answers, transcript: answers.map(({ title, text }) => `=== ${title}\n${text}`).join("\n") };
}
