// Starts the language server, and starts it again when the choice of server may have changed.
const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient, TransportKind } = require("vscode-languageclient/node");

let client;

/** A project's own compiler comes before ours, so that the editor and the build agree. */
function chooseServer(context) {
  const command = vscode.workspace.getConfiguration("mux").get("serverPath");
  if (command && !command.endsWith(".cjs")) return { command, args: ["lsp"] };
  const folders = (vscode.workspace.isTrusted && vscode.workspace.workspaceFolders) || [];
  const installed = folders
    .map(({ uri }) => path.join(uri.fsPath, "node_modules/mux-wasm/dist"))
    // The first release has no server.
    .filter((dist) => fs.existsSync(path.join(dist, "language-server.cjs")))
    .map((dist) => path.join(dist, "muxc.cjs"));
  const module = command || installed[0] || context.asAbsolutePath("dist/server.js");
  return { module, args: ["lsp"], transport: TransportKind.stdio };
}

async function restart(context) {
  await deactivate();
  client = new LanguageClient("mux", "Mux", chooseServer(context), {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "mux" })),
    // The grammar colours these more finely.
    initializationOptions: { syntaxTokens: false },
  });
  // The client shows a failure itself, and a corrected setting must still be able to start it again.
  await client.start().catch(() => {});
}

async function deactivate() {
  if (client?.isRunning()) await client.dispose();
}

function activate(context) {
  let latest = Promise.resolve();
  const restartInTurn = () => {
    latest = latest.then(() => restart(context));
    return latest;
  };
  context.subscriptions.push(
    vscode.commands.registerCommand("mux.restartServer", restartInTurn),
    vscode.workspace.onDidGrantWorkspaceTrust(restartInTurn),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration("mux.serverPath") && restartInTurn(),
    ),
  );
  return restartInTurn();
}

module.exports = { activate, deactivate };
