// Publishes diagnostics: those of the open files after each change, and those of the files that they import in a pause.
import { DiagnosticSeverity, type Diagnostic as Published } from "vscode-languageserver";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { rangeOf } from "./positions.ts";
import type { Session } from "./session.ts";

/** Long enough for the request that follows a keystroke to be answered first. */
const SETTLE_MS = 3;
const PAUSE_MS = 1000;

export class Publisher {
  /** By path, what the client has been told, as JSON. */
  private readonly told = new Map<string, string>();
  /** The files with diagnostics that are not open. */
  private imported: readonly string[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {}

  /** Starts over, with the file that was changed. */
  refresh(changed?: string): void {
    if (changed) this.told.delete(changed);
    this.resume(this.check(changed), SETTLE_MS);
  }

  forget(path: string, uri: string): void {
    this.told.delete(path);
    void this.session.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.refresh();
  }

  private resume(steps: Generator<number>, delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      try {
        const { done, value } = steps.next();
        if (!done) this.resume(steps, value);
      } catch (error) {
        this.session.connection.console.error(`internal error: ${Object(error).stack}`);
      }
    }, delay);
  }

  /** Yields how long to wait, so that requests are answered between files. */
  private *check(changed: string | undefined): Generator<number> {
    const { ide, openUris } = this.session;
    const open = [...openUris.keys()].sort((a, b) => Number(b === changed) - Number(a === changed));
    for (const path of open) {
      this.publish(path, ide.diagnostics(path));
      yield SETTLE_MS;
    }
    yield PAUSE_MS;
    const imported = new Map<string, Diagnostic[]>();
    for (const path of open) {
      const all = ide.programDiagnostics(path).filter(({ span }) => !span.file.isStdlib);
      for (const other of new Set(all.map(({ span }) => span.file.path))) {
        if (!openUris.has(other))
          imported.set(
            other,
            all.filter(({ span }) => span.file.path === other),
          );
      }
      // Its edition may have been settled just now.
      this.publish(path, ide.diagnostics(path));
      yield SETTLE_MS;
    }
    for (const path of new Set([...this.imported, ...imported.keys()])) {
      if (!openUris.has(path)) this.publish(path, imported.get(path) ?? []);
    }
    this.imported = [...imported.keys()];
  }

  private publish(path: string, found: readonly Diagnostic[]): void {
    const { session } = this;
    const diagnostics = found.map((each) => publishedForm(session, each));
    const json = JSON.stringify(diagnostics);
    if (this.told.get(path) === json) return;
    this.told.set(path, json);
    const version = session.documentAt(path)?.version;
    void session.connection.sendDiagnostics({ uri: session.uriOf(path), version, diagnostics });
  }
}

export function publishedForm(
  session: Session,
  { severity, code, span, message, help, labels }: Diagnostic,
): Published {
  return {
    range: rangeOf(span),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "mux",
    message: help ? `${message}\nhelp: ${help}` : message,
    relatedInformation: labels?.flatMap((label) => {
      const location = session.locationOf(label.span);
      return location ? { location, message: label.message } : [];
    }),
  };
}
