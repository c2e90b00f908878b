import { printable } from "../diagnostics/excerpt.ts";
import { loadFrontEnd } from "../node/checker.ts";
import { isDirectory, isFile, PROJECT_ROOTS, readEntry } from "../node/disk.ts";
import { findSourceFiles, replaceSources } from "../node/source-files.ts";
import { describePlace } from "./blocks.ts";
import { type CheckFlags, statusOf } from "./check-command.ts";
import { UsageError } from "./failure.ts";
import { withEdition } from "./project.ts";
import { counted } from "./table.ts";
import { STDERR, STDOUT, wantsColor, write } from "./terminal.ts";

export interface FixFlags extends CheckFlags {
  readonly dryRun?: boolean;
}

export function fixCommand(paths: readonly string[], flags: FixFlags): number {
  const { dryRun = false } = flags;
  const named = paths.flatMap((place) => (isDirectory(place) ? findSourceFiles([place]) : [place]));
  if (named.length === 0) throw new UsageError(printable(`there is no .mux file in '${paths.join("' or '")}'`));
  const entries = [...new Set(named)].map((file) => {
    const entry = withEdition({ ...readEntry(file), projectRoots: PROJECT_ROOTS }, flags.edition);
    if (!dryRun && !isFile(file)) throw new UsageError(`'${file}' is not a regular file; try --dry-run`);
    return entry;
  });
  const { fixEntries, diffOf } = loadFrontEnd();
  const { fixes, files, report } = fixEntries(entries, wantsColor());
  if (!dryRun) replaceSources(files);
  if (flags.format === "json") {
    const changed = files.map((each) => ({ file: each.file, diff: diffOf(each) }));
    write(STDOUT, `${JSON.stringify({ dryRun, fixes, files: changed, diagnostics: report.diagnostics }, null, 2)}\n`);
  } else {
    const lines = fixes.map((fix) => `${printable(describePlace(fix))}: ${printable(fix.title)}\n`);
    write(STDOUT, (dryRun ? files.map(diffOf) : lines).join(""));
    const count = fixes.length === 1 ? "1 fix" : `${fixes.length} fixes`;
    const summary = `${dryRun ? "Would apply" : "Applied"} ${count} to ${counted(files.length, "file")}.`;
    write(STDERR, `${report.text}${fixes.length > 0 ? summary : "There is no safe fix to apply."}\n`);
  }
  return statusOf(report, flags);
}
