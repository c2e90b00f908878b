export const EXTENSION = ".mux";

/** Text, or a file's bytes as they were saved. */
export type SourceContent = Uint8Array | string;

export interface DirectoryEntry {
  readonly name: string;
  readonly isDirectory: boolean;
}

/**
 * Where a program's files come from. Paths use "/", are relative if the entry file's is, and name the files in
 * diagnostics and panics. The current directory is ".".
 */
export interface SourceProvider {
  /** Undefined if there is no such file. Throws an Error that gives the cause if there is one and it cannot be read. */
  read(path: string): SourceContent | undefined;
  /** Undefined if there is no such directory. */
  list(path: string): readonly DirectoryEntry[] | undefined;
  /** A string that all the paths of one file share. Without one, each path is a file of its own. */
  identify?(path: string): string | undefined;
  /** The path of the file itself, if this one names a symbolic link to it. */
  linkTarget?(path: string): string | undefined;
}

/** Files by path. A directory exists wherever a file is. */
export class MemoryProvider implements SourceProvider {
  private readonly files: ReadonlyMap<string, SourceContent>;

  constructor(files: Readonly<Record<string, SourceContent>>) {
    this.files = new Map(Object.entries(files).map(([path, content]) => [normalizePath(path), content]));
  }

  read(path: string): SourceContent | undefined {
    return this.files.get(normalizePath(path));
  }

  list(path: string): readonly DirectoryEntry[] | undefined {
    const prefix = joinPath(normalizePath(path), "");
    const entries = new Map<string, DirectoryEntry>();
    for (const file of this.files.keys()) {
      if (!file.startsWith(prefix)) continue;
      const [name, ...below] = file.slice(prefix.length).split("/");
      entries.set(name, { name, isDirectory: below.length > 0 });
    }
    return entries.size > 0 ? [...entries.values()] : undefined;
  }
}

export function joinPath(directory: string, name: string): string {
  if (directory === ".") return name;
  return directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

export function directoryOf(path: string): string {
  const slash = path.lastIndexOf("/");
  return slash < 0 ? "." : path.slice(0, Math.max(slash, 1));
}

/** Whether an import can name a file that is called this. */
export function isModuleName(fileName: string): boolean {
  return /^[A-Za-z_]\w*\.mux$/.test(fileName);
}

/** Drops "." steps and doubled slashes. ".." stays, because it may follow a link. */
export function normalizePath(path: string): string {
  const steps = path.split("/").filter((step) => step !== "" && step !== ".");
  return (path.startsWith("/") ? "/" : "") + steps.join("/") || ".";
}
