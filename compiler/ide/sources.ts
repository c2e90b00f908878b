// The files that an editor works on, saved or not, and what checking says of each.
import type { Edition } from "../check/editions/edition.ts";
import type { Focus } from "../check/focus.ts";
import type { Program, SourceIndex } from "../check/symbols.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/source.ts";
import type { Analysis } from "../driver/frontend.ts";
import { OverlayProvider } from "../driver/overlay.ts";
import { type Entry, Workspace } from "../driver/workspace.ts";
import { moduleCodes } from "../modules/codes.ts";
import { type DirectoryEntry, directoryOf, EXTENSION, joinPath, type SourceProvider } from "../modules/provider.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import { decodeSource } from "../syntax/decode.ts";

const MAX_ANALYSES = 32;
/** Besides those whose names start with a dot. */
const SKIPPED_FOLDERS = ["node_modules", "target"];

/** What its project says of a file. */
export type Settings = Pick<Entry, "edition" | "projectRoots">;

/** Texts by path. */
export type Texts = Readonly<Record<string, string>>;

/** One file, checked. Of the files that it imports, the program has the declarations but not every body. */
export interface View {
  readonly file: ParsedFile;
  readonly program: Program;
  readonly index: SourceIndex;
  /** Those of this file alone. */
  readonly diagnostics: readonly Diagnostic[];
}

export class Sources {
  /** Where references are looked for, besides the folders of the open files. */
  folders: readonly string[] = [];
  private readonly workspace: Workspace;
  private readonly unsaved = new Map<string, string>();
  /** What the last check of a file found, for a check at the cursor, which sees too little to tell. */
  private readonly lastEditions = new Map<string, Edition>();
  /** For a file that seems of one edition by itself, while its whole program is of the other. */
  private readonly imposedEditions = new Map<string, Edition>();

  constructor(
    private readonly saved: SourceProvider,
    readonly settingsFor: (path: string) => Settings,
  ) {
    this.workspace = new Workspace(saved, MAX_ANALYSES);
  }

  open(path: string, text: string): void {
    this.unsaved.set(path, text);
  }

  close(path: string): void {
    for (const byPath of [this.unsaved, this.lastEditions, this.imposedEditions]) byPath.delete(path);
  }

  source(path: string): SourceFile | undefined {
    const content = this.unsaved.get(path) ?? unlessFailing(() => this.saved.read(path));
    return content === undefined ? undefined : decodeSource(path, content).source;
  }

  list(folder: string): readonly DirectoryEntry[] {
    return unlessFailing(() => new OverlayProvider(this.saved, Object.fromEntries(this.unsaved)).list(folder)) ?? [];
  }

  /** Undefined if there is no such file, or after an internal error. `changes` stand in for files, for this call only. */
  view(path: string, changes: Texts = {}): View | undefined {
    return viewOf(path, this.analyzeFile(path, changes));
  }

  /** For a text that has the checker's `CURSOR` in it. */
  viewAtCursor(path: string, text: string): View | undefined {
    const edition = this.lastEditions.get(path) ?? this.view(path)?.program.edition;
    return viewOf(path, this.analyzeAround(path, { path, hasCursor: true }, edition, { [path]: text }));
  }

  analyzeFile(path: string, changes: Texts = {}): Analysis {
    const analysis = this.analyzeAround(path, { path }, this.imposedEditions.get(path), changes);
    if (analysis.tree) this.lastEditions.set(path, analysis.tree.edition);
    return analysis;
  }

  /** Checks every body of every file that it imports, as a build would. */
  analyzeProgram(path: string): Analysis {
    const analysis = this.analyzeAround(path, undefined, undefined, {});
    this.imposedEditions.delete(path);
    const edition = analysis.tree?.edition;
    if (edition && edition !== this.analyzeFile(path).tree?.edition) this.imposedEditions.set(path, edition);
    return analysis;
  }

  /** Every Mux file that is open, beside one that is, or anywhere in the folders. */
  allPaths(): string[] {
    const outside = [...this.unsaved.keys()].map(directoryOf).filter((folder) => !this.isInFolders(folder));
    const found = [
      ...this.folders.flatMap((folder) => this.pathsUnder(folder)),
      ...outside.flatMap((folder) => this.pathsIn(folder)),
    ];
    return this.distinct([...this.unsaved.keys(), ...found]);
  }

