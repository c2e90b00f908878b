// The entry of the thread that a program runs on.
import vm from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
import { ModuleError } from "../api.ts";
import { BlockRun } from "../core/blocks.ts";
import { Program } from "../core/program.ts";
import type { System } from "../core/system.ts";
import type { ChannelEnd } from "./channel.ts";
import { StoppableOpener } from "./files/named-pipes.ts";
import { CopyCounts, type Profile, profiled } from "./profiler.ts";
import type { ServiceEnds } from "./services.ts";
import type { Surroundings } from "./setup.ts";
import { ProgramStdio, type StdioEnd } from "./stdio.ts";
import { nodeSystem } from "./system.ts";

const FLUSH_MS = 500;

export interface Settings {
  readonly surroundings: Surroundings;
  readonly timeoutMs: number | undefined;
  readonly importsFile: string | undefined;
  readonly stdio: StdioEnd;
  /** Present if the program may have to be stopped. */
  readonly pipes: ChannelEnd | undefined;
}

/** What the tools ask of a run, beyond running it. */
export interface Task {
  /** The index of the `test` or `bench` block to run. */
  readonly block?: number;
  readonly isProfiled?: boolean;
}

/** Sent for each run, once the thread is up. */
export interface Start extends Task, ServiceEnds {
  readonly module: WebAssembly.Module;
}

export interface Ending extends Partial<Pick<BlockRun, "isFinished" | "measurement" | "reached">> {
  readonly status: number | "timed out";
  readonly profile?: Profile;
}

/** Stands for a ModuleError, which would lose its class on the way. */
export interface Refusal {
  readonly reason: string;
}

async function runProgram(settings: Settings, stdio: ProgramStdio, start: Start): Promise<Ending> {
  const { surroundings } = settings;
  const block = start.block === undefined ? undefined : new BlockRun(start.block);
  const databases = start.databases && new (await import("./sqlite/client.ts")).DatabaseClient(start.databases);
  const system = { ...nodeSystem(surroundings, stdio, start.network, opener?.open), sqlImports: databases?.sqlImports };
  const copies = start.isProfiled ? new CopyCounts() : undefined;
  const { program, run } = await instantiate(settings, start.module, system, { ...block?.imports, ...copies?.imports });
  const { result: status, cpu } = start.isProfiled ? await profiled(run) : { result: await run(), cpu: undefined };
  const profile = cpu && copies && { cpu, copies: copies.all() };
  databases?.end(status === undefined || program.hasCrashed);
  if (status === undefined && !stdio.isBusy) within(FLUSH_MS, () => program.flush());
  const { isFinished, measurement, reached } = block ?? {};
  return { status: status ?? "timed out", profile, isFinished, measurement, reached };
}

interface Runnable {
  readonly program: Program;
  /** Gives nothing after a timeout. */
  run(): number | undefined | Promise<number | undefined>;
}

async function instantiate(
  { surroundings, timeoutMs, importsFile }: Settings,
  module: WebAssembly.Module,
  system: System,
  moreImports: WebAssembly.Imports,
): Promise<Runnable> {
  if (surroundings.needsImports) {
    const { programWithImports, runToEnd } = await import("./imports-file.ts");
    const guest = await programWithImports(importsFile, module, system, moreImports);
    return { program: guest.program, run: () => runToEnd(guest, system, timeoutMs) };
  }
  const program = new Program(module, system, moreImports);
  return { program, run: () => (timeoutMs === undefined ? program.run() : within(timeoutMs, () => program.run())) };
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

const stdio = new ProgramStdio(workerData.stdio);
const opener = workerData.pipes && new StoppableOpener(workerData.pipes);
parentPort?.on("message", async (start: Start) => {
  const outcome = await runProgram(workerData, stdio, start).catch((error): Refusal => {
    if (!(error instanceof ModuleError)) throw error;
    return { reason: error.message };
  });
  parentPort?.postMessage(outcome);
});
