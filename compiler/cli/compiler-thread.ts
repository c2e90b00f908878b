// The entry of the thread that builds. It has a stack for the deepest source, and leaves the main thread free to
// show progress.
import { parentPort, workerData } from "node:worker_threads";
import type { BackendOptions } from "../backend.ts";
import { type BlockKind, type BlockModule, translateBlocks } from "../blocks.ts";
import type { BindingOptions, Library } from "../library.ts";
import { type Stage, type Translation, translateToIr, translateToWasm } from "../pipeline.ts";
import { type ProfiledModule, translateForProfile } from "../profile.ts";
import { textFormatOf } from "../wasm/text-format.ts";
import { DiskProvider, type Entry, type Observation } from "./disk.ts";
import { checkEntry, type Report, reportOn } from "./report.ts";
import { setFlags } from "./v8-flags.ts";

export interface Job {
  readonly entry: Entry;
  readonly goal: "diagnostics" | "ir" | "wat" | "wasm" | "profile" | BlockKind;
  readonly options: BackendOptions;
  /** Asks for a library, where the goal is "wasm". */
  readonly library?: BindingOptions;
  readonly color: boolean;
}

/** What the tools need to know of a module that was built for them. */
type Notes = Partial<Omit<BlockModule & ProfiledModule & Library, "wasm">>;

export interface Outcome extends Notes {
  readonly report: Report;
  /** Absent if there are errors. */
  readonly output?: Uint8Array;
  readonly observations: readonly Observation[];
}

async function perform({ entry, goal, options, library, color }: Job): Promise<Outcome> {
  if (goal === "diagnostics") return { report: checkEntry(entry, color), observations: [] };
  const provider = new DiskProvider(entry);
  const onStage = (stage: Stage): void => parentPort?.postMessage(stage);
  const outcomeOf = (translation: Translation<Notes & { readonly wasm: Uint8Array }>): Outcome => {
    const { wasm, ...notes } = translation.output ?? { wasm: undefined };
    return { ...notes, output: wasm, report: reportOn(translation, color), observations: provider.observations };
  };
  if (goal === "wasm" && library) {
    const { translateToLibrary } = await import("../library.ts");
    return outcomeOf(await translateToLibrary(entry.path, provider, { ...options, ...library }, onStage));
  }
  if (goal === "tests" || goal === "benches" || goal === "profile") {
    const translation = await (goal === "profile"
      ? translateForProfile(entry.path, provider, options, onStage)
      : translateBlocks(entry.path, provider, goal, options, onStage));
    return outcomeOf(translation);
  }
  const translation = await (goal === "ir" ? translateToIr : translateToWasm)(entry.path, provider, options, onStage);
  let { output } = translation;
  if (goal === "wat" && output instanceof Uint8Array) output = await textFormatOf(output);
  return {
    report: reportOn(translation, color),
    output: typeof output === "string" ? new TextEncoder().encode(output) : output,
    observations: provider.observations,
  };
}

// Set here, once Node's own modules have loaded from a code cache that other flags would void.
setFlags(workerData);
parentPort?.on("message", async (job: Job) => parentPort?.postMessage(await perform(job)));
