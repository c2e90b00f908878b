import { type DiagnosticJson, toJson } from "./diagnostics/diagnostic.ts";
import { analyze } from "./frontend.ts";
import { MemoryProvider, normalizePath } from "./modules/provider.ts";
import { translateToWasm } from "./pipeline.ts";

/** An error or a warning, in the form that `muxc check --format json` prints. */
export type Diagnostic = DiagnosticJson;

/** Text, or the bytes of a file in UTF-8, or in UTF-16 with a byte-order mark. */
export type Source = string | Uint8Array;

export interface CheckOptions {
  /** Names the source in diagnostics and panics, and is where its imports are looked for. "main.mux" by default. */
  readonly fileName?: string;
  /** The files that it imports, by path, such as "geometry/shapes.mux". */
  readonly files?: Readonly<Record<string, Source>>;
}

export interface CompileOptions extends CheckOptions {
  /** "speed" by default. "none" builds fastest. */
  readonly optimize?: "speed" | "size" | "none";
  /** What integer overflow does. "panic" by default. */
  readonly overflow?: "panic" | "wrap";
}

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
}

export interface CompileResult extends CheckResult {
  /** A WASI command. Absent if any diagnostic is an error. */
  readonly wasm?: Uint8Array<ArrayBuffer>;
}

/** Finds every error and warning that `compile` would, without loading the code generator. */
export async function check(source: Source, options: CheckOptions = {}): Promise<CheckResult> {
  const { entryPath, provider } = inMemory(source, options);
  return { diagnostics: analyze(entryPath, provider).diagnostics.map(toJson) };
}

/** Compiles a program. Mistakes in it are diagnostics; the promise is rejected only for unfit arguments. */
export async function compile(source: Source, options: CompileOptions = {}): Promise<CompileResult> {
  const { entryPath, provider } = inMemory(source, options);
  const { output, diagnostics } = await translateToWasm(entryPath, provider, {
    optimize: choose("optimize", options.optimize, ["speed", "size", "none"]),
    overflow: choose("overflow", options.overflow, ["panic", "wrap"]),
  });
  return { ...(output && { wasm: new Uint8Array(output) }), diagnostics: diagnostics.map(toJson) };
}

function inMemory(source: Source, options: CheckOptions): { entryPath: string; provider: MemoryProvider } {
  const { fileName = "main.mux", files = {} } = options;
  if (typeof fileName !== "string" || fileName === "") throw new TypeError("'fileName' must be a path");
  const entryPath = normalizePath(fileName);
  const others = Object.entries(files).filter(([path]) => normalizePath(path) !== entryPath);
  const all: [string, Source][] = [...others, [entryPath, source]];
  for (const [path, content] of all) {
    if (typeof content !== "string" && !(content instanceof Uint8Array)) {
      throw new TypeError(`the source of '${path}' must be a string or a Uint8Array`);
    }
  }
  return { entryPath, provider: new MemoryProvider(Object.fromEntries(all)) };
}

/** The first choice is the default. */
function choose<Choice extends string>(name: string, given: Choice | undefined, choices: readonly Choice[]): Choice {
  if (given === undefined) return choices[0];
  if (choices.includes(given)) return given;
  throw new TypeError(`'${name}' must be one of ${choices.map((choice) => `"${choice}"`).join(", ")}`);
}
