// `muxc lsp` and tsserver behind one interface. Each is asked what an editor would ask, in its own protocol.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader } from "vscode-languageserver/node";

const start = (...words) => spawn(process.execPath, words, { stdio: ["pipe", "pipe", "inherit"] });

export async function startMux(folder) {
  const child = start(fileURLToPath(new URL("../../dist/muxc.cjs", import.meta.url)), "lsp");
  const connection = createMessageConnection(child.stdout, child.stdin);
  const uriOf = (name) => pathToFileURL(`${folder}/${name}.mux`).href;
  const opened = new Set();
  let version = 0;
  connection.onRequest("workspace/diagnostic/refresh", () => null);
  connection.listen();
  const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
  await connection.sendRequest("initialize", { capabilities, rootUri: pathToFileURL(folder).href });
  return {
    type(name, text) {
      const textDocument = { uri: uriOf(name), version: ++version, languageId: "mux", text };
      const method = opened.has(name) ? "textDocument/didChange" : "textDocument/didOpen";
      opened.add(name);
      connection.sendNotification(method, { textDocument, contentChanges: [{ text }] });
    },
    async errorCount(name) {
      return (await connection.sendRequest("textDocument/diagnostic", { textDocument: { uri: uriOf(name) } })).items
        .length;
    },
    async completions(name, line, character) {
      const params = { textDocument: { uri: uriOf(name) }, position: { line, character } };
      return (await connection.sendRequest("textDocument/completion", params)).map(({ label }) => label);
    },
    stop: () => child.kill(),
  };
}

export function startTypeScript(folder) {
  const program = createRequire(import.meta.url).resolve("typescript/lib/tsserver.js");
  const child = start(program, "--disableAutomaticTypingAcquisition", "--suppressDiagnosticEvents");
  const waiting = new Map();
  let seq = 0;
  new StreamMessageReader(child.stdout).listen(({ request_seq, body }) => waiting.get(request_seq)?.(body));
  const ask = (command, args) =>
    new Promise((resolve) => {
      waiting.set(++seq, resolve);
      child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    });
  const fileOf = (name) => `${folder}/${name}.ts`;
  const texts = new Map();
  return {
    type(name, text) {
      const [file, old] = [fileOf(name), texts.get(name)];
      texts.set(name, text);
      if (old === undefined) ask("updateOpen", { openFiles: [{ file, fileContent: text }] });
      else ask("updateOpen", { changedFiles: [{ fileName: file, textChanges: [changeBetween(old, text)] }] });
    },
    async errorCount(name) {
      const kinds = ["syntacticDiagnosticsSync", "semanticDiagnosticsSync"];
      return (await Promise.all(kinds.map((kind) => ask(kind, { file: fileOf(name) })))).flat().length;
    },
    async completions(name, line, character) {
      const { entries } = await ask("completionInfo", { file: fileOf(name), line: line + 1, offset: character + 1 });
      return entries.map((entry) => entry.name);
    },
    stop: () => child.kill(),
  };
}

/** Only the line that differs, so that tsserver can parse incrementally. */
function changeBetween(old, text) {
  const [before, after] = [old.split("\n"), text.split("\n")];
  const at = before.findIndex((line, index) => line !== after[index]);
  return {
    start: { line: at + 1, offset: 1 },
    end: { line: at + 1, offset: before[at].length + 1 },
    newText: after[at],
  };
}
