import type { SourceFile } from "../diagnostics/source.ts";
import type { ParsedFile } from "./ast.ts";
import { balanceBraces } from "./braces.ts";
import { pairBrackets } from "./brackets.ts";
import { decodeSource } from "./decode.ts";
import { MuxParser } from "./grammar/parser.ts";
import { tokenize } from "./lexer.ts";
import { Reporter } from "./reporter.ts";
import { TokenList } from "./token-list.ts";

let parser: MuxParser | undefined;

/** Gives a tree for any text of the user's. It throws only for an error in the library. */
export function parse(source: SourceFile): ParsedFile {
  const reporter = new Reporter(source);
  const lexed = tokenize(reporter);
  const tokens = balanceBraces(lexed.tokens, reporter);
  pairBrackets(tokens);
  parser ??= new MuxParser();
  const { statements, imports, damaged } = parser.parseFile(reporter, new TokenList(tokens));
  reporter.assertLibraryIsSound();
  return {
    source,
    statements,
    imports,
    // With a brace out of place, a declaration meant for the top level may have ended up in a block.
    damaged: damaged || tokens !== lexed.tokens,
    comments: lexed.comments,
    diagnostics: reporter.diagnostics.toSorted((a, b) => a.span.start - b.span.start),
  };
}

/** Decodes and parses one of the user's files. */
export function parseContent(path: string, content: Uint8Array | string): ParsedFile {
  const { source, refusal } = decodeSource(path, content);
  if (refusal === undefined) return parse(source);
  return { source, statements: [], imports: [], damaged: true, comments: [], diagnostics: [refusal] };
}
