// The entry of the thread that builds. It has a stack for the deepest source, and leaves the main thread free to
// show progress.
import { setFlagsFromString } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import type { BackendOptions } from "../backend.ts";
import { type Stage, translateToIr, translateToWasm } from "../pipeline.ts";
import { DiskProvider, type Entry, type Observation } from "./disk.ts";
import { checkEntry, type Report, reportOn } from "./report.ts";

export interface Job {
  readonly entry: Entry;
  readonly goal: "diagnostics" | "ir" | "wat" | "wasm";
  readonly options: BackendOptions;
  readonly color: boolean;
}

export interface Outcome {
  readonly report: Report;
  /** Absent if there are errors. */
  readonly output?: Uint8Array;
  readonly observations: readonly Observation[];
}

async function textFormatOf(wasm: Uint8Array): Promise<string> {
  const wabt = await (await import("wabt")).default();
  const module = wabt.readWasm(new Uint8Array(wasm), { readDebugNames: true });
  module.generateNames();
  module.applyNames();
  return module.toText({ foldExprs: true });
}

async function perform({ entry, goal, options, color }: Job): Promise<Outcome> {
  if (goal === "diagnostics") return { report: checkEntry(entry, color), observations: [] };
  const provider = new DiskProvider(entry);
  const onStage = (stage: Stage): void => parentPort?.postMessage(stage);
  const translation = await (goal === "ir" ? translateToIr : translateToWasm)(entry.path, provider, options, onStage);
  let { output } = translation;
  if (goal === "wat" && output instanceof Uint8Array) output = await textFormatOf(output);
  return {
    report: reportOn(translation, color),
    output: typeof output === "string" ? new TextEncoder().encode(output) : output,
    observations: provider.observations,
  };
}

// By default V8 optimises much of Binaryen on other cores, and most builds are over before they gain by it.
setFlagsFromString("--wasm-tiering-budget=2000000000");
parentPort?.postMessage(await perform(workerData));
