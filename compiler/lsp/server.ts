// The language server. It is a bundle of its own, so that no other command loads it.
import {
  type ConnectionStrategy,
  createConnection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  Message,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { VERSION } from "../node/build-info.ts";
import { PROJECT_FILE } from "../node/project.ts";
import { serveChanges } from "./changes.ts";
import { serveDecoration } from "./decoration.ts";
import { Publisher } from "./diagnostics.ts";
import { serveNavigation } from "./navigation.ts";
import { pathOf, Session } from "./session.ts";
import { serveTyping } from "./typing.ts";

/** A request is answered in one go, so it can be cancelled only while it waits its turn. */
const connectionStrategy: ConnectionStrategy = {
  cancelUndispatched: (message) =>
    Message.isRequest(message)
      ? {
          jsonrpc: message.jsonrpc,
          id: message.id,
          error: { code: LSPErrorCodes.RequestCancelled, message: "cancelled" },
        }
      : undefined,
};

/** Serves on standard input and output, and ends the process when the client says so or goes away. */
export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout, { connectionStrategy });
  const session = new Session(connection);
  const publisher = new Publisher(session);
  const features = [serveTyping, serveNavigation, serveDecoration, serveChanges].map((add) => add(session));

  connection.onInitialize(({ capabilities, initializationOptions, workspaceFolders, rootUri }) => {
    session.client = capabilities;
    session.options = initializationOptions ?? {};
    session.changeFolders(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    return {
      serverInfo: { name: "mux-lsp", version: VERSION },
      capabilities: Object.assign({}, ...features, {
        diagnosticProvider: publisher.isAsked
          ? { interFileDependencies: true, workspaceDiagnostics: false }
          : undefined,
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      }),
    };
  });
  connection.onInitialized(() => followFiles(session, publisher));
  connection.languages.diagnostics.on(({ textDocument }) => ({
    kind: "full",
    items: publisher.answer(pathOf(textDocument.uri)),
  }));

  const { documents } = session;
  documents.onDidChangeContent(({ document }) => {
    session.open(document);
    publisher.refresh(pathOf(document.uri));
  });
  documents.onDidClose(({ document }) => {
    session.close(document);
    publisher.withdraw(pathOf(document.uri), document.uri);
    publisher.refresh();
  });
  documents.onDidSave(() => publisher.refresh());
  connection.onDidChangeWatchedFiles(() => publisher.refresh());
  documents.listen(connection);
  connection.listen();
}

function followFiles(session: Session, publisher: Publisher): void {
  const { connection, client } = session;
  if (client.workspace?.workspaceFolders) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      session.changeFolders(added, removed);
      publisher.refresh();
    });
  }
  if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
  const watchers = ["**/*.mux", `**/${PROJECT_FILE}`].map((globPattern) => ({ globPattern }));
  connection.client
    .register(DidChangeWatchedFilesNotification.type, { watchers })
    .catch(() => connection.console.warn("files are not watched, so a change on the disk shows at the next edit"));
}
