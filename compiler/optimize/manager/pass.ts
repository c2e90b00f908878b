import type { IrFunction, IrModule } from "../../ir/ir.ts";
import type { OptimizeOptions } from "../options.ts";
import type { Feature, PassName, Rule } from "../schedule.ts";

/** Facts about the whole module, which are kept until a pass changes it without promising to preserve them. */
export interface Analysis<Result> {
  readonly name: string;
  compute(module: IrModule, context: PassContext): Result;
  /** For facts that are kept apart for each function: drops those of one that has changed. The others then stay. */
  forget?(cached: Result, fn: IrFunction): void;
  /** For `verify`: a function of which `cached` says what is not so. It must leave `cached` as it is. */
  findStale(cached: Result, module: IrModule): IrFunction | undefined;
}

export interface PassContext {
  readonly options: OptimizeOptions;
  get<Result>(analysis: Analysis<Result>): Result;
  /** For a pass that has changed the module, and wants fresh facts before it ends. */
  invalidate(): void;
  /** For a pass over the module that `notesChanges`. Running a pass on a function notes it too. */
  noteChange(fn: IrFunction): void;
  /** Drops the functions that nothing reaches, and puts callees before their callers. A pass that needs this
   * only as it starts or ends says so in `prunes`, which saves a walk over the module. */
  prune(): void;
  /** Whether this step asks for a feature, and it is not switched off. */
  has(feature: Feature): boolean;
  /** Whether a rule is not switched off. */
  allows(rule: Rule): boolean;
  /** Runs a pass over functions on one, unless it is switched off. Says whether that changed it. */
  runOn(fn: IrFunction, pass: PassName): boolean;
}

/** A pass says whether it changed anything. When in doubt, it did. */
export type Pass = {
  readonly preserves?: readonly Analysis<unknown>[];
  /** When the module is pruned for it: "after" is only if it changed something. */
  readonly prunes?: readonly ("before" | "after")[];
} & (
  | { readonly onFunction: (fn: IrFunction, context: PassContext) => boolean }
  | {
      readonly onModule: (module: IrModule, context: PassContext) => boolean;
      /** Whether it notes each function that it changes, so that what is known of the others can stay. */
      readonly notesChanges?: boolean;
    }
);
