// Runs a schedule: decides which steps apply, keeps analyses for as long as they hold, and verifies, prints and times.
import type { IrFunction, IrModule } from "../../ir/ir.ts";
import { printFunction } from "../../ir/print.ts";
import { pruneFunctions } from "../../ir/prune.ts";
import { verifyModule } from "../../ir/verify.ts";
import { REFERENCES } from "../analysis/references.ts";
import type { OptimizeOptions } from "../options.ts";
import { type Feature, type PassName, type Rule, type Step, SWITCHES } from "../schedule.ts";
import type { Analysis, Pass, PassContext } from "./pass.ts";
import { Stopwatch } from "./stopwatch.ts";

export class PassManager implements PassContext {
  private readonly analyses = new Map<Analysis<unknown>, unknown>();
  private readonly stopwatch: Stopwatch | undefined;
  private step: Step | undefined;
  /** Counts the steps, so that a pass can skip the functions that are as it left them. */
  private steps = 0;
  private readonly ranAt = new Map<PassName, number>();
  private readonly changedAt = new Map<IrFunction, number>();
  private allChangedAt = 0;

  constructor(
    private readonly module: IrModule,
    private readonly passes: Readonly<Record<PassName, Pass>>,
    readonly options: OptimizeOptions,
  ) {
    const unknown = options.disabledPasses?.find((name) => !SWITCHES.some((known) => known === name));
    if (unknown !== undefined) throw new Error(`there is no optional pass '${unknown}'`);
    this.stopwatch = options.trace?.time ? new Stopwatch() : undefined;
  }

  run(schedule: readonly Step[]): void {
    const { options, module } = this;
    let changed = false;
    for (const step of schedule) {
      const holds: Record<string, boolean> = {
        speed: options.optimize === "speed",
        "no-debug": !options.debug,
        changed,
      };
      changed = false;
      if (!this.isEnabled(step.pass) || step.only?.some((condition) => !holds[condition])) continue;
      changed = this.runStep(step);
      options.afterPass?.(step.pass, module);
      this.print(step.pass);
      if (options.verify) this.timed("(verify)", () => this.verify(step.pass));
    }
    if (this.stopwatch) options.log?.(this.stopwatch.report());
  }

  get<Result>(analysis: Analysis<Result>): Result {
    if (!this.analyses.has(analysis)) {
      const result = this.timed(`(${analysis.name})`, () => analysis.compute(this.module, this));
      this.analyses.set(analysis, result);
    }
    return this.analyses.get(analysis) as Result;
  }

  invalidate(preserved: readonly Analysis<unknown>[] = []): void {
    for (const analysis of this.analyses.keys()) if (!preserved.includes(analysis)) this.analyses.delete(analysis);
  }

  prune(): void {
    const pass = this.step && this.passes[this.step.pass];
    if (!(pass && "onModule" in pass && pass.notesChanges)) this.analyses.delete(REFERENCES);
    this.pruneAsKnown();
  }

  has(feature: Feature): boolean {
    return [this.step?.with].flat().includes(feature) && this.isEnabled(feature);
  }

  allows(rule: Rule): boolean {
    return this.isEnabled(rule);
  }

  runOn(fn: IrFunction, name: PassName): boolean {
    const pass = this.passes[name];
    if (!("onFunction" in pass)) throw new Error(`'${name}' is not a pass over functions`);
    const changed = this.isEnabled(name) && this.timed(name, () => pass.onFunction(fn, this));
    if (changed) this.noteChange(fn, pass.preserves);
    return changed;
  }

  print(stage: PassName | "lower"): void {
    const { trace, log } = this.options;
    if (!trace?.printAfter.some((wanted) => wanted === stage || wanted === "all")) return;
    const shown = this.module.functions.filter(({ name }) => !trace.printOnly.length || trace.printOnly.includes(name));
    log?.(`; after ${stage}\n${shown.map(printFunction).join("\n")}\n`);
  }

  noteChange(fn: IrFunction, preserved: readonly Analysis<unknown>[] = []): void {
    this.changedAt.set(fn, this.steps);
    this.analyses.forEach((cached, analysis) => {
      if (analysis.forget) analysis.forget(cached, fn);
      else if (!preserved.includes(analysis)) this.analyses.delete(analysis);
    });
  }

  /** For when every change so far has been reported. */
  private pruneAsKnown(): void {
    const { module } = this;
    const before = module.functions;
    const references = this.get(REFERENCES);
    this.timed("(prune)", () => pruneFunctions(module, (fn) => references.of(fn).used));
    if (before.length !== module.functions.length || before.some((fn, index) => fn !== module.functions[index])) {
      this.invalidate([REFERENCES]);
    }
  }

  private isEnabled(name: PassName | Feature | Rule): boolean {
    const { optimize, disabledPasses } = this.options;
    return !SWITCHES.includes(name) || (optimize !== "none" && !disabledPasses?.includes(name));
  }

  private runStep(step: Step): boolean {
    const { pass: name, cleanup = ["simplify"] } = step;
    const pass = this.passes[name];
    this.step = step;
    const lastRun = this.ranAt.get(name) ?? 0;
    this.ranAt.set(name, ++this.steps);
    if ("onModule" in pass) {
      if (pass.prunes?.includes("before")) this.pruneAsKnown();
      const changed = this.timed(name, () => pass.onModule(this.module, this));
      if (changed) this.invalidate(pass.notesChanges ? [REFERENCES] : pass.preserves);
      if (changed && !pass.notesChanges) this.allChangedAt = this.steps;
      if (changed && pass.prunes?.includes("after")) this.pruneAsKnown();
      return changed;
    }
    let changed = false;
    for (const fn of this.module.functions) {
      const isAsLeft = Math.max(this.changedAt.get(fn) ?? 0, this.allChangedAt) <= lastRun && lastRun > 0;
      if (fn.host || (step.skipsUnchanged && isAsLeft) || !this.runOn(fn, name)) continue;
      changed = true;
      for (const next of cleanup) this.runOn(fn, next);
    }
    return changed;
  }

  private verify(pass: PassName): void {
    verifyModule(this.module, pass);
    for (const [analysis, cached] of this.analyses) {
      const fn = analysis.findStale(cached, this.module);
      if (fn) throw new Error(`stale ${analysis.name} after ${pass}\n${printFunction(fn)}`);
    }
  }

  private timed<Result>(name: string, work: () => Result): Result {
    return this.stopwatch ? this.stopwatch.time(name, work) : work();
  }
}
