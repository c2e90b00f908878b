// `perform`, for programs with extern functions too. A page of `--html` has no imports, and is built without this.
import { ExternProgram } from "../interop/program.ts";
import type { Caller, Job, Report } from "./job.ts";
import { perform as performAlone, performWith } from "./perform.ts";

export function perform(job: Job, report: (report: Report) => void, caller?: Caller): Promise<void> {
  if (!caller) return performAlone(job, report);
  const { imports = {}, signal } = caller;
  return performWith(job, report, (module, system, onFlush) =>
    new ExternProgram(module, system, { imports, onFlush }).run(signal),
  );
}
