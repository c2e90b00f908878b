// What `muxc test` and `muxc bench` share: reading a file, and choosing among its blocks.
import path from "node:path";
import type { SourceLocation } from "../diagnostics/source.ts";
import type { Block } from "../driver/blocks.ts";
import { type EntryFile, fileId, PROJECT_ROOTS, readEntry } from "../node/disk.ts";
import { UsageError } from "./failure.ts";

export function readBlockFile(file: string): EntryFile {
  if (file.endsWith(".wasm")) throw new UsageError(`'${file}' is already built; give its .mux source`);
  // Reports name a file of the project by its short path.
  const relative = path.relative(".", file);
  const isInside = relative !== "" && !relative.startsWith("..") && fileId(relative) === fileId(file);
  return { ...readEntry(isInside ? relative : file), projectRoots: PROJECT_ROOTS };
}

/** With the index that the module knows each by. */
export function chooseBlocks(blocks: readonly Block[], filter = ""): [number, Block][] {
  return [...blocks.entries()].filter(([, { name }]) => name.toLowerCase().includes(filter.toLowerCase()));
}

export function describePlace({ file, line, column }: Partial<SourceLocation>): string {
  return `${file}:${line}:${column}`;
}
