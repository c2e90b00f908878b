// Applies the safe fixes of a program's diagnostics, in memory. One mistake may hide the next, so it goes in rounds.
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { applyEdits, type Edit } from "../diagnostics/fix.ts";
import { locationOf, type SourceLocation } from "../diagnostics/source.ts";
import type { SourceProvider } from "../modules/provider.ts";
import { syntaxCodes } from "../syntax/codes.ts";
import { decodeSource, encodeSource } from "../syntax/decode.ts";
import type { Analysis } from "./frontend.ts";
import { type Entry, Workspace } from "./workspace.ts";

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
  /** Of the program as it is afterwards. */
  readonly analysis: Analysis;
}

export function fixProgram(entry: Entry, provider: SourceProvider): Fixed {
  const workspace = new Workspace(provider);
  const originals = new Map<string, Uint8Array>();
  const contents = new Map<string, Uint8Array>();
  const fixes: AppliedFix[] = [];
  let analysis = workspace.analyze(entry, "all");
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const edits = chooseEdits(analysis.diagnostics, fixes);
    if (edits.length === 0) break;
    for (const { path } of new Set(edits.map(({ span }) => span.file))) {
      const read = analysis.observations.find((each) => each.path === path && each.answer instanceof Uint8Array);
      const content = read?.answer;
      if (!(content instanceof Uint8Array)) continue;
      if (!originals.has(path)) originals.set(path, content);
      const own = edits.filter(({ span }) => span.file.path === path);
      contents.set(path, editSaved(content, own));
    }
    workspace.setOverlays(Object.fromEntries(contents));
    analysis = workspace.analyze(entry, "all");
  }
  const files = [...originals].map(([file, before]) => ({ file, before, after: contents.get(file) ?? before }));
  return { fixes, files, analysis };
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
