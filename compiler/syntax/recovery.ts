// Where parsing goes on after an error. `start` is the first token of the statement or member, and `failed` is the token
// that did not fit. Both searches step over whole bracket pairs, and trust the indentation.
import type { TokenList } from "./token-list.ts";
import { type Token, t } from "./tokens.ts";

const CONTINUATION = /^(?:else|elif|elsif|elseif|except|catch|finally|returns|where|[^\w"'([&*@-].*|&&)$/;

function continuesStatement(token: Token, first: Token): boolean {
  if (!token.startsLine || token.indent > first.indent) return true;
  return token.tokenType === t.StrayBrace ? token.indent === first.indent : CONTINUATION.test(token.image);
}

/** The index of the next statement or member, or of the end of the enclosing block. Always past `start`. */
export function nextItem(tokens: TokenList, start: number, failed: number): number {
  const first = tokens.at(start);
  let index = tokens.after(start);
  while (!tokens.closesAround(index, start) && (index < failed || continuesStatement(tokens.at(index), first))) {
    index = tokens.after(index);
  }
  return index;
}

/** The index of the end of the enclosing block. */
export function endOfBlock(tokens: TokenList, start: number): number {
  let index = start;
  while (!tokens.closesAround(index, start)) index = tokens.after(index);
  return index;
}

/** The index of the `{` that opens the body after a faulty header, if there is one. */
export function bodyAfterHeader(tokens: TokenList, start: number, failed: number): number | undefined {
  for (let index = start; !tokens.closesAround(index, start); index = tokens.after(index)) {
    if (index < failed) continue;
    const token = tokens.at(index);
    if (token.tokenType === t.LeftBrace) {
      const isInHeader = tokens.at(index - 1).image === "where" || !endsBody(tokens, tokens.after(index));
      if (!isInHeader) return index;
    } else if (token.startsLine && !/^(?:returns|where)$/.test(token.image)) break;
  }
  return undefined;
}

function endsBody(tokens: TokenList, next: number): boolean {
  return (
    tokens.at(next).startsLine ||
    tokens.is(next, t.RightBrace) ||
    tokens.is(next, t.Else) ||
    tokens.is(next, t.RightParen)
  );
}
