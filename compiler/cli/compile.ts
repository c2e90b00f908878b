// From the compiling flags to a job, and from its outcome to the terminal.

import type { BlockKind } from "../driver/blocks.ts";
import type { Edition } from "../driver/options.ts";
import type { Stage } from "../driver/workspace.ts";
import { type Builder, Compiler } from "../node/compiler.ts";
import { readDebugWords } from "../node/debug-words.ts";
import type { EntryFile } from "../node/disk.ts";
import type { Job, Outcome } from "../node/job.ts";
import { UsageError } from "./failure.ts";
import { Progress } from "./progress.ts";
import { withEdition } from "./project.ts";
import { STDERR, wantsColor, write } from "./terminal.ts";
import { isDenied, type WarningFlags } from "./warnings.ts";

export interface CompileFlags extends WarningFlags {
  readonly edition?: Edition;
  readonly O?: "0" | "s";
  readonly overflow: "panic" | "wrap";
  readonly g?: boolean;
  readonly profile?: boolean;
  readonly coverage?: boolean;
}

/** A job, and what to make of its warnings, which changes nothing in the build or its cache. */
export interface Request extends Job, WarningFlags {}

export function jobFor(entry: EntryFile, flags: CompileFlags, blocks?: BlockKind): Request {
  const { edition, O, overflow, g, profile, coverage, denyWarnings } = flags;
  const optimize = O === "0" ? "none" : O === "s" ? "size" : "speed";
  const forDebugging = readDebugWords();
  if (typeof forDebugging === "string") throw new UsageError(forDebugging);
  const options = { optimize, overflow, debug: g, profile, isCovered: coverage, blocks, ...forDebugging } as const;
  return { entry: withEdition(entry, edition), goal: "wasm", options, color: wantsColor(), denyWarnings };
}

/** Builds afresh, and prints the diagnostics. */
export function compile({ denyWarnings, ...job }: Request, compiler: Builder): Promise<Outcome> {
  return showing({ denyWarnings }, (onStage) => compiler.perform(job, onStage));
}

/** As `compile`, through the cache. A compiler that is given is left open. */
export function compileCached({ denyWarnings, ...job }: Request, shared?: Builder): Promise<Outcome> {
  const compiler = shared ?? new Compiler();
  return showing({ denyWarnings }, (onStage) => compiler.performCached(job, onStage)).finally(
    () => shared ?? compiler.close(),
  );
}

async function showing(
  flags: WarningFlags,
  work: (onStage: (stage: Stage) => void) => Promise<Outcome>,
): Promise<Outcome> {
  let progress: Progress | undefined;
  const outcome = await work((stage) => {
    progress ??= new Progress();
    progress.activity = stage;
  }).finally(() => progress?.finish());
  write(STDERR, outcome.report.text);
  return isDenied(outcome.report, flags) ? { ...outcome, output: undefined } : outcome;
}
