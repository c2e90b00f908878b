// The hooks of `module.register`, which may wait for the compiler.
import fs from "node:fs";
import { Importer, selfContainedScript, warningsOf } from "../importer.ts";
import { type Loaded, loadWith, moduleOf, watchingImport } from "./urls.ts";

const STDERR = 2;
// Running a program should write nothing into its folders.
const importer = new Importer({ declarations: false });

export async function compileFile(file: string): Promise<Loaded> {
  const build = await importer.build(file, ".");
  // This thread's `process.stderr` goes through the main thread, which may end first.
  for (const warning of warningsOf(build)) fs.writeSync(STDERR, `${warning}\n`);
  return moduleOf(selfContainedScript(build) + build.files.map(watchingImport).join(""));
}

export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  return loadWith(compileFile, url) ?? next(url, context);
}
