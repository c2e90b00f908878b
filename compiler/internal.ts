// The playground's way into the compiler: the public API, and what it needs beyond that. The package does not export
// this, and it may change at any time.
import { type BlockModule, translateBlocks } from "./blocks.ts";
import { toJson } from "./diagnostics/diagnostic.ts";
import { analyze } from "./frontend.ts";
import type { CheckResult, CompileOptions } from "./index.ts";
import { MemoryProvider } from "./modules/provider.ts";

export type { Block } from "./blocks.ts";
export { type CompileOptions, type CompileResult, compile, type Diagnostic } from "./index.ts";
export { textFormatOf } from "./wasm/text-format.ts";

/** As `check`, and checks the `bench` blocks too. */
export function checkWithBenchmarks(source: string, { fileName = "main.mux", files }: CompileOptions): CheckResult {
  const provider = new MemoryProvider({ ...files, [fileName]: source });
  return { diagnostics: analyze(fileName, provider, { blocks: "benches" }).diagnostics.map(toJson) };
}

export async function compileBenchmarks(
  source: string,
  { fileName = "main.mux", files, optimize = "speed", overflow = "panic" }: CompileOptions,
): Promise<CheckResult & { readonly output?: BlockModule }> {
  const provider = new MemoryProvider({ ...files, [fileName]: source });
  const { output, diagnostics } = await translateBlocks(fileName, provider, "benches", { optimize, overflow });
  return { output, diagnostics: diagnostics.map(toJson) };
}
