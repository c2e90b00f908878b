// Builds a program for a profile, with a legend that turns what the run measures back into the source's terms.
import type { Program } from "../../check/symbols.ts";
import { locationOf, type SourceLocation } from "../../diagnostics/source.ts";
import type { IrModule } from "../../ir/ir.ts";
import { countCopies } from "../../optimize/count-copies.ts";
import { type BackendOptions, emit } from "../backend.ts";
import { Attribution, type ProfiledFunction } from "./attribution.ts";
import { type Sharing, sharingAt } from "./holders.ts";
import { ProgramFlow } from "./program-flow.ts";

export interface CopySite extends Sharing {
  readonly place: SourceLocation;
}

export interface Legend {
  /** The module names each function "f" and its index here. */
  readonly functions: readonly ProfiledFunction[];
  /** The module numbers them from 1. */
  readonly copySites: readonly CopySite[];
}

export class ProfileBuild {
  /** What the optimiser and the emitter must be given. */
  readonly options: Pick<BackendOptions, "names" | "inlineObserver">;
  private readonly attribution: Attribution;

  constructor(private readonly program: Program) {
    this.attribution = new Attribution(program);
    this.options = { names: true, inlineObserver: this.attribution };
  }

  async emit(module: IrModule, options: BackendOptions): Promise<{ wasm: Uint8Array; legend: Legend }> {
    const { attribution } = this;
    const flow = new ProgramFlow(this.program);
    const copySites = countCopies(module).map((span) => ({ place: locationOf(span), ...sharingAt(flow, span) }));
    const wasm = await emit(module, options, (fn) => attribution.enlist(fn, module));
    return { wasm, legend: { functions: attribution.functions, copySites } };
  }
}
