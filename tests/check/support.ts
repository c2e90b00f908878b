import { execFileSync } from "node:child_process";
import { check } from "mux-wasm";
import { projectRoot } from "../support/scratch.ts";

/** Each as "LINE CODE". */
export async function diagnosticsOf(source: string) {
  const { diagnostics } = await check(source);
  return diagnostics.map(({ line, code }) => `${line} ${code}`);
}

/** The same, by title. The process optimises nothing, so its calls take as much stack as those of cold code. */
export function checkOnSmallStack(sources: Record<string, string>): Record<string, string[]> {
  const script = `import fs from "node:fs";
    import { check } from "mux-wasm";
    const answers = JSON.parse(fs.readFileSync(0, "utf8"));
    for (const title in answers) {
      const { diagnostics } = await check(answers[title]);
      answers[title] = diagnostics.map(({ line, code, message }) => code === "E0900" ? message : line + " " + code);
    }
    console.log(JSON.stringify(answers));`;
  const words = ["--stack-size=450", "--no-opt", "--input-type=module", "--eval", script];
  return JSON.parse(
    execFileSync(process.execPath, words, { cwd: projectRoot, input: JSON.stringify(sources), encoding: "utf8" }),
  );
}
