import type { CheckOptions } from "../../compiler/check/index.ts";
import { analyze } from "../../compiler/driver/frontend.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";

export function checked(source: string, options?: CheckOptions) {
  const { program, diagnostics } = analyze("main.mux", new MemoryProvider({ "main.mux": source }), options);
  if (!program) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return program;
}
