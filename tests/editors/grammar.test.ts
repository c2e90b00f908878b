import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { tokensOf } from "../../compiler/ide/tokens.ts";
import { isKeyword, keywords } from "../../compiler/syntax/tokens.ts";
import { projectRoot } from "../support/scratch.ts";
import { parseText } from "../syntax/support.ts";

const read = (...steps: string[]) => fs.readFileSync(path.join(projectRoot, ...steps), "utf8");
const [declared] = JSON.parse(read("editors/vscode/package.json")).contributes.grammars;

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(read("editors/vscode", declared.path), declared.path),
}).loadGrammar(declared.scopeName);

/** For each UTF-16 unit, its scopes inside the file's, from the outermost. */
function scopesOf(text: string) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopes = Array<string>(line.length + 1).fill("");
    for (const token of tokens) scopes.fill(token.scopes.slice(1).join(" "), token.startIndex, token.endIndex);
    return scopes;
  });
}

test.each([
  ["func «area»(Shape s)", "entity.name.function"],
  ["class «point» {", "entity.name.type"],
  ["import «std.math».*", "entity.name.namespace"],
  ["«list»<int> xs", "support.type"],
  ["xs.«map»(f)", "entity.name.function"],
  ["auto «result» = 1", "variable.other"],
  ['«test» "adds" {', "storage.type"],
  ["auto «test» = 1", "variable.other"],
  ["auto n = «use» parse(text)", "keyword.control"],
  ["auto n = «use» + 1", "variable.other"],
  ["int n «where» { n > 0 }", "storage.modifier"],
  ["extern «async» func f() returns void", "storage.modifier"],
  ["«self».x", "variable.language"],
  ["«1_000.5e-3»", "constant.numeric"],
  ["1.«to_string»()", "entity.name.function"],
  ["«x1»", "variable.other"],
  ['"a«\\u{1F600}»"', "constant.character.escape"],
  ['"a«\\x»41"', "invalid.illegal.escape"],
  ['b"«\\x41»"', "constant.character.escape"],
  ['"""a\n«" // b»\n"""', "string.quoted.triple"],
  ["'\"' + «x»", "variable.other"],
  ["«/// Doc.»", "comment.line.documentation"],
  ["/* a\n«func» */", "comment.block"],
  ["«#!/usr/bin/env muxc»", "comment.line.shebang"],
])("in %j, the marked text is %s", (marked, scope) => {
  const scopes = scopesOf(marked.replace(/[«»]/g, "")).slice(marked.indexOf("«"), marked.indexOf("»") - 1);
  expect([...new Set(scopes.map((each) => each.split(" ").at(-1)))]).toEqual([`${scope}.mux`]);
});

test("it knows every keyword", () => {
  for (const word of keywords.keys()) expect(scopesOf(word)[0], word).toMatch(/^(keyword|storage|constant)/);
});

test("it agrees with the lexer on the examples", () => {
  const expected = {
    string: /^string/,
    char: /^string/,
    bytes: /^string/,
    int: /^constant.numeric/,
    float: /^constant.numeric/,
  };
  const names = fs.readdirSync(path.join(projectRoot, "examples")).filter((name) => name.endsWith(".mux"));
  expect(names.length).toBeGreaterThan(3);
  const disagreements = names.flatMap((name) => {
    const file = parseText(read("examples", name));
    const scopes = scopesOf(file.source.text);
    const stretches = tokensOf(file).map((token) => ({
      start: token.startOffset,
      end: token.end,
      scope: isKeyword(token)
        ? /^(keyword|storage|constant)/
        : (expected[token.tokenType] ?? /^(?!string|comment|constant)/),
    }));
    return [...stretches, ...file.comments.map((span) => ({ ...span, scope: /^comment/ }))]
      .filter(({ start, end, scope }) => end > start && !(scope.test(scopes[start]) && scope.test(scopes[end - 1])))
      .map(({ start }) => `${name}:${file.source.position(start).line}: ${scopes[start]}`);
  });
  expect(disagreements).toEqual([]);
});
