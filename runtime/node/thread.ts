// The entry of the thread that a program runs on.
import vm from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
import { ModuleError } from "../api.ts";
import { Program } from "../core/program.ts";
import type { ChannelEnd } from "./channel.ts";
import type { Surroundings } from "./setup.ts";
import { ProgramStdio, type StdioEnd } from "./stdio.ts";
import { nodeSystem } from "./system.ts";

const FLUSH_MS = 500;

export interface Settings {
  readonly surroundings: Surroundings;
  readonly timeoutMs: number | undefined;
  readonly stdio: StdioEnd;
}

/** Sent once the thread is up. */
export interface Start {
  readonly module: WebAssembly.Module;
  /** Absent if the program may not use the network, or never does. */
  readonly network: ChannelEnd | undefined;
}

export type Ending =
  | { readonly kind: "exited"; readonly status: number }
  | { readonly kind: "timed out" }
  | { readonly kind: "refused"; readonly reason: string };

function runProgram({ surroundings, timeoutMs, stdio: stdioEnd }: Settings, start: Start): Ending {
  const stdio = new ProgramStdio(stdioEnd);
  const program = new Program(start.module, nodeSystem(surroundings, stdio, start.network));
  const status = timeoutMs === undefined ? program.run() : within(timeoutMs, () => program.run());
  if (status === undefined && !stdio.isBusy) within(FLUSH_MS, () => program.flush());
  return status === undefined ? { kind: "timed out" } : { kind: "exited", status };
}

/** Unlike ending the thread, a script's timeout leaves the instance alive, so its buffered output can be saved. */
function within<T>(milliseconds: number, work: () => T): T | undefined {
  try {
    return vm.runInNewContext("work()", { work }, { timeout: Math.ceil(milliseconds) });
  } catch (error) {
    if (Object(error).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  }
}

parentPort?.once("message", (start: Start) => {
  let ending: Ending;
  try {
    ending = runProgram(workerData, start);
  } catch (error) {
    if (!(error instanceof ModuleError)) throw error;
    ending = { kind: "refused", reason: error.message };
  }
  parentPort?.postMessage(ending);
});
