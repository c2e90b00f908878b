// Requests that are answered with edits.
import {
  type CodeAction,
  CodeActionKind,
  LSPErrorCodes,
  type Range,
  ResponseError,
  type ServerCapabilities,
} from "vscode-languageserver";
import { format } from "../format/index.ts";
import { difference } from "../ide/difference.ts";
import type { Refused } from "../ide/index.ts";
import { publishedForm } from "./diagnostics.ts";
import { rangeOf } from "./positions.ts";
import { pathOf, type Session } from "./session.ts";

export function serveChanges(session: Session): ServerCapabilities {
  const { connection, ide } = session;

  connection.onPrepareRename((params) => {
    const result = ide.prepareRename(...session.cursorOf(params));
    return "refusal" in result ? errorOf(result) : rangeOf(result.span);
  });

  connection.onRenameRequest((params) => {
    const result = ide.rename(...session.cursorOf(params), params.newName);
    return "refusal" in result ? errorOf(result) : session.workspaceEditOf(result.edits);
  });

  connection.onCodeAction(({ textDocument, range, context: { only } }) => {
    const path = pathOf(textDocument.uri);
    // A kind includes those that extend it after a dot.
    const isWanted = (kind: string): boolean => only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true;
    return [
      ...(isWanted(CodeActionKind.QuickFix) ? quickFixes(session, path, range) : []),
      ...(isWanted(CodeActionKind.SourceFixAll) ? fixAll(session, path) : []),
    ];
  });

  // The project's options decide the layout, and not the editor's, so that it agrees with `muxc format`.
  connection.onDocumentFormatting(({ textDocument }) => {
    const path = pathOf(textDocument.uri);
    const file = ide.source(path);
    const output = file && format(file.text, { ...session.projectOf(path).format, path }).output;
    return file && output !== undefined ? difference(file, output).map((edit) => session.textEditOf(edit)) : null;
  });

  return {
    documentFormattingProvider: true,
    renameProvider: { prepareProvider: true },
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.SourceFixAll] },
  };
}

function quickFixes(session: Session, path: string, range: Range): CodeAction[] {
  return session.ide.diagnostics(path).flatMap((diagnostic) => {
    const { start, end } = rangeOf(diagnostic.span);
    if (end.line < range.start.line || range.end.line < start.line) return [];
    return (diagnostic.fixes ?? []).map(
      ({ title, edits }, at): CodeAction => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [publishedForm(session, diagnostic)],
        isPreferred: at === 0,
        edit: session.workspaceEditOf(edits),
      }),
    );
  });
}

function fixAll(session: Session, path: string): CodeAction[] {
  const edits = session.ide.safeFixes(path);
  if (edits.length === 0) return [];
  return [{ title: "Apply all safe fixes", kind: CodeActionKind.SourceFixAll, edit: session.workspaceEditOf(edits) }];
}

function errorOf({ refusal }: Refused): ResponseError<never> {
  return new ResponseError(LSPErrorCodes.RequestFailed, refusal);
}
