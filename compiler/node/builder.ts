// Does one job after another in one workspace. Its bundle is the whole compiler, and runs on the compiler's thread.
import { isReaderGone } from "../../runtime/core/errno.ts";
import { writeAll } from "../../runtime/node/files/descriptor-io.ts";
import { executableTarget, irTarget, watTarget } from "../driver/targets.ts";
import { type BuildTarget, type Stage, Workspace } from "../driver/workspace.ts";
import { disk } from "./disk.ts";
import type { Job, Outcome } from "./job.ts";
import { reportOn } from "./report.ts";

type Product = string | (Pick<Outcome, "blocks" | "legend" | "bindings"> & { readonly wasm: Uint8Array });

const STDERR = 2;
const workspace = new Workspace(disk);

/** Straight to the descriptor, so that it is all there even if a later pass hangs. */
function log(text: string): void {
  try {
    writeAll(STDERR, Buffer.from(text));
  } catch (error) {
    if (!isReaderGone(error)) throw error;
  }
}

async function targetOf(
  { goal, options: chosen, interop }: Job,
  afterPass?: () => void,
): Promise<BuildTarget<Product>> {
  const options = { ...chosen, log, afterPass, entry: interop && ("interop" as const) };
  if (goal === "ir") return irTarget(options);
  if (goal === "wat") return watTarget(options);
  if (!interop) return executableTarget(options);
  return (await import("../driver/interop.ts")).interopTarget({ ...options, ...interop });
}

export async function perform(job: Job, onStage: (stage: Stage) => void): Promise<Outcome> {
  const { entry, color } = job;
  if (job.goal === "diagnostics") {
    workspace.setOverlays({ [entry.path]: entry.bytes });
    const analysis = workspace.analyze(entry);
    return { report: reportOn(analysis, color), observations: analysis.observations };
  }
  const target = await targetOf(job);
  workspace.setOverlays({ [entry.path]: entry.bytes });
  const result = await workspace.build(entry, target, onStage);
  const outcome = { report: reportOn(result, color), observations: result.observations };
  if (result.output === undefined) return outcome;
  if (typeof result.output === "string") return { ...outcome, output: new TextEncoder().encode(result.output) };
  const { wasm, ...notes } = result.output;
  return { ...outcome, ...notes, output: wasm };
}

/** Does a job for no result, and gives it up once `isWanted` says that the thread is. Gives whether it reached the end. */
export async function rehearse(job: Job, isWanted: () => boolean): Promise<boolean> {
  const { entry, goal, options } = job;
  const scratch = new Workspace(disk);
  scratch.setOverlays({ [entry.path]: entry.bytes });
  if (goal === "diagnostics") return scratch.analyze(entry).program !== undefined;
  const giveWay = (): void => {
    if (isWanted()) throw new Error("a job is waiting");
  };
  const target = await targetOf({ ...job, options: { ...options, trace: undefined } }, giveWay);
  return (await scratch.build(entry, target)).output !== undefined;
}
