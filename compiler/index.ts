import { type DiagnosticJson, toJson } from "./diagnostics/diagnostic.ts";
import { choose, EDITIONS } from "./driver/options.ts";
import { executableTarget } from "./driver/targets.ts";
import { type Entry, Workspace } from "./driver/workspace.ts";
import { normalizePath } from "./modules/provider.ts";

/** It has no saved files, and remembers one analysis: enough for a caller that checks each edit and then compiles. */
const workspace = new Workspace(undefined, 1);

/** An error or a warning, in the form that `muxc check --format json` prints. */
export type Diagnostic = DiagnosticJson;

/** Text, or the bytes of a file in UTF-8, or in UTF-16 with a byte-order mark. */
export type Source = string | Uint8Array;

export interface CheckOptions {
  /** Names the source in diagnostics and panics, and is where its imports are looked for. "main.mux" by default. */
  readonly fileName?: string;
  /** The files that it imports, by path, such as "geometry/shapes.mux". */
  readonly files?: Readonly<Record<string, Source>>;
  /** The edition of the library. By default, the one that the program fits. */
  readonly edition?: "0.10" | "0.14";
}

export interface CompileOptions extends CheckOptions {
  /** "speed" by default. "none" builds fastest. */
  readonly optimize?: "speed" | "size" | "none";
  /** What integer overflow does. "panic" by default. */
  readonly overflow?: "panic" | "wrap";
  /** Adds function names and a source map, and keeps a frame for each call, so that a panic shows its call stack. */
  readonly debug?: boolean;
  /** Builds a library for JavaScript to call, with its bindings, instead of a program. */
  readonly lib?: boolean;
  /** What a library's ints come out as. "bigint" by default. */
  readonly int?: "bigint" | "number";
  /** What a library's lists of floats and of ints come out as: "array" by default, or "typed" for typed arrays. */
  readonly lists?: "array" | "typed";
  /** Whether a library's script holds a copy of the module, so that any bundler can move it. True by default. */
  readonly embed?: boolean;
}

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
}

export interface CompileResult extends CheckResult {
  /** Absent if any diagnostic is an error. */
  readonly wasm?: Uint8Array<ArrayBuffer>;
  /** For a library: the text of its .mjs, which looks for the module under the source's name, and of its .d.mts. */
  readonly bindings?: { readonly script: string; readonly declarations: string };
}

/** Finds every error and warning that `compile` would, without loading the code generator. */
export async function check(source: Source, options: CheckOptions = {}): Promise<CheckResult> {
  const { entry, overlays } = inMemory(source, options);
  workspace.setOverlays(overlays);
  return { diagnostics: workspace.analyze(entry).diagnostics.map(toJson) };
}

/** Compiles a program. Mistakes in it are diagnostics; the promise is rejected only for invalid arguments. */
export async function compile(source: Source, options: CompileOptions = {}): Promise<CompileResult> {
  const { entry, overlays } = inMemory(source, options);
  const settings = {
    optimize: choose("optimize", options.optimize, ["speed", "size", "none"]),
    overflow: choose("overflow", options.overflow, ["panic", "wrap"]),
    debug: choose("debug", options.debug, [false, true]),
  };
  if (choose("lib", options.lib, [false, true])) {
    const int = choose("int", options.int, ["bigint", "number"]);
    const lists = choose("lists", options.lists, ["array", "typed"]);
    const embed = choose("embed", options.embed, [true, false]);
    const fileName = `${entry.path.replace(/^.*\/|\.mux$/g, "")}.wasm`;
    const { interopTarget } = await import("./driver/interop.ts");
    const target = interopTarget({ ...settings, int, lists, module: { fileName, embed } });
    workspace.setOverlays(overlays);
    const { output, diagnostics } = await workspace.build(entry, target);
    return { ...output, diagnostics: diagnostics.map(toJson) };
  }
  for (const name of ["int", "lists", "embed"] as const) {
    if (options[name] !== undefined) throw new TypeError(`'${name}' is only for a library; add 'lib: true'`);
  }
  workspace.setOverlays(overlays);
  const { output, diagnostics } = await workspace.build(entry, executableTarget(settings));
  return { ...(output && { wasm: new Uint8Array(output.wasm) }), diagnostics: diagnostics.map(toJson) };
}

function inMemory(source: Source, options: CheckOptions): { entry: Entry; overlays: Record<string, Source> } {
  refusePromise("the options", options);
  const { fileName = "main.mux", files = {} } = options;
  refusePromise("'files'", files);
  if (typeof fileName !== "string" || fileName === "") throw new TypeError("'fileName' must be a path");
  const entryPath = normalizePath(fileName);
  const others = Object.entries(files).filter(([path]) => normalizePath(path) !== entryPath);
  const all: [string, Source][] = [...others, [entryPath, source]];
  for (const [path, content] of all) {
    refusePromise(`the source of '${path}'`, content);
    // Not `instanceof`, which would not know the bytes of another frame or `vm` context.
    if (typeof content !== "string" && Object.prototype.toString.call(content) !== "[object Uint8Array]") {
      throw new TypeError(`the source of '${path}' must be a string or a Uint8Array`);
    }
  }
  const edition = options.edition === undefined ? undefined : choose("edition", options.edition, EDITIONS);
  return { entry: { path: entryPath, edition }, overlays: Object.fromEntries(all) };
}

function refusePromise(subject: string, value: unknown): void {
  if (typeof Object(value).then === "function") throw new TypeError(`${subject} must not be a promise; await it first`);
}
