// The library's files, named by their path under stdlib/ without ".mux": "core/list", "std/data/json".
import { librarySources } from "../../stdlib/sources.generated.ts";
import { SourceFile } from "../diagnostics/source.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import { EXTENSION, MemoryProvider } from "./provider.ts";

export interface LibraryFolder {
  /** Bare names, sorted. A name may be both a module and a folder. */
  readonly modules: readonly string[];
  readonly folders: readonly string[];
}

const parsed = new Map<string, ParsedFile>();
const folders = new Map<string, LibraryFolder | undefined>();
let provider: MemoryProvider | undefined;

/** The source, without parsing it. */
export function libraryText(path: string): string | undefined {
  return librarySources[path + EXTENSION];
}

export function hasLibraryFile(path: string): boolean {
  return libraryText(path) !== undefined;
}

/** Parsed on first use, and kept for the life of the process. */
export function libraryFile(path: string): ParsedFile | undefined {
  const text = libraryText(path);
  if (text === undefined) return undefined;
  const file = parsed.get(path) ?? parse(new SourceFile(`stdlib/${path}${EXTENSION}`, text, true));
  parsed.set(path, file);
  return file;
}

export function libraryFolder(path: string): LibraryFolder | undefined {
  if (!folders.has(path)) folders.set(path, listFolder(path));
  return folders.get(path);
}

function listFolder(path: string): LibraryFolder | undefined {
  provider ??= new MemoryProvider(librarySources);
  const entries = provider.list(path);
  if (entries === undefined) return undefined;
  const names = (ofFolders: boolean): string[] =>
    entries.filter(({ isDirectory }) => isDirectory === ofFolders).map(({ name }) => name.replace(EXTENSION, ""));
  return { modules: names(false).sort(), folders: names(true).sort() };
}
