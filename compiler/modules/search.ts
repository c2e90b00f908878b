// Where an import is looked for.
import type { ParsedFile } from "../syntax/ast.ts";
import { directoryOf, type SourceProvider } from "./provider.ts";

/** Groups of directories. A later group is tried only if the import names nothing at all in the earlier ones. */
export type SearchPath = readonly (readonly string[])[];

/** The directories in which a file's own imports are looked for. */
export interface Home {
  readonly directory: string;
  /** Where the file really is, if its path names a symbolic link. */
  readonly realDirectory?: string;
}

export function homeOf(path: string, provider: SourceProvider): Home {
  const target = provider.linkTarget?.(path);
  return { directory: directoryOf(path), realDirectory: target && directoryOf(target) };
}

/** The directories that the entry file adds to those of every importer. */
export class Roots {
  private readonly early: readonly string[];
  private readonly late: readonly string[];

  /**
   * The project's roots are for files that no program starts from: one with blocks, and a module that is checked by
   * itself. For the latter they come last, so that it finds first what it would as part of a program.
   */
  constructor(
    private readonly home: Home,
    entry: ParsedFile,
    projectRoots: readonly string[] = [],
  ) {
    const hasBlocks = entry.statements.some(({ kind }) => kind === "test" || kind === "bench");
    this.early = hasBlocks ? projectRoots : [];
    this.late = hasBlocks || isProgram(entry) ? [] : projectRoots;
  }

  get hasProjectRoots(): boolean {
    return this.early.length + this.late.length > 0;
  }

  searchPathFor(importer: Home): SearchPath {
    const groups = [
      [importer.directory, this.home.directory, ...this.early],
      [importer.realDirectory ?? [], this.home.realDirectory ?? []].flat(),
      this.late,
    ];
    return groups.map((group) => [...new Set(group)]);
  }
}

/** Whether running the file would do more than declare things. A damaged one may have lost its blocks. */
function isProgram({ statements, diagnostics }: ParsedFile): boolean {
  const declaring = ["import", "variable", "class", "enum", "interface"];
  return (
    !diagnostics.some(({ severity }) => severity === "error") &&
    statements.some((each) => (each.kind === "function" ? each.name.text === "main" : !declaring.includes(each.kind)))
  );
}
