import type { IrModule } from "../ir/ir.ts";
import { writeBranchHints } from "./branch-hints.ts";
import { ModuleContext } from "./context.ts";
import { writeNames, writeSourceMap } from "./debug-info.ts";
import { Linker } from "./link.ts";
import { ModuleWriter } from "./module.ts";

/** Goes up only when a host must treat a module differently; docs/internals/host.md describes the format. */
const FORMAT_VERSION = 1;

export interface EmitOptions {
  readonly optimize: "speed" | "size" | "none";
  readonly verify?: boolean;
  readonly disabledPasses?: readonly string[];
  /** Whether to keep the names of functions. */
  readonly names?: boolean;
  /** Adds the names, and a source map. */
  readonly debug?: boolean;
}

export function emitWasm(ir: IrModule, options: EmitOptions): Uint8Array {
  const { externs } = ir;
  const { optimize, debug = false, names = debug } = options;
  const context = new ModuleContext(ir);
  // Merging two functions would give one of them the other's name.
  const linker = new Linker(ir, context, optimize !== "none" && !names);
  const module = new ModuleWriter(ir, context.image, linker);
  const { out, bodies } = module;
  module.writeDeclarations();
  if (optimize === "speed" && !debug && !options.disabledPasses?.includes("branch-hints"))
    writeBranchHints(out, bodies);
  const codeStart = module.writeCodeAndData();
  if (names) writeNames(out, linker);
  out.customSection("mux", (section) => section.byte(FORMAT_VERSION));
  if (externs) out.customSection("mux.externs", (section) => section.bytes(new TextEncoder().encode(externs)));
  if (debug) writeSourceMap(out, linker, bodies, codeStart);
  const wasm = out.written.slice();
  // The engine's error says what is wrong, and where.
  if (options.verify && !WebAssembly.validate(wasm)) new WebAssembly.Module(wasm);
  return wasm;
}
