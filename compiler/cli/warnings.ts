import type { Report } from "../node/report.ts";
import { counted } from "./table.ts";
import { writeError } from "./terminal.ts";

export interface WarningFlags {
  readonly denyWarnings?: boolean;
}

/** Whether `--deny-warnings` fails a program that has no error. It says so if it does. */
export function isDenied({ diagnostics }: Report, { denyWarnings }: WarningFlags): boolean {
  if (!denyWarnings || diagnostics.length === 0 || diagnostics.some(({ severity }) => severity === "error"))
    return false;
  writeError(`--deny-warnings allows none, and the program has ${counted(diagnostics.length, "warning")}`);
  return true;
}
