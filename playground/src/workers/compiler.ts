import { toJson } from "../../../compiler/diagnostics/diagnostic.ts";
import type { BlockKind } from "../../../compiler/driver/blocks.ts";
import { type Executable, executableTarget } from "../../../compiler/driver/targets.ts";
import { type Entry, Workspace } from "../../../compiler/driver/workspace.ts";
import type { CheckResult, CompileOptions, CompileResult } from "../../../compiler/index.ts";
import { textFormatOf } from "../../../compiler/wasm/text-format.ts";
import type { SourceFile } from "../projects/project.ts";
import { serve } from "./remote.ts";

export type Optimization = NonNullable<CompileOptions["optimize"]>;

type Built = CheckResult & { readonly output?: Executable };

const workspace = new Workspace();

/** The first file is the entry, and wins over another of its name. */
function open(files: readonly SourceFile[]): Entry {
  workspace.setOverlays(Object.fromEntries(files.toReversed().map(({ name, text }) => [name, text])));
  return { path: files[0].name };
}

async function build(files: readonly SourceFile[], optimize: Optimization, blocks?: BlockKind): Promise<Built> {
  const target = executableTarget({ optimize, overflow: "panic", blocks });
  const { output, diagnostics } = await workspace.build(open(files), target);
  return { output, diagnostics: diagnostics.map(toJson) };
}

const functions = {
  /** Checks the `bench` blocks too. */
  check: (files: readonly SourceFile[]): CheckResult => ({
    diagnostics: workspace.analyze(open(files), "benches").diagnostics.map(toJson),
  }),

  /** Fetches the code generator, which is most of the playground's bytes. */
  async prepare(): Promise<void> {
    await build([{ name: "main.mux", text: "" }], "none");
  },

  async build(files: readonly SourceFile[], optimize: Optimization): Promise<CompileResult & { milliseconds: number }> {
    const start = performance.now();
    const { output, diagnostics } = await build(files, optimize);
    return { wasm: output && new Uint8Array(output.wasm), diagnostics, milliseconds: performance.now() - start };
  },

  buildBenchmarks: (files: readonly SourceFile[], optimize: Optimization): Promise<Built> =>
    build(files, optimize, "benches"),

  textFormatOf,
};

export type Compiler = typeof functions;
serve(functions);
