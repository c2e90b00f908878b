import { ModuleError } from "../api.ts";
import { bytesOf } from "../core/memory.ts";
import { checkFormat, limitMemory } from "../core/module-format.ts";
import { Program } from "../core/program.ts";
import type { Stream } from "../core/system.ts";
import { MemoryFiles } from "./files.ts";
import type { Ending, Job, Report, StreamName } from "./job.ts";
import { PacedOutput } from "./paced-output.ts";
import { streamOf } from "./streams.ts";
import { browserSystem } from "./system.ts";

export async function perform(job: Job, report: (report: Report) => void): Promise<void> {
  try {
    report({ kind: "ended", ending: runModule(await compile(job), job, report) });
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

function runModule(module: WebAssembly.Module, job: Job, report: (report: Report) => void): Ending {
  const files = new MemoryFiles(job.files);
  const output = new PacedOutput((batch) => report({ kind: "output", batch }));
  const outputTo = (stream: StreamName): Stream => ({
    isTerminal: job.isLive,
    write: (bytes: Uint8Array): void => output.write(stream, bytes),
  });
  const system = browserSystem({
    ...job,
    files,
    stdin: streamOf(bytesOf(job.stdin)),
    stdout: outputTo("stdout"),
    stderr: outputTo("stderr"),
    beforeBlocking: (): void => output.flush(),
  });
  const program = new Program(module, system);
  report({ kind: "started" });
  const status = program.run();
  output.flush();
  return { status, ...(job.files && { files: files.contents() }) };
}
