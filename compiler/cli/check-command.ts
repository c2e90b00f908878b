import type { Edition } from "../driver/options.ts";
import { checkOnThisThread } from "../node/checker.ts";
import type { Builder } from "../node/compiler.ts";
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

export async function checkCommand(file: string, flags: CheckFlags, compiler?: Builder): Promise<number> {
  const { edition, format } = flags;
  const entry = withEdition({ ...readEntry(file), projectRoots: PROJECT_ROOTS }, edition);
  let report = compiler ? undefined : checkOnThisThread(entry, wantsColor());
  // Very deep source can overflow this thread's small stack, and the build's thread has room for it.
  if (report === undefined || report.hasCrashed) {
    const checker = compiler ?? new (await import("../node/compiler.ts")).Compiler();
    const options = { optimize: "none", overflow: "panic" } as const;
    ({ report } = await checker.perform({ entry, goal: "diagnostics", options, color: wantsColor() }));
  }
  if (format === "json") write(STDOUT, `${JSON.stringify(report.diagnostics, null, 2)}\n`);
  else write(STDERR, report.text);
  return statusOf(report, flags);
}

export function statusOf(report: Report, flags: WarningFlags): number {
  const hasErrors = report.diagnostics.some(({ severity }) => severity === "error");
  return hasErrors || isDenied(report, flags) ? Status.failed : Status.ok;
}
