import type { IrModule } from "../ir/ir.ts";
import { PassManager } from "./manager/manager.ts";
import type { OptimizeOptions } from "./options.ts";
import { PASSES } from "./passes.ts";
import { EMISSION, OPTIMIZATION } from "./schedule.ts";

export type { OptimizeOptions } from "./options.ts";
export { SWITCHES as PASS_NAMES } from "./schedule.ts";

export function optimize(module: IrModule, options: OptimizeOptions): void {
  const manager = new PassManager(module, PASSES, options);
  manager.print("lower");
  manager.run(OPTIMIZATION);
}

export function prepareForEmission(module: IrModule, options: OptimizeOptions): void {
  new PassManager(module, PASSES, options).run(EMISSION);
}
