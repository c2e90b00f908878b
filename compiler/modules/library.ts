// The library's files, named by their path under stdlib/ without ".mux": "core/list", "std/data/json".
import type { ParsedFile } from "../syntax/ast.ts";

export interface LibraryFolder {
  /** Bare names, sorted. A name may be both a module and a folder. */
  readonly modules: readonly string[];
  readonly folders: readonly string[];
}

/** Parsed on first use, and kept for the life of the process. */
export declare function libraryFile(path: string): ParsedFile | undefined;

export declare function hasLibraryFile(path: string): boolean;

export declare function libraryFolder(path: string): LibraryFolder | undefined;
