// What can be told from a file's tokens, however little of it parses.
import type { Span } from "../diagnostics/source.ts";
import type { ParsedFile } from "../syntax/ast.ts";
import { balanceBraces } from "../syntax/braces.ts";
import { pairBrackets } from "../syntax/brackets.ts";
import { tokenize } from "../syntax/lexer.ts";
import { Reporter } from "../syntax/reporter.ts";
import type { Token } from "../syntax/tokens.ts";

/** Words that are keywords only in their place, and names anywhere else. */
export const CONTEXTUAL_KEYWORDS = ["async", "bench", "dyn", "extern", "test", "use", "where"];

const known = new WeakMap<ParsedFile, readonly Token[]>();

/** With their brackets paired. A `}` that the parser supplied has no text. */
export function tokensOf(file: ParsedFile): readonly Token[] {
  const tokens = known.get(file) ?? readTokens(file);
  known.set(file, tokens);
  return tokens;
}

function readTokens({ source, saved }: ParsedFile): readonly Token[] {
  if (saved.encoding === undefined) return [];
  const reporter = new Reporter(source);
  const tokens = balanceBraces(tokenize(reporter).tokens, reporter);
  pairBrackets(tokens);
  return tokens;
}

export function spanOf({ source }: ParsedFile, { startOffset, end }: Token): Span {
  return { file: source, start: startOffset, end };
}
