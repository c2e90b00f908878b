import type { Import, Name, ParsedFile } from "../syntax/ast.ts";

/** One of the user's files. */
export interface Module {
  readonly kind: "module";
  readonly file: ParsedFile;
  /** Has every one of `file.imports`. */
  readonly imports: ReadonlyMap<Import, ImportTarget>;
}

/** A directory's modules and subdirectories, by name. After `import dir.(a, b)` it has only those that were found. */
export interface Directory {
  readonly kind: "directory";
  readonly path: string;
  readonly members: ReadonlyMap<string, Module | Directory>;
}

/** What an import's path names. Its selection (`as x`, `.(a, b)`, `.*`) is then taken from that. */
export type ImportTarget =
  | Module
  | Directory
  /** The path's last name is not a file. Whether the module declares it is not known here. */
  | { readonly kind: "item"; readonly module: Module; readonly name: Name }
  /** The path starts with `std`. */
  | { readonly kind: "stdlib" }
  /** Missing, unreadable or part of a cycle, and reported as such. */
  | { readonly kind: "error" };

export interface ModuleGraph {
  /** In the order they start: each after all that it imports, and the entry file last. */
  readonly modules: readonly Module[];
  readonly entry: Module;
}
