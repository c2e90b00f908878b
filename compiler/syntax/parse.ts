import type { SourceFile } from "../diagnostics/source.ts";
import type { ParsedFile, SavedText, Statement } from "./ast.ts";
import { balanceBraces } from "./braces.ts";
import { pairBrackets } from "./brackets.ts";
import { decodeSource } from "./decode.ts";
import { Parser } from "./grammar/parser.ts";
import { parseStatements } from "./grammar/statements.ts";
import { tokenize } from "./lexer.ts";
import { Reporter } from "./reporter.ts";
import { TokenList } from "./token-list.ts";

/** Gives a tree for any text of the user's. It throws only for an error in the stdlib. */
export function parse(source: SourceFile, saved: SavedText = { text: source.text, encoding: "string" }): ParsedFile {
  const reporter = new Reporter(source);
  const lexed = tokenize(reporter);
  const tokens = balanceBraces(lexed.tokens, reporter);
  pairBrackets(tokens);
  const parser = new Parser(reporter, new TokenList(tokens));
  const statements = parseStatements(parser);
  reporter.assertStdlibIsSound();
  // With a brace out of place, a declaration meant for the top level may have ended up in a block.
  const hasMisplacedBrace = tokens !== lexed.tokens;
  return {
    source,
    saved,
    statements,
    imports: parser.imports,
    damaged: statements.some(({ kind }) => kind === "error") || hasMisplacedBrace,
    mayHaveLostAnyName: hasMisplacedBrace || statements.some(isLostImport),
    comments: lexed.comments,
    diagnostics: reporter.diagnostics.toSorted((a, b) => a.span.start - b.span.start),
  };
}

/** An import, ours or another language's, can bind names that it does not spell out. */
function isLostImport({ kind, span }: Statement): boolean {
  return (
    kind === "error" && /\b(?:import|use|using|include|require)\b/.test(span.file.text.slice(span.start, span.end))
  );
}

/** Decodes and parses one of the user's files. */
export function parseContent(path: string, content: Uint8Array | string): ParsedFile {
  const { source, saved, refusal } = decodeSource(path, content);
  if (refusal === undefined) return parse(source, saved);
  const damage = { damaged: true, mayHaveLostAnyName: true };
  return { source, saved, statements: [], imports: [], ...damage, comments: [], diagnostics: [refusal] };
}
