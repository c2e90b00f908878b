import { type BackendOptions, buildIr, generate, printIr } from "./backend.ts";
import type { CheckOptions } from "./check/index.ts";
import type { Program } from "./check/symbols.ts";
import { Refusal } from "./diagnostics/refusal.ts";
import { type Analysis, analyze, internalError } from "./frontend.ts";
import type { SourceProvider } from "./modules/provider.ts";

export interface Translation<Output> extends Omit<Analysis, "program"> {
  /** Absent if there are errors. */
  readonly output?: Output;
}

export type Stage = "checking" | "generating code";

/** Source to some output, through every stage. Never throws. */
export async function translate<Output>(
  entryPath: string,
  provider: SourceProvider,
  emit: (program: Program) => Output | Promise<Output>,
  onStage?: (stage: Stage) => void,
  options?: CheckOptions,
): Promise<Translation<Output>> {
  onStage?.("checking");
  const { program, ...analysis } = analyze(entryPath, provider, options);
  if (!program) return analysis;
  onStage?.("generating code");
  try {
    return { output: await emit(program), diagnostics: analysis.diagnostics };
  } catch (crash) {
    if (crash instanceof Refusal) return { diagnostics: [...analysis.diagnostics, crash.diagnostic] };
    return { diagnostics: [...analysis.diagnostics, internalError(entryPath, "generating code", crash)], crash };
  }
}

export function translateToWasm(
  entryPath: string,
  provider: SourceProvider,
  options: BackendOptions,
  onStage?: (stage: Stage) => void,
): Promise<Translation<Uint8Array>> {
  return translate(entryPath, provider, (program) => generate(program, options), onStage);
}

export function translateToIr(
  entryPath: string,
  provider: SourceProvider,
  options: BackendOptions,
  onStage?: (stage: Stage) => void,
): Promise<Translation<string>> {
  return translate(entryPath, provider, (program) => printIr(buildIr(program, options)), onStage);
}
