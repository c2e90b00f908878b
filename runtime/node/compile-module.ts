import { ModuleError } from "../api.ts";
import type { LaunchOptions } from "./setup.ts";

export function compileModule(bytes: Uint8Array, { beforeCompiling }: LaunchOptions): WebAssembly.Module {
  beforeCompiling?.();
  try {
    return new WebAssembly.Module(new Uint8Array(bytes));
  } catch (error) {
    if (!(error instanceof WebAssembly.CompileError)) throw error;
    throw new ModuleError(`the module is damaged: ${error.message.replace("WebAssembly.Module(): ", "")}`);
  }
}
