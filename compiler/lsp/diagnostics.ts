// Publishes diagnostics: those of the open files after each change, and those of the files that they import in a pause.
// A client that can ask for those of an open file is only told when to ask again.
import { DiagnosticRefreshRequest, DiagnosticSeverity, type Diagnostic as Published } from "vscode-languageserver";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { rangeOf } from "./positions.ts";
import type { Session } from "./session.ts";

/** Long enough for the request that follows a keystroke to be answered first. */
const SETTLE_MS = 50;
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
    if (changed && !this.isAsked) this.told.delete(changed);
    else if (changed && this.imported.includes(changed)) this.withdraw(changed, this.session.uriOf(changed));
    this.resume(this.check(changed), SETTLE_MS);
  }

  withdraw(path: string, uri: string): void {
    this.told.delete(path);
    this.imported = this.imported.filter((each) => each !== path);
    void this.session.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  /** Without a way to make it ask again, a client would miss what a change does to other files. */
  get isAsked(): boolean {
    const { textDocument, workspace } = this.session.client;
    return textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true;
  }

  answer(path: string): Published[] {
    const { session } = this;
    if (!session.openUris.has(path)) return [];
    const diagnostics = session.ide.diagnostics(path).map((each) => publishedForm(session, each));
    this.told.set(path, JSON.stringify(diagnostics));
    return diagnostics;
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
      yield 0;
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
      yield 0;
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
    if (this.isAsked && session.openUris.has(path)) {
      // A client that refuses will ask at its next edit.
      session.connection.sendRequest(DiagnosticRefreshRequest.type).catch(() => {});
      return;
    }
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
