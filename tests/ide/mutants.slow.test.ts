import { expect, test } from "vitest";
import { startServer } from "../lsp/client.ts";
import { mutator } from "../syntax/mutations.ts";
import { askEverywhere } from "./everywhere.ts";

const ROUNDS = Number(process.env.MUX_FUZZ_ROUNDS ?? 18);

/** Each offset costs a check of the file, so the mutants are short ones. */
function* mutants(count: number, maxLength: number) {
  const { mutant } = mutator();
  for (let left = count; left > 0; ) {
    const text = mutant();
    if (text.length > maxLength) continue;
    left--;
    yield text;
  }
}

test("every question at every offset of mutated programs", { timeout: 0 }, () => {
  let answered = 0;
  for (const text of mutants(ROUNDS, 900)) answered += askEverywhere(text);
  expect(answered).toBeGreaterThan(ROUNDS * 10);
});

test("every request at every position, through the server", async () => {
  const server = await startServer({ "main.mux": "" });
  const extra = { newName: "renamed", context: { includeDeclaration: true, diagnostics: [] }, options: {} };
  const positional =
    "hover completion signatureHelp definition references documentHighlight prepareRename rename codeAction";
  const whole = "documentSymbol foldingRange semanticTokens/full inlayHint formatting";
  const REFUSED = -32803;
  const askAll = (methods: string, params: object) =>
    Promise.all(
      methods
        .split(" ")
        .map((method) =>
          server
            .ask(method, "main.mux", { ...extra, ...params })
            .catch((error) => expect(error.code, error.message).toBe(REFUSED)),
        ),
    );
  for (const text of mutants(3, 400)) {
    const lines = [...text.split("\n"), ""];
    await server.type("main.mux", text.replaceAll("\n", "\r\n"));
    await askAll(whole, { range: { start: { line: 0, character: 0 }, end: { line: lines.length, character: 0 } } });
    for (const [line, { length }] of lines.entries()) {
      for (let character = 0; character <= length + 1; character++) {
        const position = { line, character };
        await askAll(positional, { position, range: { start: position, end: position } });
      }
    }
  }
  expect(server.messages).toEqual([]);
});
