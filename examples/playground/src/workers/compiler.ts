import {
  type CompileOptions,
  type CompileResult,
  checkWithBenchmarks,
  compile,
  compileBenchmarks,
  textFormatOf,
} from "../../../../compiler/internal.ts";
import type { SourceFile } from "../projects/project.ts";
import { serve } from "./remote.ts";

export type Optimization = NonNullable<CompileOptions["optimize"]>;

function argumentsFor([entry, ...others]: readonly SourceFile[], optimize?: Optimization): [string, CompileOptions] {
  const files = Object.fromEntries(others.map(({ name, text }) => [name, text]));
  return [entry.text, { fileName: entry.name, files, optimize }];
}

const functions = {
  check: (files: readonly SourceFile[]): ReturnType<typeof checkWithBenchmarks> =>
    checkWithBenchmarks(...argumentsFor(files)),

  /** Fetches the code generator, which is most of the playground's bytes. */
  async prepare(): Promise<void> {
    await compile("", { optimize: "none" });
  },

  async build(files: readonly SourceFile[], optimize: Optimization): Promise<CompileResult & { milliseconds: number }> {
    const start = performance.now();
    return { ...(await compile(...argumentsFor(files, optimize))), milliseconds: performance.now() - start };
  },

  buildBenchmarks: (files: readonly SourceFile[], optimize: Optimization): ReturnType<typeof compileBenchmarks> =>
    compileBenchmarks(...argumentsFor(files, optimize)),

  textFormatOf,
};

export type Compiler = typeof functions;
serve(functions);
