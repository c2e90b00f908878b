// The file of `--imports`. It is loaded on the program's thread, and shares the program's standard streams.
import { pathToFileURL } from "node:url";
import { parentPort } from "node:worker_threads";
import { ModuleError } from "../api.ts";
import { attempt } from "../core/errno.ts";
import { Exit, PANIC_STATUS } from "../core/exit.ts";
import type { System } from "../core/system.ts";
import { describeValue } from "../interop/mismatch.ts";
import { MissingImport } from "../interop/program.ts";
import { StoppableProgram } from "./stoppable-program.ts";

let running: StoppableProgram | undefined;

function describeThrown(thrown: unknown): string {
  return thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : describeValue(thrown);
}

/** A worker's own streams would reach the terminal late, and its `exit` would end only the thread. */
function adoptProcess(system: System): void {
  for (const name of ["stdout", "stderr"] as const) {
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      attempt(() => system[name].write?.(Buffer.from(chunk as string)));
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
  process.exit = (status?: number | string | null): never => {
    const exit = new Exit(Number(status ?? 0));
    throw running?.stopAs(exit) ?? exit;
  };
  process.on("uncaughtException", (error) => running?.stopAs(error));
  process.on("beforeExit", () => running?.stopAs(new Error("the program waits for a promise that nothing can settle")));
}

async function importFrom(file: string): Promise<object> {
  try {
    const exported = await import(pathToFileURL(file).href);
    return typeof exported.default === "object" ? Object.assign(Object.create(exported.default), exported) : exported;
  } catch (thrown) {
    throw new ModuleError(`the imports '${file}' cannot be loaded: ${describeThrown(thrown)}`);
  }
}

let loaded: Promise<object> | undefined;

export async function programWithImports(
  file: string | undefined,
  module: WebAssembly.Module,
  system: System,
  moreImports: WebAssembly.Imports,
): Promise<StoppableProgram> {
  if (!loaded) adoptProcess(system);
  loaded ??= file === undefined ? Promise.resolve({}) : importFrom(file);
  try {
    running = new StoppableProgram(module, system, { imports: await loaded, moreImports });
    return running;
  } catch (error) {
    if (!(error instanceof MissingImport)) throw error;
    const remedy =
      file === undefined ? "; export the functions from a JavaScript module, and add --imports FILE.mjs" : ` '${file}'`;
    throw new ModuleError(error.message + (file === undefined || error.message.endsWith("imports") ? remedy : ""));
  }
}

/** What an import throws ends the program as a panic does. */
export async function runToEnd(
  guest: StoppableProgram,
  system: System,
  timeoutMs?: number,
): Promise<number | undefined> {
  // Without this, the thread would never run out of things to wait for.
  parentPort?.unref();
  try {
    return await guest.runWithin(timeoutMs);
  } catch (thrown) {
    if (thrown instanceof Exit) return thrown.status;
    const source = guest.failedExtern ? `the extern function '${guest.failedExtern}' threw ` : "";
    guest.program.flush();
    attempt(() => system.stderr.write?.(Buffer.from(`panic: ${source}${describeThrown(thrown)}\n`)));
    return PANIC_STATUS;
  } finally {
    parentPort?.ref();
  }
}
