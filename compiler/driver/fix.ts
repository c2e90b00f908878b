// Applies the safe fixes of a program's diagnostics, in memory. One mistake may hide the next, so it goes in rounds.
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { applyEdits, type Edit } from "../diagnostics/fix.ts";
import { locationOf, type SourceLocation } from "../diagnostics/source.ts";
import { moduleCodes } from "../modules/codes.ts";
import type { SourceProvider } from "../modules/provider.ts";
import { syntaxCodes } from "../syntax/codes.ts";
import { decodeSource, encodeSource } from "../syntax/decode.ts";
import type { Analysis } from "./frontend.ts";
import { type Entry, type ObservedAnalysis, Workspace } from "./workspace.ts";

/** A round mends at most a hundred syntax errors of a file, and one of a line. */
const MAX_ROUNDS = 200;

export interface AppliedFix extends SourceLocation {
  readonly code: string;
  readonly title: string;
}

export interface FixedFile {
  readonly file: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

export interface Fixed {
  readonly fixes: readonly AppliedFix[];
  readonly files: readonly FixedFile[];
  /** Of the programs as they are afterwards. */
  readonly analysis: Pick<Analysis, "diagnostics" | "crash">;
}

/** A file that several of them import is fixed, and reported on, once. */
export function fixPrograms(entries: readonly Entry[], provider: SourceProvider): Fixed {
  const fixer = new Fixer(provider);
  const programs: Entry[] = [];
  const reached = new Set<string>();
  // A module's imports may be written from the folder of its program, so the outer files go first.
  for (const entry of entries.toSorted((a, b) => a.path.split("/").length - b.path.split("/").length)) {
    if (reached.has(fixer.identify(entry.path)) && lacksModules(fixer.analyze(entry))) continue;
    programs.push(entry);
    for (const { file } of fixer.fix(entry).graph?.modules ?? []) reached.add(fixer.identify(file.source.path));
  }
  const left = new Map<string, Diagnostic>();
  let crash: unknown;
  for (const entry of programs) {
    const analysis = fixer.analyze(entry);
    crash ??= analysis.crash;
    for (const diagnostic of analysis.diagnostics) {
      const { span, message } = diagnostic;
      const key = JSON.stringify([fixer.identify(span.file.path), span.start, message]);
      if (!left.has(key)) left.set(key, diagnostic);
    }
  }
  return { fixes: fixer.fixes, files: [...fixer.files.values()], analysis: { diagnostics: [...left.values()], crash } };
}

/** For an editor: one text with its safe fixes. `diagnose` gives the diagnostics of that text alone. */
export function fixText(text: string, diagnose: (text: string) => readonly Diagnostic[]): string {
  let fixed = text;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const edits = chooseEdits(diagnose(fixed), []);
    if (edits.length === 0) break;
    fixed = applyEdits(fixed, edits);
  }
  return fixed;
}

class Fixer {
  readonly fixes: AppliedFix[] = [];
  /** By identity. */
  readonly files = new Map<string, FixedFile>();
  private readonly workspace: Workspace;

  constructor(private readonly provider: SourceProvider) {
    this.workspace = new Workspace(provider);
  }

  /** The same for every path and link that leads to one file. */
  identify(path: string): string {
    return this.provider.identify?.(path) ?? path;
  }

  analyze(entry: Entry): ObservedAnalysis {
    return this.workspace.analyze(entry, "all");
  }

  /** Gives the analysis of what is left. */
  fix(entry: Entry): Analysis {
    for (let round = 0; ; round++) {
      const analysis = this.analyze(entry);
      const edits = round < MAX_ROUNDS ? chooseEdits(analysis.diagnostics, this.fixes) : [];
      if (edits.length === 0) return analysis;
      this.apply(edits, analysis);
    }
  }

  private apply(edits: readonly Edit[], { observations }: ObservedAnalysis): void {
    for (const { path } of new Set(edits.map(({ span }) => span.file))) {
      const content = observations.find((each) => each.path === path && each.answer instanceof Uint8Array)?.answer;
      if (!(content instanceof Uint8Array)) continue;
      const identity = this.identify(path);
      const own = edits.filter(({ span }) => span.file.path === path);
      const known = this.files.get(identity) ?? { file: path, before: content };
      this.files.set(identity, { ...known, after: editSaved(content, own) });
    }
    this.workspace.setOverlays(Object.fromEntries([...this.files.values()].map(({ file, after }) => [file, after])));
  }
}

function lacksModules({ diagnostics }: Analysis): boolean {
  return diagnostics.some(({ code }) => code === moduleCodes.missingModule);
}

/** A fix that touches an earlier one waits for the next round, where it may have become needless. */
function chooseEdits(diagnostics: readonly Diagnostic[], applied: AppliedFix[]): Edit[] {
  const chosen: Edit[] = [];
  const isTaken = ({ span }: Edit): boolean =>
    chosen.some(({ span: other }) => other.file === span.file && other.start <= span.end && span.start <= other.end);
  // Where a quote is missing, what was read as code may be the text of a string.
  const unclear = diagnostics.filter(({ code }) => code === syntaxCodes.unclosedText).map(({ span }) => span.file);
  for (const { code, span, fixes } of diagnostics) {
    const fix = fixes?.find(({ isSafe }) => isSafe);
    if (fix === undefined || unclear.includes(span.file) || fix.edits.some(isTaken)) continue;
    chosen.push(...fix.edits);
    applied.push({ code, title: fix.title, ...locationOf(span) });
  }
  return chosen;
}

/** Keeps the file's encoding, byte-order mark and line ends, none of which a span counts. */
function editSaved(content: Uint8Array, edits: readonly Edit[]): Uint8Array {
  const { text, encoding = "utf-8" } = decodeSource("", content).saved;
  const savedOffsets: number[] = [];
  for (let at = text.startsWith("\uFEFF") ? 1 : 0; at <= text.length; at += text.startsWith("\r\n", at) ? 2 : 1) {
    savedOffsets.push(at);
  }
  const [lineEnd] = /\r\n?|\n/.exec(text) ?? ["\n"];
  const moved = edits.map(({ span, text: inserted }) => ({
    span: { ...span, start: savedOffsets[span.start], end: savedOffsets[span.end] },
    text: inserted.replaceAll("\n", lineEnd),
  }));
  return encodeSource(applyEdits(text, moved), encoding) as Uint8Array;
}
