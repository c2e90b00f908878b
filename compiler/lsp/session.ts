// What the server knows of its client: its abilities, its folders and its open documents.
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  type ClientCapabilities,
  type Connection,
  type Location,
  type MarkupContent,
  MessageType,
  type TextDocumentPositionParams,
  TextDocuments,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Edit } from "../diagnostics/fix.ts";
import type { Span } from "../diagnostics/source.ts";
import { Ide, type Settings } from "../ide/index.ts";
import { directoryOf, joinPath, normalizePath } from "../modules/provider.ts";
import { PROJECT_ROOTS, withSlashes } from "../node/disk.ts";
import { type Project, readProject } from "../node/project.ts";
import { RememberingDisk } from "../node/remembering-disk.ts";
import { copyOfStdlib, isCopyOfStdlib } from "../node/stdlib-copy.ts";
import { offsetOf, rangeOf } from "./positions.ts";

/** Stands in for the folder of a document that is no file, such as an untitled one. */
const NO_FOLDER = "/(no folder)";

export interface Options {
  /** False if the client has a grammar, and wants semantic tokens only for names. */
  readonly syntaxTokens?: boolean;
}

export class Session {
  readonly ide = new Ide(new RememberingDisk(), (path) => this.settingsFor(path));
  readonly documents = new TextDocuments(TextDocument);
  client: ClientCapabilities = {};
  options: Options = {};
  /** By path, the client's own spelling of each document that is checked. */
  readonly openUris = new Map<string, string>();
  private folders: readonly string[] = [];
  private readonly shownWarnings = new Set<string>();

  constructor(readonly connection: Connection) {}

  changeFolders(added: readonly { uri: string }[], removed: readonly { uri: string }[] = []): void {
    const gone = removed.map(({ uri }) => pathOf(uri));
    this.folders = [...this.folders.filter((each) => !gone.includes(each)), ...added.map(({ uri }) => pathOf(uri))];
    this.ide.setFolders(this.folders);
  }

  /** A copy of the stdlib is only to be read: as a user's file, it would be full of errors. */
  open(document: TextDocument): void {
    const path = pathOf(document.uri);
    if (isCopyOfStdlib(path)) return;
    this.openUris.set(path, document.uri);
    // A byte-order mark that the client counts must keep its place.
    this.ide.open(path, document.getText().replace(/^\uFEFF/, " "));
  }

  close({ uri }: TextDocument): void {
    this.openUris.delete(pathOf(uri));
    this.ide.close(pathOf(uri));
  }

  documentAt(path: string): TextDocument | undefined {
    return this.documents.get(this.uriOf(path));
  }

  uriOf(path: string): string {
    return this.openUris.get(path) ?? pathToFileURL(path).href;
  }

  /** The arguments of a question to the `Ide`. */
  cursorOf({ textDocument, position }: TextDocumentPositionParams): [path: string, offset: number] {
    const path = pathOf(textDocument.uri);
    const file = this.ide.source(path);
    return [path, file ? offsetOf(file, position) : 0];
  }

  locationOf(span: Span): Location | undefined {
    const path = span.file.isStdlib ? copyOfStdlib(span.file) : span.file.path;
    return path === undefined ? undefined : { uri: this.uriOf(path), range: rangeOf(span) };
  }

  /** With the line ends that its document has. */
  textEditOf({ span, text }: Edit): TextEdit {
    const hasReturns = text.includes("\n") && this.documentAt(span.file.path)?.getText().includes("\r\n");
    return { range: rangeOf(span), newText: hasReturns ? text.replaceAll("\n", "\r\n") : text };
  }

  workspaceEditOf(edits: readonly Edit[]): WorkspaceEdit {
    const changes: Record<string, TextEdit[]> = {};
    for (const edit of edits) {
      const uri = this.uriOf(edit.span.file.path);
      changes[uri] ??= [];
      changes[uri].push(this.textEditOf(edit));
    }
    return { changes };
  }

  /** The nearest one above a file. Each of its warnings is shown once. */
  projectOf(path: string): Project {
    const project = readProject(directoryOf(path));
    for (const warning of project.warnings) this.warnOnce(warning);
    return project;
  }

  warnOnce(message: string): void {
    if (!this.shownWarnings.has(message))
      void this.connection.sendNotification("window/showMessage", { type: MessageType.Warning, message });
    this.shownWarnings.add(message);
  }

  /** A command's working directory is taken to be that of the project file, or else the innermost folder. */
  private settingsFor(path: string): Settings {
    const { edition, path: projectFile } = this.projectOf(path);
    const around = this.folders.filter((folder) => path.startsWith(joinPath(folder, ""))).sort();
    const root = projectFile ? directoryOf(withSlashes(projectFile)) : around.at(-1);
    return { edition, projectRoots: root ? PROJECT_ROOTS.map((each) => normalizePath(joinPath(root, each))) : [] };
  }
}

export function pathOf(uri: string): string {
  try {
    return normalizePath(withSlashes(fileURLToPath(uri)));
  } catch {
    return joinPath(NO_FOLDER, encodeURIComponent(uri));
  }
}

/** `formats` are those that the client shows, the best first. */
export function markupOf(formats: readonly string[] | undefined, code: string | undefined, prose = ""): MarkupContent {
  const isMarkdown = formats?.includes("markdown");
  // The code is on one line, so nothing in it can close the fence.
  const shown = code && isMarkdown ? `\`\`\`mux\n${code}\n\`\`\`` : code;
  return { kind: isMarkdown ? "markdown" : "plaintext", value: [shown, prose].filter(Boolean).join("\n\n") };
}
