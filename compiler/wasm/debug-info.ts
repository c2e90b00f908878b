// What a debugger and the runtime need to tell where in the source a module is (see docs/internals/host.md).
import binaryen from "binaryen";
import type { SourceFile } from "../diagnostics/source.ts";
import type { IrFunction } from "../ir/ir.ts";
import { sized, withCustomSection } from "./sections.ts";

const BASE64_CHUNK = 3 * 4096;

export interface DebugInfo {
  /** In the order of Binaryen's indexes. */
  readonly files: readonly SourceFile[];
  functionNamed(name: string): IrFunction | undefined;
}

/** The source map goes in as a data URL, so that the module is debuggable wherever its bytes end up. */
export function emitWithDebugInfo(module: binaryen.Module, { files, functionNamed }: DebugInfo): Uint8Array {
  // Binaryen writes a map only along with its URL, which cannot hold a map that is not yet written.
  const { binary, sourceMap } = module.emitBinary("-");
  const { mappings } = JSON.parse(sourceMap ?? "{}");
  const sources = files.map(({ path }) => path);
  // A source map names its files by URL.
  const urls = sources.map((path) => path.split("/").map(encodeURIComponent).join("/"));
  const map = { version: 3, sources: urls, sourcesContent: files.map(({ text }) => text), names: [], mappings };
  const functions = namesByIndex(module).map((name) => {
    const fn = functionNamed(name);
    return fn?.span && !fn.span.file.isStdlib ? fn.name : null;
  });
  const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
  const url = `data:application/json;base64,${base64Of(encode(JSON.stringify(map)))}`;
  const withLines = withCustomSection(
    withoutSection(binary, "sourceMappingURL", sized(encode("-"))),
    "mux.lines",
    encode(JSON.stringify({ sources, functions, mappings })),
  );
  return withCustomSection(withLines, "sourceMappingURL", sized(encode(url)));
}

/** Imports come first in the binary. */
function namesByIndex(module: binaryen.Module): string[] {
  const all = Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)),
  );
  return [...all.filter(({ base }) => base), ...all.filter(({ base }) => !base)].map(({ name }) => name);
}

/** The section must be one that follows the code, whose offsets the map holds. */
function withoutSection(wasm: Uint8Array, name: string, content: Uint8Array): Uint8Array {
  const section = withCustomSection(new Uint8Array(0), name, content);
  const start = wasm.findLastIndex((_, at) => section.every((byte, offset) => wasm[at + offset] === byte));
  if (start < 0) throw new Error(`Binaryen wrote no ${name} section`);
  const rest = new Uint8Array(wasm.length - section.length);
  rest.set(wasm.subarray(0, start));
  rest.set(wasm.subarray(start + section.length), start);
  return rest;
}

function base64Of(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += BASE64_CHUNK) {
    text += btoa(String.fromCharCode(...bytes.subarray(start, start + BASE64_CHUNK)));
  }
  return text;
}
