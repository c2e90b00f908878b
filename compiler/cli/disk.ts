import fs from "node:fs";
import path from "node:path";
import { type DirectoryEntry, normalizePath, type SourceProvider } from "../modules/provider.ts";
import { causeOf, UsageError } from "./failure.ts";

/** Tests and benchmarks have folders of their own, and import the project's modules from there. */
export const PROJECT_ROOTS = [".", "src"];
const ABSENT = ["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG"];

/** A question that the compiler put to the disk, and the answer. A build holds while all its answers do. */
export interface Observation {
  readonly question: "read" | "list" | "identify" | "linkTarget";
  readonly path: string;
  readonly answer: string | null;
}

function unlessAbsent<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (ABSENT.includes(Object(error).code)) return undefined;
    throw new Error(causeOf(error));
  }
}

/** The entry file is read once, beforehand, so that it may be a pipe. */
export interface Entry {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly projectRoots?: readonly string[];
}

export function readEntry(file: string): Entry {
  try {
    return { path: normalizePath(withSlashes(file)), bytes: fs.readFileSync(file) };
  } catch (error) {
    const hint = fs.existsSync(`${file}.mux`) ? `; did you mean '${file}.mux'?` : "";
    throw new UsageError(`cannot read '${file}': ${causeOf(error)}${hint}`);
  }
}

export class DiskProvider implements SourceProvider {
  /** Includes the files that were looked for and not found, since one that appears would shadow another. */
  readonly observations: Observation[] = [];
  private readonly firstPaths = new Map<string, string>();

  constructor(private readonly entry: Entry) {}

  get projectRoots(): readonly string[] | undefined {
    return this.entry.projectRoots;
  }

  read(file: string): Uint8Array | undefined {
    const bytes = file === this.entry.path ? this.entry.bytes : unlessAbsent(() => fs.readFileSync(file));
    this.observations.push({
      question: "read",
      path: file,
      answer: bytes ? Buffer.from(bytes).toString("latin1") : null,
    });
    return bytes;
  }

  list(directory: string): DirectoryEntry[] | undefined {
    const entries = unlessAbsent(() => fs.readdirSync(directory))
      ?.sort()
      .map((name) => ({ name, isDirectory: isDirectory(path.join(directory, name)) }));
    this.observations.push({ question: "list", path: directory, answer: entries ? JSON.stringify(entries) : null });
    return entries;
  }

  /** The first path that led to the file. Unlike its number, that outlasts a save by renaming, so the cache holds. */
  identify(file: string): string | undefined {
    const id = fileId(file);
    if (id !== undefined && !this.firstPaths.has(id)) this.firstPaths.set(id, file);
    const first = id && this.firstPaths.get(id);
    this.observations.push({ question: "identify", path: file, answer: first ?? null });
    return first;
  }

  linkTarget(file: string): string | undefined {
    const real = unlessFailing(() => (fs.lstatSync(file).isSymbolicLink() ? fs.realpathSync.native(file) : undefined));
    const target = real && withSlashes(path.isAbsolute(file) ? real : path.relative(".", real));
    this.observations.push({ question: "linkTarget", path: file, answer: target ?? null });
    return target;
  }

  /** Whether the disk still gives these answers. */
  confirms(earlier: readonly Observation[]): boolean {
    return earlier.every(({ question, path: place, answer }) => {
      this[question](place);
      return this.observations.pop()?.answer === answer;
    });
  }
}

function isDirectory(place: string): boolean {
  return fs.existsSync(place) && fs.statSync(place).isDirectory();
}

/** Tells a regular file from every other, whichever path or link leads to it. */
export function fileId(file: string): string | undefined {
  return unlessFailing(() => {
    const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    // Some network file systems number no files.
    return stats.ino === 0n ? fs.realpathSync.native(file) : `${stats.dev}:${stats.ino}`;
  });
}

/** For questions whose failure the read that follows will report. */
function unlessFailing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function withSlashes(file: string): string {
  return file.replaceAll(path.sep, "/");
}
