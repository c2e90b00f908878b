import { type DiagnosticJson, toJson } from "../diagnostics/diagnostic.ts";
import { renderDiagnostics } from "../diagnostics/render.ts";
import type { Analysis } from "../driver/frontend.ts";
import { Workspace } from "../driver/workspace.ts";
import { disk, type EntryFile } from "./disk.ts";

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

export function checkEntry(entry: EntryFile, color: boolean): Report {
  const workspace = new Workspace(disk);
  workspace.setOverlays({ [entry.path]: entry.bytes });
  return reportOn(workspace.analyze(entry), color);
}
