// Builds a file's `test` or `bench` blocks, for runtime/core/blocks.ts to run.
import { type BackendOptions, buildIr, emit } from "./backend.ts";
import type { Program } from "./check/symbols.ts";
import { type Place, placeOf } from "./diagnostics/source.ts";
import type { SourceProvider } from "./modules/provider.ts";
import { isIdle } from "./optimize/analysis/idle.ts";
import { type Stage, type Translation, translate } from "./pipeline.ts";

export type BlockKind = "tests" | "benches";

export interface Block extends Place {
  readonly name: string;
  /** Whether it is a benchmark whose work the optimiser has removed. */
  readonly isIdle: boolean;
}

export interface BlockModule {
  readonly wasm: Uint8Array;
  /** Those of the entry file. The module knows each by its index here. */
  readonly blocks: readonly Block[];
}

export function translateBlocks(
  entryPath: string,
  provider: SourceProvider,
  kind: BlockKind,
  options: BackendOptions,
  onStage?: (stage: Stage) => void,
): Promise<Translation<BlockModule>> {
  const build = async (program: Program): Promise<BlockModule> => {
    const module = buildIr(program, { ...options, entry: kind });
    const symbols = program.modules.flatMap((each) => each[kind]);
    const blocks = symbols.map(({ name, span }) => ({
      name,
      ...placeOf(span),
      isIdle: kind === "benches" && module.functions.filter((fn) => fn.span === span).every(isIdle),
    }));
    return { wasm: await emit(module, options), blocks };
  };
  return translate(entryPath, provider, build, onStage, { blocks: kind });
}
