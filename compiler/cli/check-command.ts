import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { CacheSlot } from "./cache.ts";
import { type Entry, PROJECT_ROOTS, readEntry } from "./disk.ts";
import { Status } from "./failure.ts";
import type { checkEntry, Report } from "./report.ts";
import { STDERR, STDOUT, wantsColor, write } from "./terminal.ts";

export interface CheckFlags {
  readonly format: "text" | "json";
}

export async function checkCommand(file: string, { format }: CheckFlags): Promise<number> {
  const entry = { ...readEntry(file), projectRoots: PROJECT_ROOTS };
  let report = checkOnThisThread(entry);
  // Very deep source can overflow this thread's small stack, and the build's thread has room for it.
  if (report.hasCrashed) {
    const { performJob } = await import("./compile.ts");
    report = (await performJob(entry, "diagnostics", { overflow: "panic" })).report;
  }
  if (format === "json") write(STDOUT, `${JSON.stringify(report.diagnostics, null, 2)}\n`);
  else write(STDERR, report.text);
  return report.diagnostics.some(({ severity }) => severity === "error") ? Status.failed : Status.ok;
}

/** Most of a short check is V8 compiling the checker, so its bytecode is kept from the first run. */
function checkOnThisThread(entry: Entry): Report {
  const filename = fileURLToPath(new URL("./checker.cjs", import.meta.url));
  const slot = new CacheSlot(["bytecode", process.version, process.arch]);
  const cachedData = slot.read();
  const script = new Script(`(function (module, require) {${fs.readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData,
  });
  const module: { exports?: { checkEntry: typeof checkEntry } } = {};
  script.runInThisContext()(module, createRequire(filename));
  if (!module.exports) throw new Error(`${filename} is damaged`);
  const report = module.exports.checkEntry(entry, wantsColor());
  if (!cachedData || script.cachedDataRejected) slot.write(script.createCachedData());
  return report;
}
