// What helps while typing: completion and signatures.
import {
  type CompletionItem,
  InsertTextFormat,
  InsertTextMode,
  type ServerCapabilities,
  type SignatureHelp,
} from "vscode-languageserver";
import type { Span } from "../diagnostics/source.ts";
import type { Completion } from "../ide/index.ts";
import { COMPLETION_KINDS } from "./kinds.ts";
import { rangeOf } from "./positions.ts";
import { markupOf, type Session } from "./session.ts";

export function serveTyping(session: Session): ServerCapabilities {
  const { connection, ide } = session;

  connection.onCompletion((params) => {
    const [path, offset] = session.cursorOf(params);
    const found = ide.completions(path, offset);
    return found?.items.map((item) => completionItem(session, item, found.span, offset)) ?? [];
  });

  connection.onSignatureHelp((params): SignatureHelp | null => {
    const help = ide.signatureHelp(...session.cursorOf(params));
    if (!help) return null;
    const { head, parameters, tail, active, documentation } = help;
    const abilities = session.client.textDocument?.signatureHelp?.signatureInformation;
    // Offsets tell apart two parameters that read the same.
    const labelOf = (text: string, at: number): string | [number, number] => {
      const end = head.length + parameters.slice(0, at + 1).join(", ").length;
      return abilities?.parameterInformation?.labelOffsetSupport ? [end - text.length, end] : text;
    };
    const signature = {
      label: head + parameters.join(", ") + tail,
      parameters: parameters.map((text, at) => ({ label: labelOf(text, at) })),
      documentation: documentation && markupOf(abilities?.documentationFormat, undefined, documentation),
    };
    return { signatures: [signature], activeSignature: 0, activeParameter: active };
  });

  return {
    completionProvider: { triggerCharacters: ["."] },
    signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: [")"] },
  };
}

function completionItem(session: Session, item: Completion, word: Span, offset: number): CompletionItem {
  const { label, kind, rank, declaration, documentation, text = label, caret, also } = item;
  const abilities = session.client.textDocument?.completion?.completionItem;
  const isSnippet = caret !== undefined && abilities?.snippetSupport === true;
  const written = isSnippet ? `${escapeSnippet(text.slice(0, caret))}$0${escapeSnippet(text.slice(caret))}` : text;
  const { range, newText } = session.textEditOf({ span: { ...word, end: offset }, text: written });
  return {
    label,
    kind: COMPLETION_KINDS[kind],
    detail: declaration,
    documentation: documentation && markupOf(abilities?.documentationFormat, undefined, documentation),
    sortText: `${rank}${label}`,
    textEdit: abilities?.insertReplaceSupport ? { newText, insert: range, replace: rangeOf(word) } : { newText, range },
    insertTextFormat: isSnippet ? InsertTextFormat.Snippet : undefined,
    insertTextMode: text.includes("\n") ? InsertTextMode.asIs : undefined,
    additionalTextEdits: also && [session.textEditOf(also)],
  };
}

function escapeSnippet(text: string): string {
  return text.replace(/[\\$]/g, "\\$&");
}
