// Finding the source files that a command rewrites, and replacing them.
import fs from "node:fs";
import path from "node:path";
import { type Draft, draftOf } from "./atomic-write.ts";
import { causeOf, FileError } from "./errors.ts";
import { writing } from "./outputs.ts";

const SKIPPED = new Set([".git", "target", "node_modules"]);

/** Each file once. A link is followed if it is named, and not if it is met. */
export function findSourceFiles(paths: readonly string[]): string[] {
  const byRealPath = new Map<string, string>();
  for (const place of paths) {
    try {
      for (const file of filesAt(place)) {
        const real = fs.realpathSync.native(file);
        if (!byRealPath.has(real)) byRealPath.set(real, file);
      }
    } catch (error) {
      if (error instanceof FileError) throw error;
      throw new FileError(`cannot read '${Object(error).path ?? place}': ${causeOf(error)}`);
    }
  }
  return [...byRealPath.values()];
}

function filesAt(place: string): string[] {
  const stats = fs.statSync(place);
  if (stats.isDirectory()) return search(place);
  if (!place.endsWith(".mux")) throw new FileError(`'${place}' is not a .mux file`);
  if (!stats.isFile()) throw new FileError(`'${place}' is not a regular file`);
  return [place];
}

function search(folder: string): string[] {
  const entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const place = path.join(folder, entry.name);
    if (entry.isDirectory()) return SKIPPED.has(entry.name) ? [] : search(place);
    return entry.isFile() && entry.name.endsWith(".mux") ? [place] : [];
  });
}

export function readSource(file: string | 0): Uint8Array {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    throw new FileError(`cannot read ${file === 0 ? "standard input" : `'${file}'`}: ${causeOf(error)}`);
  }
}

export interface Rewrite {
  readonly file: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/** Each in one step. If one has been saved since it was read, or cannot be written, none is replaced. */
export function replaceSources(rewrites: readonly Rewrite[]): void {
  const drafts: Draft[] = [];
  try {
    for (const { file, after } of rewrites) drafts.push(writing(file, () => draftOf(file, after)));
    for (const { file, before } of rewrites) {
      if (Buffer.compare(readSource(file), before) === 0) continue;
      throw new FileError(`'${file}' was edited meanwhile, so nothing is changed; run the command again`);
    }
    for (const [index, { file }] of rewrites.entries()) writing(file, drafts[index].commit);
  } finally {
    for (const draft of drafts) draft.discard();
  }
}
