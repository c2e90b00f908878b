import { printable } from "../diagnostics/excerpt.ts";
import { renderDiagnostics } from "../diagnostics/render.ts";
import { loadFormatter } from "../node/formatter.ts";
import { findSourceFiles, type Rewrite, readSource, replaceSources } from "../node/source-files.ts";
import { Status, UsageError } from "./failure.ts";
import { currentProject } from "./project.ts";
import { STDERR, STDIN, STDOUT, wantsColor, write } from "./terminal.ts";

export interface FormatFlags {
  readonly check?: boolean;
  readonly stdlib?: boolean;
}

export function formatCommand(paths: readonly string[], flags: FormatFlags): number {
  if (paths.includes("-")) {
    if (paths.length > 1) throw new UsageError("'-' stands for standard input, and goes with no other path");
    return formatStandardInput(flags);
  }
  const { enabled } = currentProject().format;
  const files = findSourceFiles(paths);
  if (!enabled) {
    write(STDERR, "Nothing was done: mux-project.json switches formatting off.\n");
    return Status.ok;
  }
  const rewrites = files.map((file) => formatted(file, readSource(file), flags));
  if (!rewrites.every((rewrite) => rewrite !== undefined)) {
    if (!flags.check) write(STDERR, "No file was changed.\n");
    return Status.misused;
  }
  const changes = rewrites.filter(differs);
  return flags.check ? listChanges(changes) : applyChanges(changes);
}

function formatStandardInput(flags: FormatFlags): number {
  const rewrite = formatted("<stdin>", readSource(STDIN), flags);
  if (rewrite === undefined) return Status.misused;
  if (flags.check) return listChanges([rewrite].filter(differs));
  write(STDOUT, rewrite.after);
  return Status.ok;
}

/** Nothing, once its errors have been shown, if it does not parse. */
function formatted(file: string, before: Uint8Array, { stdlib }: FormatFlags): Rewrite | undefined {
  const request = { ...currentProject().format, path: file, isStdlib: stdlib };
  const { output, diagnostics } = loadFormatter().format(before, request);
  if (output !== undefined) return { file, before, after: output };
  write(STDERR, `${renderDiagnostics(diagnostics, { color: wantsColor() }).trimEnd()}\n`);
  return undefined;
}

function differs({ before, after }: Rewrite): boolean {
  return Buffer.compare(before, after) !== 0;
}

function listChanges(changes: readonly Rewrite[]): number {
  for (const { file } of changes) write(STDOUT, `would format ${printable(file)}\n`);
  return changes.length > 0 ? Status.failed : Status.ok;
}

function applyChanges(changes: readonly Rewrite[]): number {
  replaceSources(changes);
  for (const { file } of changes) write(STDOUT, `formatted ${printable(file)}\n`);
  return Status.ok;
}
