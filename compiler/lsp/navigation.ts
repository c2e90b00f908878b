// Questions about a name: what it is, where it is declared, and where it is used.
import type { DocumentSymbol, ServerCapabilities, SymbolInformation } from "vscode-languageserver";
import { flatten, type OutlineItem } from "../ide/outline.ts";
import { SYMBOL_KINDS } from "./kinds.ts";
import { rangeOf } from "./positions.ts";
import { markupOf, pathOf, type Session } from "./session.ts";

export function serveNavigation(session: Session): ServerCapabilities {
  const { connection, ide } = session;

  connection.onHover((params) => {
    const found = ide.hover(...session.cursorOf(params));
    const formats = session.client.textDocument?.hover?.contentFormat;
    return found && { range: rangeOf(found.span), contents: markupOf(formats, found.declaration, found.documentation) };
  });

  connection.onDefinition((params) => {
    const span = ide.definition(...session.cursorOf(params));
    return span && session.locationOf(span);
  });

  connection.onReferences((params) =>
    ide
      .references(...session.cursorOf(params))
      .filter(({ isDeclaration }) => !isDeclaration || params.context.includeDeclaration)
      .flatMap(({ span }) => session.locationOf(span) ?? []),
  );

  connection.onDocumentHighlight((params) =>
    ide.referencesInFile(...session.cursorOf(params)).map(({ span }) => ({ range: rangeOf(span) })),
  );

  const flatSymbol = ({ name, kind, nameSpan }: OutlineItem, containerName?: string): SymbolInformation => ({
    name,
    kind: SYMBOL_KINDS[kind],
    containerName,
    location: { uri: session.uriOf(nameSpan.file.path), range: rangeOf(nameSpan) },
  });

  connection.onDocumentSymbol(({ textDocument }) => {
    const items = ide.outline(pathOf(textDocument.uri));
    const isNested = session.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return isNested ? items.map(nestedSymbol) : flatten(items).map((item) => flatSymbol(item, item.container));
  });

  connection.onWorkspaceSymbol(({ query }) => ide.findSymbols(query).map((item) => flatSymbol(item, item.container)));

  return {
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
  };
}

function nestedSymbol({ name, kind, span, nameSpan, children }: OutlineItem): DocumentSymbol {
  return {
    name,
    kind: SYMBOL_KINDS[kind],
    range: rangeOf(span),
    selectionRange: rangeOf(nameSpan),
    children: children.map(nestedSymbol),
  };
}
