// The order of the passes. Until `insertCounts`, a counted value is a value like any other, and code may be copied and
// moved freely; after it, passes work on explicit loads, stores and counts.
import type { IrFunction, IrModule } from "../ir/ir.ts";
import { verifyModule } from "../ir/verify.ts";
import { pruneFunctions } from "../ir/walk.ts";
import { foldAddresses } from "./addresses.ts";
import { Effects } from "./analysis/effects.ts";
import { narrowSignatures } from "./arguments.ts";
import { expandOperations } from "./expand/index.ts";
import { optimizeGlobals } from "./globals.ts";
import { type InlineObserver, inlineCalls, unfoldRecursion } from "./inline.ts";
import { hoistInvariants } from "./loops/hoist.ts";
import { makeLoopsResumable } from "./loops/resumable.ts";
import { unrollLoops } from "./loops/unroll.ts";
import { vectorizeLoops } from "./loops/vectorize.ts";
import { versionLoops } from "./loops/version.ts";
import { insertCounts } from "./ownership/counts.ts";
import { inferOwnedParameters } from "./ownership/parameters.ts";
import { reuseBoxes } from "./ownership/reuse.ts";
import { applyRanges } from "./ranges/index.ts";
import { removeRedundancy } from "./redundancy.ts";
import { formSelects } from "./selects.ts";
import { simplify } from "./simplify.ts";
import { specializeCalls } from "./specialize.ts";
import { loopTailCalls } from "./tail-calls.ts";
import { threadJumps } from "./thread-jumps.ts";
import { spillWideCalls } from "./wide-calls.ts";

export const PASS_NAMES = [
  "inline",
  "thread-jumps",
  "globals",
  "specialize",
  "signatures",
  "tail-calls",
  "unroll",
  "borrow-joins",
  "reuse",
  "redundancy",
  "hoist",
  "version-loops",
  "ranges",
  "vectorize",
  "selects",
  "addresses",
  "resumable-loops",
] as const;

export type PassName = (typeof PASS_NAMES)[number];

export interface OptimizeOptions {
  readonly optimize: "speed" | "size" | "none";
  /** Whether to verify the IR after each pass. */
  readonly verify?: boolean;
  readonly disabledPasses?: readonly string[];
  /** Keeps the call stack as the source has it. */
  readonly debug?: boolean;
  readonly inlineObserver?: InlineObserver;
  /** Lets a test see, or damage, the module after each pass. */
  readonly afterPass?: (name: string, module: IrModule) => void;
}

type Pass = (module: IrModule) => void;

class Schedule {
  readonly forSize: boolean;

  constructor(
    private readonly module: IrModule,
    private readonly options: OptimizeOptions,
  ) {
    this.forSize = options.optimize !== "speed";
  }

  isOn(name: PassName): boolean {
    return this.options.optimize !== "none" && !this.options.disabledPasses?.includes(name);
  }

  always(name: string, pass: Pass): void {
    pass(this.module);
    this.options.afterPass?.(name, this.module);
    if (this.options.verify) verifyModule(this.module, name);
  }

  run(name: PassName, pass: Pass): void {
    if (this.isOn(name)) this.always(name, pass);
  }

  inline(mergesStart = false): void {
    const tidy = (fn: IrFunction): void => {
      simplify(fn);
      if (!this.isOn("thread-jumps")) return;
      if (threadJumps(fn)) simplify(fn);
    };
    const { debug, inlineObserver: observer } = this.options;
    this.run("inline", (module) => inlineCalls(module, { forSize: this.forSize, mergesStart, tidy, observer, debug }));
  }
}

/** Runs a pass on each function, and simplifies those that it says it changed. */
function eachFunction(pass: (fn: IrFunction) => boolean): Pass {
  return ({ functions }) => {
    for (const fn of functions) if (!fn.host && pass(fn)) simplify(fn);
  };
}

const simplifyAll = eachFunction(() => true);

/** Leaves ownership explicit, and checks and objects still whole: the form that `--emit ir` shows. */
export function optimize(module: IrModule, options: OptimizeOptions): void {
  const schedule = new Schedule(module, options);
  schedule.always("simplify", simplifyAll);
  schedule.run("thread-jumps", eachFunction(threadJumps));
  schedule.run("tail-calls", eachFunction(loopTailCalls));
  schedule.inline(true);
  schedule.run("globals", optimizeGlobals);
  schedule.run("specialize", (whole) => {
    if (specializeCalls(whole)) schedule.inline();
  });
  schedule.run("signatures", narrowSignatures);
  schedule.run("tail-calls", eachFunction(loopTailCalls));
  if (!schedule.forSize && !options.debug) {
    schedule.run("inline", eachFunction(unfoldRecursion));
    schedule.run("unroll", unrollLoops);
  }
  schedule.always("counts", (whole) => {
    pruneFunctions(whole);
    inferOwnedParameters(whole);
    insertCounts(whole, schedule.isOn("borrow-joins"));
  });
  if (!schedule.forSize) schedule.run("reuse", eachFunction(reuseBoxes));
  const effects = new Effects();
  const withEffects = (pass: (fn: IrFunction, effects: Effects) => boolean): Pass =>
    eachFunction((fn) => pass(fn, effects));
  schedule.run("redundancy", withEffects(removeRedundancy));
  schedule.run("hoist", withEffects(hoistInvariants));
  schedule.run("redundancy", withEffects(removeRedundancy));
  schedule.run("ranges", eachFunction(applyRanges));
  if (schedule.forSize) return;
  schedule.run(
    "version-loops",
    withEffects((fn) => {
      if (!versionLoops(fn, effects)) return false;
      simplify(fn);
      if (schedule.isOn("redundancy")) removeRedundancy(fn, effects);
      return !schedule.isOn("ranges") || applyRanges(fn);
    }),
  );
  schedule.run("vectorize", eachFunction(vectorizeLoops));
}

export function prepareForEmission(module: IrModule, options: OptimizeOptions): void {
  const schedule = new Schedule(module, options);
  schedule.run("selects", eachFunction(formSelects));
  schedule.always("expand", (whole) => {
    expandOperations(whole, schedule.forSize);
    simplifyAll(whole);
  });
  schedule.inline();
  schedule.run("signatures", narrowSignatures);
  schedule.run("addresses", eachFunction(foldAddresses));
  if (!schedule.forSize && !options.debug) schedule.run("resumable-loops", makeLoopsResumable);
  pruneFunctions(module);
  schedule.always("wide-calls", spillWideCalls);
}
