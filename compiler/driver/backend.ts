// From a checked program to a module. Nothing here can fail because of what the program says, but for its size.
import type { Program } from "../check/symbols.ts";
import type { IrFunction, IrModule } from "../ir/ir.ts";
import { type LowerOptions, lowerProgram } from "../lower/index.ts";
import { type OptimizeOptions, optimize, prepareForEmission } from "../optimize/index.ts";
import type { EmitOptions } from "../wasm/index.ts";

export { printModule as printIr } from "../ir/print.ts";
export { PASS_NAMES } from "../optimize/index.ts";

export interface BackendOptions extends LowerOptions, OptimizeOptions, EmitOptions {}

export function buildIr(program: Program, options: BackendOptions): IrModule {
  const { optimize: level, debug, disabledPasses } = options;
  const passesDestinations = level === "speed" && !debug && !disabledPasses?.includes("destination-passing");
  const module = lowerProgram(program, { ...options, passesDestinations });
  optimize(module, options);
  return module;
}

export function generate(program: Program, options: BackendOptions): Promise<Uint8Array> {
  return emit(buildIr(program, options), options);
}

/** `rename` gives each function that is left the name that it is to have in the module. */
export async function emit(
  module: IrModule,
  options: BackendOptions,
  rename?: (fn: IrFunction) => string,
): Promise<Uint8Array> {
  prepareForEmission(module, options);
  if (rename) for (const fn of module.functions) fn.name = rename(fn);
  const { emitWasm } = await import("../wasm/index.ts");
  return emitWasm(module, options);
}
