import { printable } from "../diagnostics/excerpt.ts";
import { loadFrontEnd } from "../node/checker.ts";
import { isFile, PROJECT_ROOTS, readEntry } from "../node/disk.ts";
import { replaceSources } from "../node/source-files.ts";
import { describePlace } from "./blocks.ts";
import { type CheckFlags, statusOf } from "./check-command.ts";
import { UsageError } from "./failure.ts";
import { withEdition } from "./project.ts";
import { counted } from "./table.ts";
import { STDERR, STDOUT, wantsColor, write } from "./terminal.ts";

export interface FixFlags extends CheckFlags {
  readonly dryRun?: boolean;
}

export function fixCommand(file: string, flags: FixFlags): number {
  const { dryRun = false } = flags;
  const entry = withEdition({ ...readEntry(file), projectRoots: PROJECT_ROOTS }, flags.edition);
  if (!dryRun && !isFile(file)) throw new UsageError(`'${file}' is not a regular file; try --dry-run`);
  const { fixEntry, diffOf } = loadFrontEnd();
  const { fixes, files, report } = fixEntry(entry, wantsColor());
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
