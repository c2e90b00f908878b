// The stdlib is part of the compiler's bundle, and an editor can show only files.
import fs from "node:fs";
import path from "node:path";
import type { SourceFile } from "../diagnostics/source.ts";
import { writeAtomically } from "./atomic-write.ts";
import { VERSION } from "./build-info.ts";
import { cacheFolder } from "./cache.ts";
import { isFile } from "./disk.ts";

const READ_ONLY = 0o444;

function copiesFolder(): string {
  return path.resolve(cacheFolder(), `sources-${VERSION}`);
}

/** The path of a read-only copy in the cache. Undefined if the cache cannot be written. */
export function copyOfStdlib({ path: name, text }: SourceFile): string | undefined {
  const copy = path.join(copiesFolder(), name);
  try {
    if (isFile(copy) && fs.readFileSync(copy, "utf8") === text) return copy;
    fs.mkdirSync(path.dirname(copy), { recursive: true });
    fs.rmSync(copy, { force: true });
    writeAtomically(copy, Buffer.from(text));
    fs.chmodSync(copy, READ_ONLY);
    return copy;
  } catch {
    return undefined;
  }
}

export function isCopyOfStdlib(file: string): boolean {
  return path.resolve(file).startsWith(copiesFolder() + path.sep);
}
