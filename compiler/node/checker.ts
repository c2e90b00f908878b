// Checks a program on this thread, with a bundle of front-end.ts that has no back end in it.
import { loadBundle } from "./bundle.ts";
import type { EntryFile } from "./disk.ts";
import type { checkEntry, Report } from "./report.ts";

export function checkOnThisThread(entry: EntryFile, color: boolean): Report {
  const checker = loadBundle<{ checkEntry: typeof checkEntry }>("checker.cjs");
  const report = checker.exports.checkEntry(entry, color);
  checker.keepBytecode();
  return report;
}
