import type { Body, Instruction, IrFunction } from "../../compiler/ir/ir.ts";
import { rewriteBody } from "../../compiler/ir/walk.ts";
import type { Build } from "./compare.ts";

/** Damages the program's own functions after one pass. `damage` gives what stands for an instruction. */
export function sabotaged(pass: string, damage: (each: Instruction, fn: IrFunction) => Body | undefined): Build {
  return {
    optimize: "speed",
    afterPass(name, { functions }) {
      for (const fn of name === pass ? functions.filter(({ isStdlib, host }) => !isStdlib && !host) : []) {
        fn.body = rewriteBody(fn.body, (each, out) => out.push(...(damage(each, fn) ?? [each])));
      }
    },
  };
}
