import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { SHAPES } from "../ide/support.ts";
import { startServer } from "./client.ts";

const RICH = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: { snippetSupport: true } },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
  workspace: { workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } },
};

const range = (line: number, from: number, to: number) => ({
  start: { line, character: from },
  end: { line, character: to },
});

test("every request, in an unsaved file with CRLF and emoji, whose import is saved as UTF-16", async () => {
  const shapes = Buffer.from(`\uFEFF${SHAPES.replaceAll("\n", "\r\n")}`, "utf16le");
  const server = await startServer(
    { "shapes.mux": shapes, "mux-project.json": '{ "format": { "indent_type": "tab" } }' },
    RICH,
  );
  const { ask, uriOf, applied } = server;
  const after = (text: string) => server.after("main.mux", text);
  expect(server.greeting).toMatchObject({ serverInfo: { name: "mux-lsp" }, capabilities: { hoverProvider: true } });
  const text =
    "import shapes.*\r\n/* 😀\r\n😀 */ auto p = Point.new()\r\np.shift(1, 2)\r\nmatch Dot {\r\n  Dot { }\r\n}\r\n";
  await server.type("main.mux", text);

  expect(await server.diagnostics("main.mux", 1)).toMatchObject([
    {
      range: range(4, 0, 5),
      severity: 1,
      source: "mux",
      message: expect.stringMatching(/does not cover.*\nhelp: add/),
    },
  ]);
  const [fix] = await ask("codeAction", "main.mux", { range: range(4, 8, 8), context: { diagnostics: [] } });
  expect(applied("main.mux", fix.edit.changes[uriOf("main.mux")])).toContain(
    '  Dot { }\r\n  Circle(_) { panic("not yet written") }\r\n  Square(_) { panic("not yet written") }\r\n}',
  );
  expect(await ask("hover", "main.mux", after("auto p"))).toEqual({
    range: range(2, 11, 12),
    contents: { kind: "markdown", value: "```mux\nPoint p\n```" },
  });
  expect(await ask("completion", "main.mux", after("p.sh"))).toContainEqual(
    expect.objectContaining({ label: "shift", kind: 2, textEdit: { range: range(3, 2, 4), newText: "shift" } }),
  );
  expect(await ask("completion", "main.mux", after("Dot { }\r\n"))).toContainEqual(
    expect.objectContaining({
      insertTextFormat: 2,
      textEdit: { range: range(6, 0, 0), newText: "Square(side) { $0 }" },
    }),
  );
  expect(await ask("signatureHelp", "main.mux", after("(1, "))).toMatchObject({
    signatures: [{ parameters: [{ label: [11, 17] }, { label: [19, 29] }] }],
    activeParameter: 1,
  });
  const declaration = { uri: uriOf("shapes.mux"), range: range(19, 9, 14) };
  const use = { uri: uriOf("main.mux"), range: range(3, 2, 7) };
  expect(await ask("definition", "main.mux", after("p.sh"))).toEqual(declaration);
  expect(await ask("references", "main.mux", { ...after("p.sh"), context: { includeDeclaration: false } })).toEqual([
    use,
  ]);
  expect(await ask("documentHighlight", "main.mux", after("auto p"))).toEqual([
    { range: range(2, 11, 12) },
    { range: range(3, 0, 1) },
  ]);
  expect(await ask("prepareRename", "main.mux", after("p.sh"))).toEqual(use.range);
  expect(await ask("rename", "main.mux", { ...after("p.sh"), newName: "move" })).toEqual({
    changes: Object.fromEntries([use, declaration].map(({ uri, range }) => [uri, [{ range, newText: "move" }]])),
  });
  await expect(ask("rename", "main.mux", { ...after("p.sh"), newName: "origin" })).rejects.toThrow(/would/);
  expect(await ask("documentSymbol", "main.mux")).toMatchObject([{ name: "p", selectionRange: range(2, 11, 12) }]);
  expect(await server.connection.sendRequest("workspace/symbol", { query: "shift" })).toEqual([
    { name: "shift", kind: 6, containerName: "Point", location: declaration },
  ]);
  expect(await ask("inlayHint", "main.mux", { range: range(2, 0, 99) })).toEqual([
    { position: { line: 2, character: 12 }, label: ": Point", kind: 1 },
  ]);
  expect(await ask("foldingRange", "main.mux")).toEqual([
    { startLine: 1, endLine: 2, kind: "comment" },
    { startLine: 4, endLine: 5 },
  ]);
  const { data } = await ask("semanticTokens/full", "main.mux");
  // `shapes`, `*`, the two lines of the comment, `auto`, and the declaration of `p`.
  expect(data.slice(5, 35).join()).toBe("0,7,6,0,0,0,7,1,15,0,1,0,5,14,0,1,0,5,14,0,0,6,4,11,0,0,5,1,8,1");

  await server.type("loose.mux", '// 😀\r\nif true {\r\nprint( "a" )\r\n}\r\n');
  const edits = await ask("formatting", "loose.mux", { options: {} });
  expect(edits).toEqual([
    { range: { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } }, newText: '\tprint("a")\r\n' },
  ]);
  await server.type("loose.mux", "print(");
  expect(await ask("formatting", "loose.mux", { options: {} })).toBeNull();

  await server.type("untitled:Untitled-1", "\uFEFFprint(1)");
  expect(await server.diagnostics("untitled:Untitled-1", 1)).toMatchObject([{ range: range(0, 7, 8) }]);
  const library = await ask("definition", "untitled:Untitled-1", { position: { line: 0, character: 2 } });
  const lines = fs.readFileSync(fileURLToPath(library.uri), "utf8").split("\n");
  expect(lines[library.range.start.line]).toContain("func print(");

  expect(await ask("hover", "missing.mux", { position: { line: 9, character: 9 } })).toBeNull();
  await expect(ask("hover", "main.mux", {})).rejects.toThrow();
  expect(server.messages).toEqual([expect.stringContaining("**/*.mux")]);
  await server.connection.sendRequest("shutdown");
  await server.connection.sendNotification("exit");
  expect(await once(server.child, "exit")).toEqual([0, null]);
});

