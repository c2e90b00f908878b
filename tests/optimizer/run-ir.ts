import type { IrModule } from "../../compiler/ir/ir.ts";
import { printFunction } from "../../compiler/ir/print.ts";
import { promoteLocals } from "../../compiler/ir/promote.ts";
import { verifyModule } from "../../compiler/ir/verify.ts";
import { PassManager } from "../../compiler/optimize/manager/manager.ts";
import { PASSES } from "../../compiler/optimize/passes.ts";
import { EMISSION, OPTIMIZATION } from "../../compiler/optimize/schedule.ts";
import { parseModule } from "./parse-ir.ts";

export function parseValid(text: string): IrModule {
  const module = parseModule(text);
  verifyModule(module, "parsing");
  return module;
}

/** Runs a pass as the schedule first does, with its cleanup. Lowering calls "promote", which is not in the schedule. */
export function after(pass: string, text: string): IrModule {
  const module = parseValid(text);
  if (pass === "promote") module.functions.forEach(promoteLocals);
  else {
    const step = [...OPTIMIZATION, ...EMISSION].find((each) => each.pass === pass);
    new PassManager(module, PASSES, { optimize: "speed", verify: true }).run([step]);
  }
  return module;
}

/** The same for two modules that differ only in the names of values and labels. */
export function textOf({ functions }: IrModule): string {
  return functions
    .filter(({ host }) => !host)
    .map(printFunction)
    .sort()
    .join("");
}
