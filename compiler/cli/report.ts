import { type DiagnosticJson, toJson } from "../diagnostics/diagnostic.ts";
import { renderDiagnostics } from "../diagnostics/render.ts";
import { type Analysis, analyze } from "../frontend.ts";
import { DiskProvider, type Entry } from "./disk.ts";

/** Diagnostics as plain data, which can cross to another thread and go into the cache. */
export interface Report {
  readonly diagnostics: readonly DiagnosticJson[];
  readonly text: string;
  readonly hasCrashed: boolean;
}

export function reportOn({ diagnostics, crash }: Omit<Analysis, "program">, color: boolean): Report {
  const trace = process.env.MUX_DEBUG && crash instanceof Error ? `${crash.stack}\n` : "";
  const rendered = diagnostics.length > 0 ? `${renderDiagnostics(diagnostics, { color }).trimEnd()}\n` : "";
  return { diagnostics: diagnostics.map(toJson), text: rendered + trace, hasCrashed: crash !== undefined };
}

export function checkEntry(entry: Entry, color: boolean): Report {
  return reportOn(analyze(entry.path, new DiskProvider(entry)), color);
}
