// Builds a program so that a sampling profiler, which sees only whole functions, can tell the user's apart.
import type { Program } from "../../check/symbols.ts";
import { locationOf, type SourceLocation, type Span } from "../../diagnostics/source.ts";
import type { Instruction, IrFunction, IrModule } from "../../ir/ir.ts";
import { isCounted } from "../../ir/memory.ts";
import { forEachInstruction, someInstruction } from "../../ir/walk.ts";
import { declaredCode } from "../../lower/analysis/own-code.ts";
import { isUsers } from "../../optimize/count-copies.ts";
import type { InlineObserver } from "../../optimize/options.ts";

export interface ProfiledFunction {
  readonly name: string;
  /** Absent for the stdlib's and the compiler's own. */
  readonly place?: SourceLocation;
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
  /** Code that its writer does not think of as a function: top levels, defaults and constraints. */
  private readonly unnamed: Set<Span>;

  constructor(private readonly program: Program) {
    const unnamed = [
      ...program.modules.map(({ topLevel }) => topLevel),
      ...program.classes.flatMap(({ fields }) => fields.map(({ initializer }) => initializer)),
      ...program.classes.flatMap(({ constraints }) => constraints.map(({ check }) => check)),
      ...declaredCode(program).flatMap(({ defaults }) => defaults),
    ];
    this.unnamed = new Set(unnamed.flatMap((code) => code?.span ?? []));
  }

  /** Notes a function that is left in the module, and gives the name that it is to have there. */
  enlist(fn: IrFunction, module: IrModule): string {
    // A loop that was moved out counts as the function that it came from.
    return `f${this.functions.push(this.describe(fn.outlinedFrom ?? fn, module)) - 1}`;
  }

  keepsApart(fn: IrFunction): boolean {
    // Inlining may let such a global die at its last use, which spares a copy. A profile must not show one for that.
    return this.isNamed(fn) && !someInstruction(fn.body, readsCountedGlobal);
  }

  noteInlined(caller: IrFunction, callee: IrFunction, block: Instruction): void {
    // What the stdlib's code copies is blamed on the call.
    forEachInstruction([block], (each) => {
      if (!isUsers(each.span)) each.span = block.span;
    });
    const names = [...(this.isNamed(callee) ? [nameOf(callee)] : []), ...this.inlinedInto(callee)];
    if (names.length > 0) this.absorbed.set(caller.span ?? caller, new Set([...this.inlinedInto(caller), ...names]));
  }

  private isNamed({ span }: IrFunction): boolean {
    return isUsers(span) && !this.unnamed.has(span);
  }

  private describe(fn: IrFunction, module: IrModule): ProfiledFunction {
    const { modules } = this.program;
    const code = fn === module.start ? modules[modules.length - 1].topLevel : fn;
    const place = isUsers(code.span) ? locationOf(code.span) : undefined;
    const description = this.descriptions.get(fn) ?? { name: nameOf(code), place, inlined: this.inlinedInto(fn) };
    this.descriptions.set(fn, description);
    return description;
  }

  private inlinedInto(fn: IrFunction): string[] {
    return [...(this.absorbed.get(fn.span ?? fn) ?? [])].filter((name) => name !== nameOf(fn));
  }
}

function nameOf({ name, qualifiedName }: Pick<IrFunction, "name" | "qualifiedName">): string {
  return qualifiedName ?? name;
}

function readsCountedGlobal(each: Instruction): boolean {
  if (each.op !== "load") return false;
  const { region, type } = each.access;
  return region.kind === "global" && !region.volatile && isCounted(type);
}
