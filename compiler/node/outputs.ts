// Writes the files that the user asked for, and never over the user's own work.
import fs from "node:fs";
import path from "node:path";
import { type Draft, destinationOf, draftOf, writeAtomically } from "./atomic-write.ts";
import { fileId, isFile } from "./disk.ts";
import { causeOf, FileError } from "./errors.ts";
import { isHandwritten } from "./generated.ts";

const SOURCE_NAME = /\.mux$/i;
const SCRIPT_START = /^#!.*\bmuxc\b/;
const SCRIPT_START_BYTES = 256;

export function saveOutput(file: string, bytes: Uint8Array): void {
  saveOutputs(new Map([[file, bytes]]), []);
}

/** Writing a file would wake whatever watches it. */
export function saveIfChanged(file: string, bytes: Uint8Array): void {
  if (!isFile(file) || !fs.readFileSync(file).equals(bytes)) saveOutput(file, bytes);
}

/** Writes files that belong together: all of them, or none. `sources` are the files that they were built from. */
export function saveOutputs(outputs: ReadonlyMap<string, Uint8Array>, sources: readonly string[]): void {
  const undoing: (() => void)[] = [];
  try {
    // Folders come first, since until "new" exists nobody can tell what "new/../main" is.
    for (const file of outputs.keys()) writing(file, () => makeFolder(path.dirname(file), undoing));
    refuseLosses([...outputs.keys()], sources);
    const drafts = new Map<string, Draft>();
    for (const [file, bytes] of outputs) {
      const draft = writing(file, () => draftOf(file, bytes));
      drafts.set(file, draft);
      undoing.push(draft.discard);
    }
    for (const [file, draft] of drafts) {
      const restore = outputs.size > 1 ? writing(file, () => restorerOf(file)) : undefined;
      writing(file, draft.commit);
      if (restore) undoing.push(restore);
    }
  } catch (error) {
    for (const undo of undoing.reverse()) {
      try {
        undo();
      } catch {
        // The first failure is the one to report, and the other steps can still be undone.
      }
    }
    throw error;
  }
}

/** Throws if writing this file would replace or make Mux source, by whatever path or link. */
export function refuseSource(file: string, sources: readonly string[]): void {
  const id = fileId(file);
  const isSource = (): boolean =>
    namesOf(file).some((name) => SOURCE_NAME.test(name)) ||
    (id !== undefined && (sources.some((source) => fileId(source) === id) || isScript(file)));
  if (writing(file, isSource)) throw new FileError(`the output '${file}' would overwrite source; name another file`);
}

function refuseLosses(files: readonly string[], sources: readonly string[]): void {
  const taken = new Map<string, string>();
  for (const file of files) {
    refuseSource(file, sources);
    if (isSpecial(file)) continue;
    const destination = writing(file, () => destinationOf(file));
    const twin = taken.get(destination);
    if (twin !== undefined) throw new FileError(`the outputs '${twin}' and '${file}' are one file; remove the link`);
    taken.set(destination, file);
    const read = (): string => writing(file, () => fs.readFileSync(file, "utf8"));
    if (fs.existsSync(file) && isHandwritten([file, destination], read)) {
      throw new FileError(`'${file}' was not written by muxc, so it is left alone; move it, or name another output`);
    }
  }
}

export function writing<T>(file: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw new FileError(`cannot write '${file}': ${causeOf(error)}`);
  }
}

function namesOf(file: string): string[] {
  return fs.existsSync(path.dirname(file)) && !isSpecial(file) ? [file, destinationOf(file)] : [file];
}

/** A device, a pipe or a folder. */
function isSpecial(file: string): boolean {
  return fs.existsSync(file) && !fs.statSync(file).isFile();
}

/** A program that is run as a command has no extension. */
function isScript(file: string): boolean {
  const start = Buffer.alloc(SCRIPT_START_BYTES);
  const descriptor = fs.openSync(file, "r");
  try {
    return SCRIPT_START.test(start.toString("latin1", 0, fs.readSync(descriptor, start)));
  } finally {
    fs.closeSync(descriptor);
  }
}

function makeFolder(folder: string, undoing: (() => void)[]): void {
  if (fs.existsSync(folder) || folder === path.dirname(folder)) return;
  makeFolder(path.dirname(folder), undoing);
  // It may have appeared meanwhile, as "new/.." does, or by another build.
  if (fs.mkdirSync(folder, { recursive: true }) !== undefined) undoing.push(() => fs.rmdirSync(folder));
}

/** Gives a function that puts the file back as it is now. */
function restorerOf(file: string): (() => void) | undefined {
  if (isSpecial(file)) return undefined;
  const destination = destinationOf(file);
  if (!fs.existsSync(destination)) return (): void => fs.rmSync(destination);
  const { atime, mtime } = fs.statSync(destination);
  const bytes = fs.readFileSync(destination);
  return (): void => {
    writeAtomically(destination, bytes);
    fs.utimesSync(destination, atime, mtime);
  };
}
