import binaryen from "binaryen";
import type { IrModule } from "../ir/ir.ts";
import { withBranchHints } from "./branch-hints.ts";
import { emitWithDebugInfo } from "./debug-info.ts";
import { ModuleEmitter } from "./module.ts";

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

const { Features } = binaryen;
const FEATURES =
  Features.MutableGlobals |
  Features.NontrappingFPToInt |
  Features.SIMD128 |
  Features.BulkMemory |
  Features.BulkMemoryOpt |
  Features.SignExt |
  Features.Multivalue;

/** Engines limit a function's locals, so even a quick build merges them. */
const QUICK_PASSES = ["coalesce-locals", "reorder-locals"];

/**
 * The IR is already optimised, so these only tidy the code's shape. Binaryen's own inlining is left out: it would pull
 * hot loops into functions that run once, where an engine cannot replace them with optimised code. So is any pass that
 * runs its interpreter, such as `precompute`: that catches exceptions, which the command's copy of Binaryen cannot do.
 */
const PASSES = [
  "dce",
  "remove-unused-names",
  "remove-unused-brs",
  "optimize-instructions",
  "simplify-locals",
  "reorder-locals",
  "coalesce-locals",
  "simplify-locals",
  "vacuum",
  "merge-blocks",
  "remove-unused-brs",
  "remove-unused-names",
  "optimize-instructions",
  "reorder-locals",
];

const MODULE_PASSES = ["duplicate-function-elimination", "memory-packing", "remove-unused-module-elements"];

function tidyFunctions(emitter: ModuleEmitter, { functions }: IrModule, passes: string[]): void {
  const { module, large } = emitter;
  if (large.size === 0) module.runPasses(passes);
  else
    for (const fn of functions) if (!fn.host && !large.has(fn)) module.runPassesOnFunction(emitter.nameOf(fn), passes);
}

function emitWithHints(emitter: ModuleEmitter, { functions }: IrModule): Uint8Array {
  const { module } = emitter;
  const slowNames = new Set(functions.filter((fn) => fn.isCold || fn.unshares).map((fn) => emitter.nameOf(fn)));
  const all = Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)),
  );
  const bodies = all.filter(({ body }) => body);
  const imported = all.length - bodies.length;
  const slow = bodies.flatMap(({ name }, index) => (slowNames.has(name) ? [imported + index] : []));
  return withBranchHints(module.emitBinary(), new Set(slow), imported);
}

export function emitWasm(ir: IrModule, options: EmitOptions): Uint8Array {
  const module = new binaryen.Module();
  try {
    module.setFeatures(FEATURES);
    const { debug = false, names = debug } = options;
    const emitter = new ModuleEmitter(module, ir, debug);
    emitter.emit();
    if (options.verify && !module.validate()) throw new Error("Binaryen rejects the module");
    const isQuick = options.optimize === "none";
    binaryen.setOptimizeLevel(isQuick ? 0 : 2);
    binaryen.setShrinkLevel(options.optimize === "size" ? 1 : 0);
    binaryen.setDebugInfo(names);
    binaryen.setZeroFilledMemory(true);
    binaryen.setGenerateStackIR(!isQuick && emitter.large.size === 0);
    binaryen.setOptimizeStackIR(!isQuick && emitter.large.size === 0);
    tidyFunctions(emitter, ir, isQuick ? QUICK_PASSES : PASSES);
    // Merging two functions would give one of them the other's name.
    const passes = MODULE_PASSES.filter((pass) => !(names && pass === "duplicate-function-elimination"));
    if (!isQuick) module.runPasses(passes);
    module.addCustomSection("mux", Uint8Array.of(FORMAT_VERSION));
    if (ir.externs) module.addCustomSection("mux.externs", new TextEncoder().encode(ir.externs));
    if (debug) return emitWithDebugInfo(module, emitter.debugInfo);
    const wantsHints = options.optimize === "speed" && !options.disabledPasses?.includes("branch-hints");
    return wantsHints ? emitWithHints(emitter, ir) : module.emitBinary();
  } catch (thrown) {
    // What Binaryen's C++ throws is no Error, and keeps its message in Binaryen's memory.
    throw thrown instanceof Error ? thrown : new Error(Reflect.get(binaryen, "getExceptionMessage")(thrown).join(": "));
  } finally {
    module.dispose();
  }
}
