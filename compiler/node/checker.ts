// Checks a program on this thread, with a bundle of front-end.ts that has no back end in it.
import { loadBundle } from "./bundle.ts";
import type { EntryFile } from "./disk.ts";
import type * as FrontEnd from "./front-end.ts";
import type { Report } from "./report.ts";

export function checkOnThisThread(entry: EntryFile, color: boolean): Report {
  const checker = loadBundle<typeof FrontEnd>("checker.cjs");
  const report = checker.exports.checkEntry(entry, color);
  checker.keepBytecode();
  return report;
}

/** For the other uses of that bundle. They keep no bytecode, as theirs would lack what a check needs. */
export function loadFrontEnd(): typeof FrontEnd {
  return loadBundle<typeof FrontEnd>("checker.cjs").exports;
}
