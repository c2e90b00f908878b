import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { vi } from "vitest";
import { interopTarget, MemoryProvider, Workspace } from "../support/dist/internals.mjs";
import { scratchFolder } from "../support/scratch.ts";

export const fixture = (name: string) => fs.readFileSync(path.join(import.meta.dirname, name), "utf8");

/** Writes a library's three files to a new folder, and imports its script. */
export async function importLibrary({ wasm, bindings }, name = "main") {
  const { script, declarations } = bindings;
  const folder = scratchFolder({ [`${name}.wasm`]: wasm, [`${name}.mjs`]: script, [`${name}.d.mts`]: declarations });
  return { ...(await import(pathToFileURL(path.join(folder, `${name}.mjs`)).href)), folder, wasm, script };
}

export type ImportedLibrary = Awaited<ReturnType<typeof importLibrary>>;

/** Builds with the IR verified and the heap checked. */
export async function checkedLibrary(source: string) {
  const options = { optimize: "speed", overflow: "panic", int: "bigint", checkHeap: true, verify: true } as const;
  const workspace = new Workspace(new MemoryProvider({ "main.mux": source }));
  const target = interopTarget({ ...options, module: { fileName: "main.wasm" } });
  const built = await workspace.build({ path: "main.mux" }, target);
  if (!built.output) throw built.crash ?? new Error(built.diagnostics.map(({ message }) => message).join("\n"));
  return importLibrary(built.output);
}

/** Loads a library, and gives the exports of its module too. */
export async function loadWithExports(library, options = {}) {
  const { Instance } = WebAssembly;
  const spy = vi.spyOn(WebAssembly, "Instance").mockImplementation(function instantiate(module, imports) {
    return new Instance(module, imports);
  });
  try {
    return [await library.load(options), spy.mock.results[0].value.exports];
  } finally {
    spy.mockRestore();
  }
}

export function thrownBy(call: () => unknown) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

/** What `tsc --strict` says of a file, with an old standard library and no other types. */
export async function typeErrorsIn(file: string) {
  const { default: ts } = await import("typescript");
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, module: "nodenext", target: "es2022", lib: ["es2020"], types: [], skipDefaultLibCheck: true },
    ".",
  );
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([file], options));
  return diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
}
