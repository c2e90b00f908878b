// Builds a program so that a sampling profiler, which sees only whole functions, can tell the user's apart.
import type { Program } from "../check/symbols.ts";
import { type Place, placeOf, type Span } from "../diagnostics/source.ts";
import type { IrFunction, IrModule } from "../ir/ir.ts";
import type { InlineObserver } from "../optimize/options.ts";

export interface ProfiledFunction {
  readonly name: string;
  /** Absent for the stdlib's and the compiler's own. */
  readonly place?: Place;
  /** The user's functions that were inlined into it, and whose time it therefore has. */
  readonly inlined: readonly string[];
}

/** Allows only the inlining of the user's functions that speed depends on, and keeps track of it. */
export class Attribution implements InlineObserver {
  /** Those that have been enlisted. */
  readonly functions: ProfiledFunction[] = [];
  /** By span, which a specialised copy shares with its original. */
  private readonly absorbed = new Map<Span | IrFunction, Set<string>>();
  /** Kept, since a function loses its name once it is enlisted. */
  private readonly descriptions = new Map<IrFunction, ProfiledFunction>();
  private readonly topLevels: Set<Span | undefined>;

  constructor(private readonly program: Program) {
    this.topLevels = new Set(program.modules.map(({ topLevel }) => topLevel.span));
  }

  /** Notes a function that is left in the module, and gives the name that it is to have there. */
  enlist(fn: IrFunction, module: IrModule): string {
    // A loop that was moved out counts as the function that it came from.
    return `f${this.functions.push(this.describe(fn.outlinedFrom ?? fn, module)) - 1}`;
  }

  keepsApart({ span }: IrFunction): boolean {
    return span !== undefined && !span.file.isLibrary && !this.topLevels.has(span);
  }

  noteInlined(caller: IrFunction, callee: IrFunction): void {
    const names = [...(this.keepsApart(callee) ? [callee.name] : []), ...this.inlinedInto(callee)];
    if (names.length > 0) this.absorbed.set(caller.span ?? caller, new Set([...this.inlinedInto(caller), ...names]));
  }

  private describe(fn: IrFunction, module: IrModule): ProfiledFunction {
    const { modules } = this.program;
    const { name, span } = fn === module.start ? modules[modules.length - 1].topLevel : fn;
    const place = span && !span.file.isLibrary ? placeOf(span) : undefined;
    const description = this.descriptions.get(fn) ?? { name, place, inlined: this.inlinedInto(fn) };
    this.descriptions.set(fn, description);
    return description;
  }

  private inlinedInto(fn: IrFunction): string[] {
    return [...(this.absorbed.get(fn.span ?? fn) ?? [])].filter((name) => name !== fn.name);
  }
}