  /** The same for every path and link that leads to one file. */
  identify(path: string): string {
    return this.saved.identify?.(path) ?? path;
  }

  /** Sorted, with each file under the paths by which it is open, or else under one, which is no link if it can be. */
  distinct(paths: readonly string[]): string[] {
    const open = paths.filter((path) => this.unsaved.has(path));
    const closed = new Map<string, string>();
    for (const path of paths) {
      const identity = this.identify(path);
      if (!closed.has(identity) || !this.saved.linkTarget?.(path)) closed.set(identity, path);
    }
    for (const path of open) closed.delete(this.identify(path));
    return [...new Set([...open, ...closed.values()])].sort();
  }

  /** A module's imports may be written from the folder of its program, so one that lacks any is checked as part of that. */
  private analyzeAround(
    path: string,
    focus: Focus | undefined,
    edition: Edition | undefined,
    changes: Texts,
  ): Analysis {
    this.workspace.setOverlays({ ...Object.fromEntries(this.unsaved), ...changes });
    const settings = this.settingsFor(path);
    const from = (entry: string, each: Focus | undefined): Analysis =>
      this.workspace.analyze({ ...settings, edition: settings.edition ?? edition, path: entry, focus: each }, "all");
    const alone = from(path, focus);
    const lacking = missingModules(alone);
    if (lacking === 0) return alone;
    for (const entry of this.possibleImporters(path)) {
      const within = from(entry, focus ?? { path });
      if (fileIn(within, path) && missingModules(within) < lacking) return focus ? within : from(entry, undefined);
    }
    return alone;
  }

  /** The files in the folders above it that mention the folder which leads to it. */
  private *possibleImporters(path: string): Generator<string> {
    for (let inner = directoryOf(path); inner !== directoryOf(inner); inner = directoryOf(inner)) {
      const outer = directoryOf(inner);
      if (!this.isInFolders(outer)) return;
      const name = inner.slice(inner.lastIndexOf("/") + 1);
      yield* this.pathsIn(outer).filter((each) => this.source(each)?.text.includes(name));
    }
  }

  private isInFolders(path: string): boolean {
    return this.folders.some((folder) => joinPath(path, "").startsWith(joinPath(folder, "")));
  }

  private pathsIn(folder: string, entries = this.list(folder)): string[] {
    const files = entries.filter(({ name, isDirectory }) => !isDirectory && name.endsWith(EXTENSION));
    return files.map(({ name }) => joinPath(folder, name));
  }

  /** Links to folders are not followed, since they may form a cycle. */
  private pathsUnder(root: string): string[] {
    const paths: string[] = [];
    const folders = [root];
    for (const folder of folders) {
      const entries = this.list(folder);
      paths.push(...this.pathsIn(folder, entries));
      for (const { name, isDirectory } of entries) {
        const inner = joinPath(folder, name);
        if (isDirectory && !name.startsWith(".") && !SKIPPED_FOLDERS.includes(name) && !this.saved.linkTarget?.(inner))
          folders.push(inner);
      }
    }
    return paths;
  }
}

function fileIn({ graph }: Analysis, path: string): ParsedFile | undefined {
  return graph?.modules.find(({ file }) => file.source.path === path)?.file;
}

function viewOf(path: string, analysis: Analysis): View | undefined {
  const file = fileIn(analysis, path);
  const { tree: program } = analysis;
  if (!file || !program) return undefined;
  return { file, program, index: program.index(), diagnostics: diagnosticsIn(analysis, path) };
}

export function diagnosticsIn({ diagnostics }: Analysis, path: string): Diagnostic[] {
  return diagnostics.filter(({ span }) => span.file.path === path);
}

function missingModules({ diagnostics }: Analysis): number {
  return diagnostics.filter(({ code }) => code === moduleCodes.missingModule).length;
}

/** A file that cannot be read is reported where it is imported. A search passes it by. */
function unlessFailing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
