import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import {
  createMessageConnection,
  type Diagnostic,
  type PublishDiagnosticsParams,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { startMuxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

/** A real `muxc lsp` on these files, in a folder whose name needs escaping, for the length of the current test. */
export async function startServer(files: Record<string, string | Uint8Array>, capabilities = {}, options?: object) {
  const name = "my prój #1";
  const nested = Object.entries(files).map(([file, content]) => [`${name}/${file}`, content]);
  const root = path.join(scratchFolder(Object.fromEntries(nested)), name);
  const child = startMuxc(["lsp", "--stdio"]);
  const connection = createMessageConnection(child.stdout, child.stdin);
  onTestFinished(() => connection.dispose());
  const published = new Map<string, PublishDiagnosticsParams>();
  const messages: string[] = [];
  let onPublished = () => {};
  connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) => {
    published.set(params.uri, params);
    onPublished();
  });
  for (const method of ["window/showMessage", "window/logMessage"])
    connection.onNotification(method, ({ message }) => void messages.push(message));
  connection.onRequest(
    "client/registerCapability",
    ({ registrations }) => void messages.push(JSON.stringify(registrations)),
  );
  connection.listen();

  const uriOf = (file: string) => (file.includes(":") ? file : pathToFileURL(path.join(root, file)).href);
  const workspaceFolders = [{ uri: uriOf("."), name }];
  const greeting = await connection.sendRequest("initialize", {
    capabilities,
    workspaceFolders,
    initializationOptions: options,
  });
  await connection.sendNotification("initialized", {});
  const documents = new Map<string, TextDocument>();
  const documentOf = (file: string) =>
    documents.get(file) ?? TextDocument.create(uriOf(file), "mux", 0, fs.readFileSync(path.join(root, file), "utf8"));

  return {
    child,
    connection,
    greeting,
    messages,
    root,
    uriOf,
    /** Opens the file with this text, or changes it to that. */
    type(file: string, text: string) {
      const [uri, version] = [uriOf(file), (documents.get(file)?.version ?? 0) + 1];
      documents.set(file, TextDocument.create(uri, "mux", version, text));
      const textDocument = { uri, version, text, languageId: "mux" };
      const method = version === 1 ? "didOpen" : "didChange";
      return connection.sendNotification(`textDocument/${method}`, { textDocument, contentChanges: [{ text }] });
    },
    ask: (method: string, file: string, params = {}) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(file) }, ...params }),
    /** The position just after the first `text`. */
    after(file: string, text: string) {
      const document = documentOf(file);
      return { position: document.positionAt(document.getText().indexOf(text) + text.length) };
    },
    applied: (file: string, edits: TextEdit[]) => TextDocument.applyEdits(documentOf(file), edits),
    /** Waits until the file has this many, at its latest version. */
    diagnostics: (file: string, count: number) =>
      new Promise<Diagnostic[]>((resolve) => {
        onPublished = () => {
          const { diagnostics, version } = published.get(uriOf(file)) ?? {};
          if (diagnostics?.length === count && version === documents.get(file)?.version) resolve(diagnostics);
        };
        onPublished();
      }),
  };
}
