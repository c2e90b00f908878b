// What `run` and `build` keep of a build on request: the module, and the IR that it was made from.
import { pathsAsked } from "../driver/observations.ts";
import { isStream } from "../node/atomic-write.ts";
import type { Builder } from "../node/compiler.ts";
import type { Job, Outcome } from "../node/job.ts";
import { saveOutputs } from "../node/outputs.ts";

export interface KeepFlags {
  readonly output?: string;
  readonly intermediate?: boolean;
}

export function defaultTarget(file: string): string {
  return `${file.replace(/\.mux$/, "")}.wasm`;
}

/** The path and content of the IR, for a job that has built without errors. It goes beside the module. */
export async function intermediateFor(job: Job, target: string, compiler: Builder): Promise<[string, Uint8Array]> {
  const { output, report } = await compiler.perform({ ...job, goal: "ir" });
  if (!output) throw new Error(report.text);
  const module = isStream(target) ? defaultTarget(job.entry.path) : target;
  return [`${module.replace(/\.(?:wasm|html?)$/, "")}.ir`, output];
}

export async function keepBuild(
  job: Job,
  { output: wasm, observations }: Outcome,
  flags: KeepFlags,
  compiler: Builder,
): Promise<void> {
  if (!wasm) return;
  const files = new Map<string, Uint8Array>();
  if (flags.output !== undefined) files.set(flags.output, wasm);
  if (flags.intermediate)
    files.set(...(await intermediateFor(job, flags.output ?? defaultTarget(job.entry.path), compiler)));
  saveOutputs(files, pathsAsked(observations, "read"));
}
