import { Program } from "../core/program.ts";
import { mayRecurse } from "../core/recursion.ts";
import { compileModule } from "./compile-module.ts";
import { descriptorStream } from "./files/descriptor-io.ts";
import { type LaunchOptions, setUp } from "./setup.ts";
import type { DirectStream } from "./stdio.ts";
import { nodeSystem } from "./system.ts";

/** Without recursion each function is on the stack at most once, and a frame is within a few times its code's size. */
const MAX_MODULE_BYTES = 128 * 1024;

/**
 * Starting a thread takes as long as starting Node, so a program that needs neither a deep stack nor an event loop is
 * run on this one, which it blocks. Gives the exit status, or undefined for a program that `launch` must run.
 */
export function runInPlace(
  bytes: Uint8Array,
  stdio: readonly DirectStream[],
  options: Omit<LaunchOptions, "timeoutMs" | "signal">,
): number | undefined {
  const { wasm, surroundings, needsSockets } = setUp(bytes, options);
  if (needsSockets || surroundings.needsDatabases || surroundings.needsImports || wasm.length > MAX_MODULE_BYTES)
    return undefined;
  if (!WebAssembly.validate(new Uint8Array(wasm)) || mayRecurse(wasm)) return undefined;
  const [stdin, stdout, stderr] = stdio.map(({ fd, isTerminal }) => ({ ...descriptorStream(fd), isTerminal }));
  return new Program(compileModule(wasm, options), nodeSystem(surroundings, { stdin, stdout, stderr })).run();
}
