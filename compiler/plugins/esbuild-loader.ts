// Through unplugin's `load`, esbuild would get no excerpt to show with an error, and no folders to watch.
import fs from "node:fs";
import path from "node:path";
import type { OnLoadResult, PartialMessage, PluginBuild } from "esbuild";
import type { Report } from "../node/report.ts";
import { type Importer, selfContainedScript, sourceOf } from "./importer.ts";

export function loadForEsbuild(importer: Importer, { onLoad, initialOptions }: PluginBuild): void {
  onLoad({ filter: /\.mux$/, namespace: "file" }, async ({ path: file, suffix }): Promise<OnLoadResult | undefined> => {
    if (sourceOf(`.mux${suffix}`) === undefined) return undefined;
    const build = await importer.build(file, initialOptions.absWorkingDir ?? ".");
    const { diagnostics } = build.report;
    const messages = (wanted: string): PartialMessage[] =>
      diagnostics.filter(({ severity }) => severity === wanted).map((each) => messageFor(each, build.files));
    return {
      contents: selfContainedScript(build),
      errors: messages("error"),
      warnings: [...build.notices.map((text) => ({ text })), ...messages("warning")],
      watchFiles: [...build.files, ...build.missing],
      watchDirs: [...build.folders],
    };
  });
}

function messageFor(diagnostic: Report["diagnostics"][number], sources: readonly string[]): PartialMessage {
  const { code, message, line, column, help } = diagnostic;
  const file = path.resolve(diagnostic.file);
  const lineText = (sources.includes(file) && fs.readFileSync(file, "utf8").split(/\r?\n/)[line - 1]) || "";
  // esbuild counts bytes, from 0.
  const offset = Buffer.byteLength([...lineText].slice(0, column - 1).join(""));
  return {
    id: code,
    text: message,
    location: { file, line, column: offset, lineText },
    notes: help ? [{ text: help }] : [],
  };
}
