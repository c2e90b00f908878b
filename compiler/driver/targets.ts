// What a workspace can build, but for a module for JavaScript to call, which interop.ts has.
import type { Program } from "../check/symbols.ts";
import { Coverage, type Probe } from "../lower/coverage.ts";
import { textFormatOf } from "../wasm/text-format.ts";
import { type BackendOptions, buildIr, emit, generate, printIr } from "./backend.ts";
import { type Block, type BlockKind, blocksOf } from "./blocks.ts";
import { type Legend, ProfileBuild } from "./profile/index.ts";
import type { BuildTarget } from "./workspace.ts";

export type { Probe };

export interface ExecutableOptions extends BackendOptions {
  /** Runs one of these blocks of the entry file in place of `main`. */
  readonly blocks?: BlockKind;
  /** Keeps the user's functions apart, for a sampling profiler, and counts copies. */
  readonly profile?: boolean;
  /** Counts the statements and branches that tests run. */
  readonly isCovered?: boolean;
}

export interface Executable {
  readonly wasm: Uint8Array;
  /** The module knows each by its index here. */
  readonly blocks: readonly Block[];
  /** For a profile. */
  readonly legend?: Legend;
  /** For coverage. */
  readonly probes?: readonly Probe[];
}

export function executableTarget({
  blocks: kind,
  profile,
  isCovered,
  ...backend
}: ExecutableOptions): BuildTarget<Executable> {
  return {
    blocks: kind,
    async generate(program: Program): Promise<Executable> {
      const profiled = profile ? new ProfileBuild(program) : undefined;
      const coverage = isCovered ? new Coverage(program) : undefined;
      const options = { ...backend, ...profiled?.options, coverage, entry: kind ?? backend.entry };
      const module = buildIr(program, options);
      const blocks = kind ? blocksOf(program, module, kind) : [];
      return {
        blocks,
        probes: coverage?.probes,
        ...(profiled ? await profiled.emit(module, options) : { wasm: await emit(module, options) }),
      };
    },
  };
}

export function irTarget(options: BackendOptions): BuildTarget<string> {
  return { generate: (program: Program): string => printIr(buildIr(program, options)) };
}

export function watTarget(options: BackendOptions): BuildTarget<string> {
  return { generate: async (program: Program): Promise<string> => textFormatOf(await generate(program, options)) };
}
