import path from "node:path";
import type { BindingOptions } from "../driver/interop.ts";
import { pathsAsked } from "../driver/observations.ts";
import { isStream } from "../node/atomic-write.ts";
import { type Builder, Compiler } from "../node/compiler.ts";
import { readEntry } from "../node/disk.ts";
import { refuseSource, saveOutputs } from "../node/outputs.ts";
import { pageFor } from "../node/page.ts";
import { detachSourceMap } from "../node/source-map.ts";
import { type CompileFlags, compile, jobFor } from "./compile.ts";
import { Status, UsageError } from "./failure.ts";
import { defaultTarget, intermediateFor, type KeepFlags } from "./keep.ts";
import { STDOUT, write } from "./terminal.ts";

export interface BuildFlags extends CompileFlags, KeepFlags {
  readonly html?: boolean;
  readonly lib?: boolean;
  readonly int?: BindingOptions["int"];
  readonly lists?: BindingOptions["lists"];
  readonly embed?: boolean;
  readonly emit?: "ir" | "wat";
}

export async function buildCommand(
  file: string,
  flags: BuildFlags,
  compiler: Builder = new Compiler(),
): Promise<number> {
  if (file.endsWith(".wasm")) throw new UsageError(`'${file}' is already built; give its .mux source`);
  const entry = readEntry(file);
  const target = flags.output ?? (flags.emit ? undefined : defaultTarget(file));
  if (target !== undefined) refuseSource(target, [file]);
  const interop = interopOptions(flags, target);
  const job = { ...jobFor(entry, flags), goal: flags.emit ?? "wasm", interop } as const;
  const { output, bindings, observations } = await compile(job, compiler);
  if (!output) return Status.failed;
  if (target === undefined) {
    write(STDOUT, `${Buffer.from(output).toString().trimEnd()}\n`);
    return Status.ok;
  }
  const stem = target.replace(/\.wasm$/, "");
  const files = new Map([[target, output]]);
  if (flags.g && !flags.emit && target.endsWith(".wasm")) {
    const { wasm, map } = detachSourceMap(output, target);
    files.set(target, wasm).set(`${target}.map`, map);
  }
  if (bindings) {
    files.set(`${stem}.mjs`, Buffer.from(bindings.script)).set(`${stem}.d.mts`, Buffer.from(bindings.declarations));
  }
  // The page holds its own copy of the module, so a target that names the page, or a stream, needs nothing beside it.
  if (flags.html) {
    const page = /\.html?$/i.test(target) || isStream(target) ? target : `${stem}.html`;
    files.set(page, pageFor(path.basename(file, ".mux"), output));
  }
  if (flags.intermediate) files.set(...(await intermediateFor(job, target, compiler)));
  saveOutputs(files, pathsAsked(observations, "read"));
  return Status.ok;
}

function interopOptions({ lib, int, lists, embed, emit }: BuildFlags, target = ""): BindingOptions | undefined {
  const given = (int && "--int") || (lists && "--lists") || (embed === false && "--no-embed");
  if (given && !lib) throw new UsageError(`${given} is only for a library; add --lib`);
  if (!lib) return undefined;
  if (!emit && !target.endsWith(".wasm")) {
    throw new UsageError(`the output '${target}' must end in .wasm; the .mjs and the .d.mts are written beside it`);
  }
  return { int: int ?? "bigint", lists, module: { fileName: path.basename(target), embed } };
}
