import { type CompileOptions, compile, type Diagnostic, type Source } from "mux-wasm";
import { type RunOptions, run } from "mux-wasm/runtime";
import loadWabt from "wabt";
import type { BackendOptions } from "../../compiler/driver/backend.ts";
import { executableTarget, toJson, Workspace } from "./dist/internals.mjs";

export const wabt = await loadWabt();

/** The public options, and those that only the compiler's own tests can reach. */
export type BuildOptions = CompileOptions & Partial<BackendOptions>;

export function describeDiagnostic({ file, line, column, severity, message, help }: Diagnostic) {
  return `${file}:${line}:${column}: ${severity}: ${message}${help ? ` (${help})` : ""}`;
}

async function compileInternally(source: Source, { fileName = "main.mux", files, ...options }: BuildOptions) {
  const workspace = new Workspace();
  workspace.setOverlays({ ...files, [fileName]: source });
  const settings = { optimize: "speed", overflow: "panic", ...options } as const;
  const { output, diagnostics, crash } = await workspace.build({ path: fileName }, executableTarget(settings));
  if (crash) throw crash;
  return { wasm: output?.wasm, diagnostics: diagnostics.map(toJson) };
}

/** Compiles a program that should have no errors, and has wabt validate the module, as a second opinion. */
export async function build(source: Source, options: BuildOptions = {}) {
  const isInternal = options.checkHeap || options.verify || options.disabledPasses;
  const { wasm, diagnostics } = await (isInternal ? compileInternally : compile)(source, options);
  if (!wasm) throw new Error(diagnostics.map(describeDiagnostic).join("\n"));
  const module = wabt.readWasm(wasm, { check: true });
  try {
    module.validate();
  } finally {
    module.destroy();
  }
  return new Uint8Array(wasm);
}

/** Builds and runs. A program that hangs ends with status 124. */
export async function runMux(source: Source, runOptions: RunOptions = {}, buildOptions: BuildOptions = {}) {
  return run(await build(source, buildOptions), { timeoutMs: 60_000, ...runOptions });
}
