// Ways to damage a module as it is compiled, as a fault in one pass or rule would.
import type { Span } from "../../../compiler/diagnostics/source.ts";
import type { Body, Instruction, IrFunction } from "../../../compiler/ir/ir.ts";
import { integerOf } from "../../../compiler/ir/values.ts";
import { forEachInstruction, rewriteBody } from "../../../compiler/ir/walk.ts";
import type { Build } from "../compare.ts";
import type { Shape } from "../generator/index.ts";

export type Sabotage = NonNullable<Build["afterPass"]>;
type Damage = (each: Instruction, fn: IrFunction) => unknown;

export interface PlantedFault {
  /** The switch of the pass or rule. With that off, the sabotage must find nothing to damage. */
  readonly of: string;
  readonly fault: string;
  readonly shape: Shape;
  /** How many programs it takes, if not the usual few. */
  readonly programs?: number;
  readonly sabotage: Sabotage;
}

export function after(pass: string, damage: Damage): Sabotage {
  return (name, { functions }) => {
    for (const fn of name === pass ? functions : []) forEachInstruction(fn.body, (each) => damage(each, fn));
  };
}

/** Leaves the library's functions alone. */
export function inProgramAfter(pass: string, damage: Damage): Sabotage {
  return after(pass, (each, fn) => fn.isStdlib || damage(each, fn));
}

/** `damage` gives what stands for an instruction of the program's own functions. */
export function replacingAfter(
  pass: string,
  damage: (each: Instruction, fn: IrFunction) => Body | undefined,
): Sabotage {
  return (name, { functions }) => {
    for (const fn of name === pass ? functions.filter(({ isStdlib, host }) => !isStdlib && !host) : []) {
      fn.body = rewriteBody(fn.body, (each, out) => out.push(...(damage(each, fn) ?? [each])));
    }
  };
}

/** Damages the code of certain functions wherever it has been inlined into the program's. */
export function inInlinedCopies(isCallee: (fn: IrFunction) => boolean | undefined, damage: Damage): Sabotage {
  const theirs = new WeakSet<Span>();
  const note = after("jump-threading", ({ span }, fn) => span && isCallee(fn) && theirs.add(span));
  const strike = inProgramAfter("inline", (each, fn) => {
    if (each.span && theirs.has(each.span) && !isCallee(fn)) damage(each, fn);
  });
  return (name, module) => {
    note(name, module);
    strike(name, module);
  };
}

/** Damages all but the first copy of each check that unrolling has written out. */
export function inUnrolledCopies(damage: Damage): Sabotage {
  return (name, module) => {
    const sites = new Set<bigint | undefined>();
    const strike = inProgramAfter("unroll", (each, fn) => {
      if (each.op !== "checked") return;
      if (sites.has(integerOf(each.args[2]))) damage(each, fn);
      sites.add(integerOf(each.args[2]));
    });
    strike(name, module);
  };
}

export function swapping(opcode: string, wrong: string): (each: Instruction) => void {
  return (each) => {
    if (each.opcode === opcode) Object.assign(each, { opcode: wrong });
  };
}
