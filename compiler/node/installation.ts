// What `muxc doctor` asks of the machine. Each question throws if the answer is no.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { BlockRunner } from "./block-runner.ts";
import { cacheFolder } from "./cache.ts";
import { Compiler } from "./compiler.ts";
import { isFile } from "./disk.ts";

export async function buildAndRun(): Promise<void> {
  const entry = { path: "doctor.mux", bytes: Buffer.from('test "sum" { print([1, 2].size().to_string()) }') };
  const options = { optimize: "speed", overflow: "panic", blocks: "tests" } as const;
  const compiler = new Compiler();
  const { output, report } = await compiler
    .perform({ entry, goal: "wasm", options, color: false })
    .finally(() => compiler.close());
  if (!output) throw new Error(report.diagnostics[0]?.message);
  const runner = new BlockRunner(entry.path, output, {});
  const { failure, stdout } = await runner.run(0).finally(() => runner.close());
  if (failure || stdout !== "2\n") throw new Error(failure?.message ?? "it printed a wrong result");
}

export function writeToCache(): void {
  fs.mkdirSync(cacheFolder(), { recursive: true });
  fs.accessSync(cacheFolder(), fs.constants.W_OK);
}

export function findPackage(name: string): void {
  try {
    createRequire(import.meta.url).resolve(name);
  } catch {
    throw new Error(`the package ${name} is not installed`);
  }
}

export function findProgram(name: string): void {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const isIn = (folder: string): boolean => [name, `${name}.exe`].some((each) => isFile(path.join(folder, each)));
  if (!folders.some(isIn)) throw new Error("it is not on the PATH");
}
