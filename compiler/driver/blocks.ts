// A file's `test` or `bench` blocks, which runtime/core/blocks.ts runs.
import type { Program } from "../check/symbols.ts";
import { locationOf, type SourceLocation } from "../diagnostics/source.ts";
import type { IrModule } from "../ir/ir.ts";
import { isIdle } from "../optimize/analysis/idle.ts";

export type BlockKind = "tests" | "benches";

export interface Block extends SourceLocation {
  readonly name: string;
  /** Whether it is a benchmark whose work the optimiser has removed. */
  readonly isIdle: boolean;
}

/** Those of the entry file, in order. `module` is the optimised one. */
export function blocksOf(program: Program, module: IrModule, kind: BlockKind): Block[] {
  return program.modules
    .flatMap((each) => each[kind])
    .map(({ name, span }) => ({
      name,
      ...locationOf(span),
      isIdle: kind === "benches" && module.functions.filter((fn) => fn.span === span).every(isIdle),
    }));
}