test("diagnostics follow other buffers, the disk and the project file", async () => {
  const lib = "func f() returns int { return 1 }";
  const server = await startServer({ "src/lib.mux": lib, "mux-project.json": '{ "edition": "0.14", "colour": 1 }' });
  const { connection, diagnostics } = server;
  const save = (file: string, text: string) => {
    fs.writeFileSync(path.join(server.root, file), text);
    return connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  };
  await server.type("tests/a.mux", 'import lib\ntest "t" { int n = lib.f()\n list<int> b = "a".to_bytes() }');
  expect((await diagnostics("tests/a.mux", 1))[0].message).toContain("found 'bytes'");
  expect(server.messages).toEqual([expect.stringContaining('the key "colour" is ignored')]);
  await save("mux-project.json", '{ "edition": "0.10" }');
  await diagnostics("tests/a.mux", 0);

  await save("src/lib.mux", lib.replace("1", "one"));
  expect((await diagnostics("src/lib.mux", 1))[0].message).toContain("unknown name 'one'");
  await server.type("src/lib.mux", lib.replace("f()", "g()"));
  expect((await diagnostics("tests/a.mux", 1))[0].message).toContain("has no item named 'f'");
  await diagnostics("src/lib.mux", 0);
  await connection.sendNotification("textDocument/didClose", { textDocument: { uri: server.uriOf("src/lib.mux") } });
  await diagnostics("tests/a.mux", 0);

  server.child.stdin.end();
  expect(await once(server.child, "exit")).toEqual([1, null]);
});

test("a client that asks for diagnostics is told to ask again when an import changes", async () => {
  const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
  const server = await startServer({ "lib.mux": "const N = 1" }, capabilities, { syntaxTokens: false });
  expect(server.greeting.capabilities.diagnosticProvider).toMatchObject({ interFileDependencies: true });
  await server.type("main.mux", "import lib\nint n = lib.N");
  expect(await server.ask("diagnostic", "main.mux")).toEqual({ kind: "full", items: [] });
  // Five numbers for each name, and none for `import` or `=`.
  expect((await server.ask("semanticTokens/full", "main.mux")).data).toHaveLength(25);
  const refreshed = new Promise((resolve) =>
    server.connection.onRequest("workspace/diagnostic/refresh", () => resolve(null)),
  );
  fs.writeFileSync(path.join(server.root, "lib.mux"), "const N = 1.5");
  await server.connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  await refreshed;
  expect((await server.ask("diagnostic", "main.mux")).items).toMatchObject([{ range: range(1, 8, 13) }]);
});

test("a rename reaches a file by every link, and edits it once, where it is open", async () => {
  const lib = "func add(int a) returns int { return a }\nfunc next() returns int { return add(1) }\n";
  const files = { "lib.mux": lib, "other.mux": "import alias\nauto y = alias.add(alias.next())\n" };
  const server = await startServer(files);
  fs.symlinkSync("lib.mux", path.join(server.root, "alias.mux"));
  await server.type("main.mux", "import lib\nauto x = lib.add(1)\n");
  const renamed = async (...expected: string[]) => {
    const { changes } = await server.ask("rename", "main.mux", {
      ...server.after("main.mux", "lib.a"),
      newName: "plus",
    });
    expect(Object.keys(changes)).toEqual(expected.map(server.uriOf));
    return expected.map((file) => server.applied(file, changes[server.uriOf(file)]));
  };
  expect(await renamed("lib.mux", "main.mux", "other.mux")).toEqual([
    lib.replaceAll("add", "plus"),
    "import lib\nauto x = lib.plus(1)\n",
    files["other.mux"].replace("add", "plus"),
  ]);
  await server.type("alias.mux", `\n\n${lib}`);
  expect((await renamed("alias.mux", "main.mux", "other.mux"))[0]).toBe(`\n\n${lib.replaceAll("add", "plus")}`);
});

test("all the safe fixes are one action, which keeps CRLFs and leaves guesses alone", async () => {
  const { ask, type, applied, uriOf } = await startServer({}, RICH);
  const actions = (only?: string[]) =>
    ask("codeAction", "main.mux", { range: range(0, 0, 0), context: { diagnostics: [], only } });
  await type("main.mux", "let total = math::sqrt(2.0);\r\n_ = totl\r\n");
  expect(await actions(["quickfix"])).not.toContainEqual(expect.objectContaining({ kind: "source.fixAll" }));
  const [action, ...others] = await actions(["source"]);
  expect([action.kind, others]).toEqual(["source.fixAll", []]);
  const fixed = applied("main.mux", action.edit.changes[uriOf("main.mux")]);
  expect(fixed).toBe("import std.math\r\n\r\nauto total = math.sqrt(2.0)\r\n_ = totl\r\n");
  await type("main.mux", fixed);
  expect(await actions(["source.fixAll"])).toEqual([]);
});
