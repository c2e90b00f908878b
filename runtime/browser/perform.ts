import { ModuleError } from "../api.ts";
import { bytesOf } from "../core/memory.ts";
import { checkFormat, limitMemory } from "../core/module-format.ts";
import { Program } from "../core/program.ts";
import type { Stream, System } from "../core/system.ts";
import { MemoryFiles } from "./files.ts";
import type { Ending, Job, Report, StreamName } from "./job.ts";
import { PacedOutput } from "./paced-output.ts";
import { streamOf } from "./streams.ts";
import { browserSystem } from "./system.ts";

/** Gives the exit status. `flush` hands over the output that the system holds back. */
type Runner = (module: WebAssembly.Module, system: System, flush: () => void) => number | Promise<number>;

export function perform(job: Job, report: (report: Report) => void): Promise<void> {
  return performWith(job, report, (module, system) => {
    const program = new Program(module, system);
    report({ kind: "started" });
    return program.run();
  });
}

export async function performWith(job: Job, report: (report: Report) => void, run: Runner): Promise<void> {
  try {
    report({ kind: "ended", ending: await runModule(await compile(job), job, report, run) });
  } catch (error) {
    report(error instanceof ModuleError ? { kind: "refused", reason: error.message } : { kind: "failed", error });
  }
}

function compile({ wasm, maxMemory }: Job): Promise<WebAssembly.Module> {
  checkFormat(wasm);
  const limited = maxMemory === undefined ? wasm : limitMemory(wasm, maxMemory);
  return WebAssembly.compile(new Uint8Array(limited)).catch((error) => {
    throw new ModuleError(`this browser cannot compile the module: ${error.message}`);
  });
}

async function runModule(
  module: WebAssembly.Module,
  job: Job,
  report: (report: Report) => void,
  run: Runner,
): Promise<Ending> {
  const files = new MemoryFiles(job.files);
  const output = new PacedOutput((batch) => report({ kind: "output", batch }));
  const outputTo = (stream: StreamName): Stream => ({
    isTerminal: job.isLive,
    write(bytes: Uint8Array): void {
      output.write(stream, bytes);
      if (job.isEager) output.flush();
    },
  });
  const system = browserSystem({
    ...job,
    files,
    stdin: streamOf(bytesOf(job.stdin)),
    stdout: outputTo("stdout"),
    stderr: outputTo("stderr"),
    beforeBlocking: (): void => output.flush(),
  });
  const status = await run(module, system, () => output.flush());
  output.flush();
  return { status, ...(job.files && { files: files.contents() }) };
}
