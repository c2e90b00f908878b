import { setFlagsFromString } from "node:v8";
import { ModuleError } from "../api.ts";

const TIERING_FLAGS = ["liftoff", "wasm-lazy-compilation"];

/**
 * V8 first compiles with Liftoff, and cannot move a running function on to its optimising compiler, so a long loop in
 * `_start` would stay several times slower. The flags belong to the whole process: they are changed only for the
 * length of this one synchronous call, and not at all if the user has set them.
 */
export function compileOptimized(bytes: Uint8Array): WebAssembly.Module {
  const isUsersChoice = process.execArgv.some((word) => TIERING_FLAGS.some((flag) => word.endsWith(`-${flag}`)));
  const flags = isUsersChoice ? [] : TIERING_FLAGS;
  for (const flag of flags) setFlagsFromString(`--no-${flag}`);
  try {
    return new WebAssembly.Module(new Uint8Array(bytes));
  } catch (error) {
    if (!(error instanceof WebAssembly.CompileError)) throw error;
    throw new ModuleError(`the module is damaged: ${error.message.replace("WebAssembly.Module(): ", "")}`);
  } finally {
    for (const flag of flags) setFlagsFromString(`--${flag}`);
  }
}
