// From a checked program to a module. Nothing here can fail because of what the program says.
import type { Program } from "./check/symbols.ts";
import type { IrModule } from "./ir/ir.ts";
import { type LowerOptions, lowerProgram } from "./lower/index.ts";
import { type OptimizeOptions, optimize, prepareForEmission } from "./optimize/index.ts";
import type { EmitOptions } from "./wasm/index.ts";

export { printModule as printIr } from "./ir/print.ts";
export { PASS_NAMES } from "./optimize/index.ts";

export interface BackendOptions extends LowerOptions, OptimizeOptions, EmitOptions {}

export function buildIr(program: Program, options: BackendOptions): IrModule {
  const module = lowerProgram(program, options);
  optimize(module, options);
  return module;
}

export async function generate(program: Program, options: BackendOptions): Promise<Uint8Array> {
  const module = buildIr(program, options);
  prepareForEmission(module, options);
  // Binaryen takes longer to load than most programs take to check.
  const { emitWasm } = await import("./wasm/index.ts");
  return emitWasm(module, options);
}
