// Checks a program on this thread, with a bundle of report.ts that has no back end in it.
import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { CacheSlot } from "./cache.ts";
import type { EntryFile } from "./disk.ts";
import type { checkEntry, Report } from "./report.ts";

/** Most of a short check is V8 compiling the checker, so its bytecode is kept from the first run. */
export function checkOnThisThread(entry: EntryFile, color: boolean): Report {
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
  const report = module.exports.checkEntry(entry, color);
  if (!cachedData || script.cachedDataRejected) slot.write(script.createCachedData());
  return report;
}
