// From files to a checked program, remembering nothing. Clients come here through a workspace.

import { type CheckOptions, checkProgram } from "../check/index.ts";
import type { Program } from "../check/symbols.ts";
import { limitCodes } from "../diagnostics/codes.ts";
import { type Diagnostic, Diagnostics } from "../diagnostics/diagnostic.ts";
import { SourceFile } from "../diagnostics/source.ts";
import type { ModuleGraph } from "../modules/graph.ts";
import { type LoadOptions, loadModules } from "../modules/load.ts";
import type { SourceProvider } from "../modules/provider.ts";

export interface Analysis {
  /** Absent if there are errors, or the check had a focus. */
  readonly program?: Program;
  /** The same, errors or not, for tools to read. Absent only after an internal error. */
  readonly tree?: Program;
  /** Absent only then, too. */
  readonly graph?: ModuleGraph;
  readonly diagnostics: readonly Diagnostic[];
  /** The exception behind an internal error. */
  readonly crash?: unknown;
}

/** Finds every error in the program that starts at `entryPath`, which the provider must have. Never throws. */
export function analyze(entryPath: string, provider: SourceProvider, options?: LoadOptions & CheckOptions): Analysis {
  const diagnostics = new Diagnostics();
  try {
    const graph = loadModules(entryPath, provider, diagnostics, options);
    const program = graph && checkProgram(graph, diagnostics, options);
    const isWhole = !diagnostics.hasErrors && !options?.focus;
    return { program: isWhole ? program : undefined, tree: program, graph, diagnostics: diagnostics.sorted() };
  } catch (crash) {
    return { diagnostics: [...diagnostics.sorted(), internalError(entryPath, "checking", crash)], crash };
  }
}

export function internalError(entryPath: string, activity: string, crash: unknown): Diagnostic {
  const cause = crash instanceof Error ? crash.message : String(crash);
  const [, place] = (crash instanceof Error && /^\s+at ([^\s(]+) \(/m.exec(crash.stack ?? "")) || [];
  return {
    severity: "error",
    code: limitCodes.internalError,
    span: { file: new SourceFile(entryPath, ""), start: 0, end: 0 },
    message: `internal error while ${activity}${place ? ` (in ${place})` : ""}: ${cause}`,
    help: "this is a fault in the compiler, not in your program; please report this message, the program and the output of 'muxc --version'",
  };
}
