import type { Edition } from "../driver/options.ts";
import { checkOnThisThread } from "../node/checker.ts";
import { PROJECT_ROOTS, readEntry } from "../node/disk.ts";
import type { Report } from "../node/report.ts";
import { Status } from "./failure.ts";
import { withEdition } from "./project.ts";
import { STDERR, STDOUT, wantsColor, write } from "./terminal.ts";
import { isDenied, type WarningFlags } from "./warnings.ts";

export interface CheckFlags extends WarningFlags {
  readonly edition?: Edition;
  readonly format: "text" | "json";
}

export async function checkCommand(file: string, flags: CheckFlags): Promise<number> {
  const { edition, format } = flags;
  const entry = withEdition({ ...readEntry(file), projectRoots: PROJECT_ROOTS }, edition);
  let report = checkOnThisThread(entry, wantsColor());
  // Very deep source can overflow this thread's small stack, and the build's thread has room for it.
  if (report.hasCrashed) {
    const { Compiler } = await import("../node/compiler.ts");
    const options = { optimize: "none", overflow: "panic" } as const;
    ({ report } = await new Compiler().perform({ entry, goal: "diagnostics", options, color: wantsColor() }));
  }
  if (format === "json") write(STDOUT, `${JSON.stringify(report.diagnostics, null, 2)}\n`);
  else write(STDERR, report.text);
  return statusOf(report, flags);
}

export function statusOf(report: Report, flags: WarningFlags): number {
  const hasErrors = report.diagnostics.some(({ severity }) => severity === "error");
  return hasErrors || isDenied(report, flags) ? Status.failed : Status.ok;
}
