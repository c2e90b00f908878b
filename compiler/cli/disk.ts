import fs from "node:fs";
import path from "node:path";
import { type DirectoryEntry, normalizePath, type SourceProvider } from "../modules/provider.ts";
import { causeOf, UsageError } from "./failure.ts";

const ABSENT = ["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG"];

/** A question that the compiler put to the disk, and the answer. A build holds while all its answers do. */
export interface Observation {
  readonly question: "read" | "list";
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
  readonly importRoots?: readonly string[];
}

export function readEntry(file: string): Entry {
  try {
    return { path: normalizePath(file.replaceAll(path.sep, "/")), bytes: fs.readFileSync(file) };
  } catch (error) {
    const hint = fs.existsSync(`${file}.mux`) ? `; did you mean '${file}.mux'?` : "";
    throw new UsageError(`cannot read '${file}': ${causeOf(error)}${hint}`);
  }
}

export class DiskProvider implements SourceProvider {
  /** Includes the files that were looked for and not found, since one that appears would shadow another. */
  readonly observations: Observation[] = [];

  constructor(private readonly entry: Entry) {}

  get importRoots(): readonly string[] | undefined {
    return this.entry.importRoots;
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

/** A file's new content, ready to take the old one's place. */
interface Draft {
  commit(): void;
  discard(): void;
}

function draftOf(file: string, bytes: Uint8Array): Draft {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new Error("it is a directory");
  // Renaming would replace a device, a pipe or a link, instead of writing to what it stands for.
  if (existing && !existing.isFile()) return { commit: (): void => fs.writeFileSync(file, bytes), discard(): void {} };
  const target = existing ? fs.realpathSync(file) : file;
  const draft = path.join(path.dirname(target), `.muxc-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const discard = (): void => fs.rmSync(draft, { force: true });
  try {
    fs.writeFileSync(draft, bytes, { flag: "wx", mode: existing?.mode });
  } catch (error) {
    discard();
    throw error;
  }
  return { commit: (): void => fs.renameSync(draft, target), discard };
}

/** A reader sees the old file or the new one, whenever this is cut short. */
export function writeAtomically(file: string, bytes: Uint8Array): void {
  const draft = draftOf(file, bytes);
  try {
    draft.commit();
  } catch (error) {
    draft.discard();
    throw error;
  }
}

/** Writes a file that the user asked for. */
export function saveOutput(target: string, output: Uint8Array): void {
  saveOutputs(new Map([[target, output]]));
}

/** Writes files that belong together. None is replaced until all of them are on the disk. */
export function saveOutputs(outputs: ReadonlyMap<string, Uint8Array>): void {
  const drafts = new Map<string, Draft>();
  let target = "";
  try {
    for (const [file, bytes] of outputs) {
      target = file;
      fs.mkdirSync(path.dirname(file), { recursive: true });
      drafts.set(file, draftOf(file, bytes));
    }
    for (const [file, draft] of drafts) {
      target = file;
      draft.commit();
    }
  } catch (error) {
    for (const draft of drafts.values()) draft.discard();
    throw new UsageError(`cannot write '${target}': ${causeOf(error)}`);
  }
}
