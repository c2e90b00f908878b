// What an editor draws around the text: colours, inferred types and folds.
import { InlayHintKind, SemanticTokensBuilder, type ServerCapabilities } from "vscode-languageserver";
import { textOf } from "../diagnostics/source.ts";
import { LEGEND, tokenModifiersOf, tokenTypeOf } from "./kinds.ts";
import { offsetOf, positionOf } from "./positions.ts";
import { pathOf, type Session } from "./session.ts";

const SYNTAX_KINDS = ["keyword", "number", "string", "comment", "operator"];

export function serveDecoration(session: Session): ServerCapabilities {
  const { connection, ide } = session;

  connection.languages.semanticTokens.on(({ textDocument }) => {
    const builder = new SemanticTokensBuilder();
    for (const highlight of ide.highlights(pathOf(textDocument.uri))) {
      if (session.options.syntaxTokens === false && SYNTAX_KINDS.includes(highlight.kind)) continue;
      const { line, character } = positionOf(highlight.span.file, highlight.span.start);
      // A token may not span lines.
      for (const [below, { length }] of textOf(highlight.span).split("\n").entries()) {
        if (length === 0) continue;
        builder.push(
          line + below,
          below === 0 ? character : 0,
          length,
          tokenTypeOf(highlight),
          tokenModifiersOf(highlight),
        );
      }
    }
    return { data: builder.build().data };
  });

  connection.languages.inlayHint.on(({ textDocument, range }) =>
    ide
      .inlayHints(pathOf(textDocument.uri))
      .filter(({ span: { file, end } }) => offsetOf(file, range.start) <= end && end <= offsetOf(file, range.end))
      .map(({ span, type }) => ({
        position: positionOf(span.file, span.end),
        label: `: ${type}`,
        kind: InlayHintKind.Type,
      })),
  );

  connection.onFoldingRanges(({ textDocument }) =>
    ide
      .folds(pathOf(textDocument.uri))
      .map(({ firstLine, lastLine, kind }) => ({ startLine: firstLine - 1, endLine: lastLine - 1, kind })),
  );

  return {
    semanticTokensProvider: { legend: LEGEND, full: true },
    inlayHintProvider: true,
    foldingRangeProvider: true,
  };
}
