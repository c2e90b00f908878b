// Answers an editor's questions about Mux files. It knows no protocol and does no I/O, so a page can use it too.
//
// An offset counts UTF-16 units in `source(path).text`, where every line ends with "\n" and there is no byte-order mark.
import type { Occurrence } from "../check/symbols.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Edit } from "../diagnostics/fix.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { fixText } from "../driver/fix.ts";
import { MemoryProvider, type SourceProvider } from "../modules/provider.ts";
import { parse } from "../syntax/parse.ts";
import { type Highlight, highlights, type InlayHint, inlayHints } from "./annotations.ts";
import { type Completions, completions } from "./completion/index.ts";
import { difference } from "./difference.ts";
import { type Hover, hover } from "./hover.ts";
import { type FlatItem, type Fold, flatten, folds, type OutlineItem, outline } from "./outline.ts";
import { definition, referencesIn, viewsMentioning } from "./references.ts";
import { obstacleToRename, type Refused, rename } from "./rename.ts";
import { type SignatureHelp, signatureHelp } from "./signature-help.ts";
import { diagnosticsIn, type Settings, Sources, type View } from "./sources.ts";

export type { Completion } from "./completion/item.ts";
export type { Completions, Fold, Highlight, Hover, InlayHint, OutlineItem, Refused, Settings, SignatureHelp };

const NO_NAME: Refused = { refusal: "there is no name here whose declaration is known" };

export class Ide {
  private readonly sources: Sources;

  constructor(saved: SourceProvider = new MemoryProvider({}), settingsFor: (path: string) => Settings = () => ({})) {
    this.sources = new Sources(saved, settingsFor);
  }

  /** Where references and symbols are looked for, at any depth. */
  setFolders(folders: readonly string[]): void {
    this.sources.folders = folders;
  }

  /** The text stands in for the saved file, which need not exist, until the next `open` or `close`. */
  open(path: string, text: string): void {
    this.sources.open(path, text);
  }

  close(path: string): void {
    this.sources.close(path);
  }

  source(path: string): SourceFile | undefined {
    return this.sources.source(path);
  }

  /** Those of one file. Quick enough for every keystroke. */
  diagnostics(path: string): Diagnostic[] {
    return diagnosticsIn(this.sources.analyzeFile(path), path);
  }

  /** Those of a file and of all that it imports. It also settles the edition, where other files decide that. */
  programDiagnostics(path: string): readonly Diagnostic[] {
    return this.sources.analyzeProgram(path).diagnostics;
  }

  /** What `muxc fix` would change in this file. */
  safeFixes(path: string): Edit[] {
    const file = this.source(path);
    const diagnose = (text: string): Diagnostic[] =>
      diagnosticsIn(this.sources.analyzeFile(path, { [path]: text }), path);
    return file ? difference(file, fixText(file.text, diagnose)) : [];
  }

  completions(path: string, offset: number): Completions | undefined {
    return completions(this.sources, path, offset);
  }

  hover(path: string, offset: number): Hover | undefined {
    return this.inFile(path, (view) => hover(view, offset));
  }

  signatureHelp(path: string, offset: number): SignatureHelp | undefined {
    return this.inFile(path, (view) => signatureHelp(view, offset));
  }

  definition(path: string, offset: number): Span | undefined {
    return this.atName(path, offset, ({ symbol }) => definition(this.sources, symbol));
  }

  references(path: string, offset: number): Occurrence[] {
    const find = ({ symbol }: Occurrence, view: View): Occurrence[] =>
      referencesIn(this.sources, viewsMentioning(this.sources, view, symbol, [symbol.name]), symbol);
    return this.atName(path, offset, find) ?? [];
  }

  referencesInFile(path: string, offset: number): Occurrence[] {
    return this.atName(path, offset, ({ symbol }, view) => referencesIn(this.sources, [view], symbol)) ?? [];
  }

  /** The name that a rename would change. */
  prepareRename(path: string, offset: number): { readonly span: Span } | Refused {
    const prepare = (occurrence: Occurrence): Occurrence | Refused => {
      const refusal = obstacleToRename(occurrence);
      return refusal ? { refusal } : occurrence;
    };
    return this.atName(path, offset, prepare) ?? NO_NAME;
  }

  rename(path: string, offset: number, name: string): { readonly edits: readonly Edit[] } | Refused {
    return this.atName(path, offset, (occurrence, view) => rename(this.sources, view, occurrence, name)) ?? NO_NAME;
  }

  outline(path: string): OutlineItem[] {
    return this.inFile(path, ({ file }) => outline(file.statements)) ?? [];
  }

  /** The declarations in all the folders whose names have the letters of the query, in order. */
  findSymbols(query: string): FlatItem[] {
    const letters = [...query.toLowerCase()];
    const fits = (name: string): boolean => {
      let at = 0;
      for (const letter of name.toLowerCase()) if (letter === letters[at]) at++;
      return at === letters.length;
    };
    const files = this.sources.allPaths().flatMap((path) => this.source(path) ?? []);
    return files.flatMap((file) => flatten(outline(parse(file).statements))).filter(({ name }) => fits(name));
  }

  folds(path: string): Fold[] {
    return this.inFile(path, ({ file }) => folds(file)) ?? [];
  }

  highlights(path: string): Highlight[] {
    return this.inFile(path, highlights) ?? [];
  }

  inlayHints(path: string): InlayHint[] {
    return this.inFile(path, inlayHints) ?? [];
  }

  private inFile<T>(path: string, ask: (view: View) => T): T | undefined {
    const view = this.sources.view(path);
    return view && ask(view);
  }

  private atName<T>(path: string, offset: number, ask: (occurrence: Occurrence, view: View) => T): T | undefined {
    return this.inFile(path, (view) => {
      const occurrence = view.index.occurrenceAt(path, offset);
      return occurrence && ask(occurrence, view);
    });
  }
}
