// The way into the compiler for every client: the API, the command, the plugins and the playground.

import type { Edition } from "../check/editions/edition.ts";
import type { Focus } from "../check/focus.ts";
import type { Blocks } from "../check/module.ts";
import type { Program } from "../check/symbols.ts";
import type { Code, Diagnostic } from "../diagnostics/diagnostic.ts";
import { Refusal } from "../diagnostics/refusal.ts";
import { MemoryProvider, type SourceContent, type SourceProvider } from "../modules/provider.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import { parseContent } from "../syntax/parse.ts";
import type { BlockKind } from "./blocks.ts";
import { type Analysis, analyze, internalError } from "./frontend.ts";
import { isSameAnswer, type Observation, RecordingProvider, stillHold } from "./observations.ts";
import { OverlayProvider, type Overlays } from "./overlay.ts";

const MAX_ANALYSES = 8;

/** Where a program starts. */
export interface Entry {
  readonly path: string;
  /** As in `LoadOptions`. */
  readonly projectRoots?: readonly string[];
  /** Without this, the program's own text decides. */
  readonly edition?: Edition;
  /** Only for `analyze`. */
  readonly focus?: Focus;
}

/** What to make of a checked program. The back end comes in with it, so a client that only checks never loads that. */
export interface BuildTarget<Output> {
  /** Which of the entry file's blocks it needs checked. */
  readonly blocks?: BlockKind;
  /** Warnings that are beside the point for it. */
  readonly ignoredCodes?: readonly Code[];
  generate(program: Program, warn: (warning: Diagnostic) => void): Output | Promise<Output>;
}

export interface ObservedAnalysis extends Analysis {
  readonly observations: readonly Observation[];
}

export interface BuildResult<Output> extends Omit<ObservedAnalysis, "program"> {
  /** Absent if there are errors. */
  readonly output?: Output;
}

export type Stage = "checking" | "generating code";

interface Memo {
  /** By path. */
  readonly files: ReadonlyMap<string, { readonly content: SourceContent; readonly parsed: ParsedFile }>;
  analysis: ObservedAnalysis | undefined;
}

/**
 * Joins the stages, and remembers what has not changed: a file's tree while its content is the same, and an analysis
 * while all that it asked of the files has the same answer. It asks again each time, so nobody need tell it of a change.
 */
export class Workspace {
  private overlays: Overlays = {};
  /** By entry and options, the least recently used first. */
  private readonly memos = new Map<string, Memo>();

  constructor(
    private readonly saved: SourceProvider = new MemoryProvider({}),
    private readonly maxAnalyses: number = MAX_ANALYSES,
  ) {}

  /** These stand in for the saved files of the same paths, and replace all earlier overlays. */
  setOverlays(overlays: Overlays): void {
    this.overlays = { ...overlays };
  }

  /** Finds every error and warning. The entry file must exist. Never throws. */
  analyze(entry: Entry, blocks?: Blocks): ObservedAnalysis {
    const provider = new OverlayProvider(this.saved, this.overlays);
    const key = keyOf(entry, blocks);
    const known = this.memos.get(key);
    if (known?.analysis && !known.analysis.crash && stillHold(known.analysis.observations, provider)) {
      this.remember(key, known);
      return known.analysis;
    }
    const memo = this.analyzeAfresh(entry, blocks, provider);
    this.remember(key, memo);
    return memo.analysis;
  }

  /** Goes through every stage. The files are read before it returns, so overlays may then change. Never rejects. */
  async build<Output>(
    entry: Entry,
    target: BuildTarget<Output>,
    onStage?: (stage: Stage) => void,
  ): Promise<BuildResult<Output>> {
    onStage?.("checking");
    const { program, ...analysis } = this.analyze(entry, target.blocks);
    const diagnostics = analysis.diagnostics.filter(({ code }) => !target.ignoredCodes?.includes(code));
    if (!program) return { ...analysis, diagnostics };
    // Lowering checks the stdlib bodies that it reaches, which adds to the program. To build each program only once
    // keeps a module's bytes from depending on what was built before.
    const memo = this.memos.get(keyOf(entry, target.blocks));
    if (memo) memo.analysis = undefined;
    onStage?.("generating code");
    try {
      const output = await target.generate(program, (warning) => diagnostics.push(warning));
      return { ...analysis, diagnostics, output };
    } catch (crash) {
      if (crash instanceof Refusal) return { ...analysis, diagnostics: [...diagnostics, crash.diagnostic] };
      return { ...analysis, diagnostics: [...diagnostics, internalError(entry.path, "generating code", crash)], crash };
    }
  }

  private analyzeAfresh(
    { path, projectRoots, edition, focus }: Entry,
    blocks: Blocks | undefined,
    provider: SourceProvider,
  ): Memo & { analysis: ObservedAnalysis } {
    const recorder = new RecordingProvider(provider);
    const files = new Map<string, { content: SourceContent; parsed: ParsedFile }>();
    const parse = (path: string, content: SourceContent): ParsedFile => {
      const parsed = this.recallTree(path, content) ?? parseContent(path, content);
      files.set(path, { content, parsed });
      return parsed;
    };
    const analysis = analyze(path, recorder, { blocks, projectRoots, edition, focus, parse });
    return { files, analysis: { ...analysis, observations: recorder.observations } };
  }

  private recallTree(path: string, content: SourceContent): ParsedFile | undefined {
    for (const { files } of this.memos.values()) {
      const known = files.get(path);
      if (known && isSameAnswer(known.content, content)) return known.parsed;
    }
    return undefined;
  }

  private remember(key: string, memo: Memo): void {
    this.memos.delete(key);
    this.memos.set(key, memo);
    const [oldest] = this.memos.keys();
    if (this.memos.size > this.maxAnalyses) this.memos.delete(oldest);
  }
}

function keyOf({ path, projectRoots, edition, focus }: Entry, blocks: Blocks | undefined): string {
  return JSON.stringify([path, projectRoots, edition, focus, blocks]);
}
