import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { type Language, type LanguageId, TITLES } from "./languages.ts";
import { strippedSize } from "./module-size.ts";
import { BenchError, type Command, execute, node, showProgress } from "./process.ts";
import { median } from "./statistics.ts";
import type { Workload } from "./workloads.ts";

/** A figure is absent where it has no meaning, as linear memory has none for JavaScript, or was not asked for. */
export interface Figures {
  readonly milliseconds: number;
  readonly defaultFlagsMilliseconds?: number;
  readonly memoryBytes?: number;
  readonly moduleBytes?: number;
}

export interface Result {
  readonly workload: string;
  readonly figures: Partial<Record<LanguageId, Figures>>;
  /** A hash of the module that Mux was compiled to. */
  readonly moduleHash?: string;
}

export interface Plan {
  readonly languages: readonly Language[];
  readonly runs: number;
  readonly defaultFlags: boolean;
}

interface Sample {
  readonly milliseconds: number;
  readonly memoryBytes?: number;
}

interface Entrant {
  readonly language: Language;
  readonly path: string;
  readonly samples: Sample[];
  readonly defaultFlagsSamples: Sample[];
}

function commandFor({ language, path }: Entrant, v8Flags: readonly string[]): Command {
  return language.id === "native" ? [path] : node(...v8Flags, "--no-warnings", "bench/harness/host.mjs", path);
}

function summarize({ path, samples, defaultFlagsSamples }: Entrant): Figures {
  const medianTime = (of: Sample[]): number => median(of.map((sample) => sample.milliseconds));
  return {
    milliseconds: medianTime(samples),
    defaultFlagsMilliseconds: defaultFlagsSamples.length > 0 ? medianTime(defaultFlagsSamples) : undefined,
    memoryBytes: samples[0].memoryBytes,
    moduleBytes: path.endsWith(".wasm") ? strippedSize(readFileSync(path)) : undefined,
  };
}

function enter(workload: Workload, languages: readonly Language[]): Entrant[] {
  return languages.flatMap((language) => {
    showProgress(`${workload.name}: building ${TITLES[language.id]}`);
    const path = language.build(workload.name);
    return path === undefined ? [] : [{ language, path, samples: [], defaultFlagsSamples: [] }];
  });
}

/** Runs a workload on its tiny input, and shows no timing, so that a new one stays unseen. */
export function checkOutputs(workload: Workload, languages: readonly Language[]): void {
  for (const entrant of enter(workload, languages)) {
    const { output } = execute(commandFor(entrant, []), `${workload.tinySize}\n`);
    if (output === workload.tinyOutput) continue;
    const [printed, expected] = [output, workload.tinyOutput].map((text) => JSON.stringify(text));
    throw new BenchError(`${workload.name}: ${TITLES[entrant.language.id]} printed ${printed}, not ${expected}`);
  }
  showProgress("");
}

/** Languages take turns within each run, so that a slow spell of the machine falls on all of them. */
export function measure(workload: Workload, plan: Plan): Result {
  const entrants = enter(workload, plan.languages);

  let expected: string | undefined;
  function sample(entrant: Entrant, v8Flags: readonly string[]): Sample {
    const { output, report } = execute(commandFor(entrant, v8Flags), `${workload.size}\n`);
    if (output === "") throw new BenchError(`${workload.name}: ${TITLES[entrant.language.id]} printed nothing`);
    expected ??= output;
    if (output !== expected) {
      const printed = `${TITLES[entrants[0].language.id]} printed\n${expected}but ${TITLES[entrant.language.id]} printed\n${output}`;
      throw new BenchError(`${workload.name}: the outputs differ. ${printed}`);
    }
    return JSON.parse(report);
  }

  for (let run = 1; run <= plan.runs; run++) {
    showProgress(`${workload.name}: run ${run} of ${plan.runs}`);
    for (const entrant of entrants) {
      entrant.samples.push(sample(entrant, ["--no-liftoff"]));
      if (plan.defaultFlags && entrant.language.id !== "native") entrant.defaultFlagsSamples.push(sample(entrant, []));
    }
  }
  showProgress("");
  const figures = Object.fromEntries(entrants.map((entrant) => [entrant.language.id, summarize(entrant)]));
  const mux = entrants.find(({ language }) => language.id === "mux");
  const moduleHash = mux && createHash("sha256").update(readFileSync(mux.path)).digest("hex");
  return { workload: workload.name, figures, moduleHash };
}
