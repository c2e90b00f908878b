// Source files, as the disk has them.
import fs from "node:fs";
import path from "node:path";
import type { Entry } from "../driver/workspace.ts";
import { type DirectoryEntry, normalizePath, type SourceProvider } from "../modules/provider.ts";
import { causeOf, FileError } from "./errors.ts";

/** Tests and benchmarks have folders of their own, and import the project's modules from there. */
export const PROJECT_ROOTS = [".", "src"];
const ABSENT = ["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG"];

/** The entry file is read once, beforehand, so that it may be a pipe. Its bytes are then an overlay. */
export interface EntryFile extends Entry {
  readonly bytes: Uint8Array;
}

export function readEntry(file: string): EntryFile {
  try {
    return { path: normalizePath(withSlashes(file)), bytes: fs.readFileSync(file) };
  } catch (error) {
    const hint = fs.existsSync(`${file}.mux`) ? `; did you mean '${file}.mux'?` : "";
    throw new FileError(`cannot read '${file}': ${causeOf(error)}${hint}`);
  }
}

export const disk: SourceProvider = {
  read: (file: string): Uint8Array | undefined => unlessAbsent(() => fs.readFileSync(file)),

  list: (directory: string): DirectoryEntry[] | undefined =>
    unlessAbsent(() => fs.readdirSync(directory))
      ?.sort()
      .map((name) => ({ name, isDirectory: isDirectory(path.join(directory, name)) })),

  identify: fileId,

  linkTarget(file: string): string | undefined {
    const isLink = unlessFailing(() => fs.lstatSync(file).isSymbolicLink());
    const real = isLink ? unlessFailing(() => fs.realpathSync.native(file)) : undefined;
    return real && withSlashes(path.isAbsolute(file) ? real : path.relative(".", real));
  },
};

export function isDirectory(place: string): boolean {
  return fs.existsSync(place) && fs.statSync(place).isDirectory();
}

/** A regular one, which can be read twice. */
export function isFile(place: string): boolean {
  return fs.existsSync(place) && fs.statSync(place).isFile();
}

/** Tells a regular file from every other, whichever path or link leads to it. */
export function fileId(file: string): string | undefined {
  return unlessFailing(() => {
    const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    // Some network file systems number no files.
    return stats.ino === 0n ? fs.realpathSync.native(file) : identityOf(stats);
  });
}

export function identityOf({ dev, ino }: fs.BigIntStats): string {
  return `${dev}:${ino}`;
}

function unlessAbsent<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (ABSENT.includes(Object(error).code)) return undefined;
    throw new Error(causeOf(error));
  }
}

/** For questions whose failure the read that follows will report. */
export function unlessFailing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

export function withSlashes(file: string): string {
  return file.replaceAll(path.sep, "/");
}
