import path from "node:path";
import { type CompileFlags, compileEntry } from "./compile.ts";
import { readEntry, saveOutput } from "./disk.ts";
import { Status, UsageError } from "./failure.ts";
import { pageFor } from "./page.ts";
import { STDOUT, write } from "./terminal.ts";

export interface BuildFlags extends CompileFlags {
  readonly output?: string;
  readonly html?: boolean;
  readonly emit?: "ir" | "wat";
}

export async function buildCommand(file: string, flags: BuildFlags): Promise<number> {
  if (file.endsWith(".wasm")) throw new UsageError(`'${file}' is already built; give its .mux source`);
  const entry = readEntry(file);
  const target = flags.output ?? (flags.emit ? undefined : defaultTarget(file));
  if (target !== undefined && (target.endsWith(".mux") || path.resolve(target) === path.resolve(file))) {
    throw new UsageError(`the output '${target}' would overwrite source; name a .wasm file`);
  }
  const output = await compileEntry(entry, flags.emit ?? "wasm", flags);
  if (!output) return Status.failed;
  if (target === undefined) write(STDOUT, `${Buffer.from(output).toString().trimEnd()}\n`);
  else if (flags.html) saveWithPage(target, output, path.basename(file, ".mux"));
  else saveOutput(target, output);
  return Status.ok;
}

function defaultTarget(file: string): string {
  return `${file.replace(/\.mux$/, "")}.wasm`;
}

/** The page holds its own copy of the module, so a target that names the page needs nothing beside it. */
function saveWithPage(target: string, wasm: Uint8Array, title: string): void {
  const namesPage = /\.html?$/i.test(target);
  saveOutput(namesPage ? target : `${target.replace(/\.wasm$/, "")}.html`, pageFor(title, wasm));
  if (!namesPage) saveOutput(target, wasm);
}
