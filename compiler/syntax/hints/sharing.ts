import { isAtom, startsStatement, type TokenList } from "../token-list.ts";
import { type Token, t } from "../tokens.ts";
import { infixWordHint } from "./words.ts";

/**
 * Whether a statement may end before `next`. Statements may share a line, so much that was meant as one statement of
 * another language also reads as two of Mux: `a & b`, `P{x: 1}`, `print "hi"`. Where the second could do nothing, this
 * says no, and the whole gets one message.
 */
export function mayShareLine(tokens: TokenList, first: Token, next: Token): boolean {
  const last = tokens.at(next.index - 1);
  if (next.startsLine || last.tokenType === t.Semicolon) return true;
  if (next.tokenType === t.RightBrace || next.tokenType === t.StrayBrace) return true;
  if (!startsStatement(next) || infixWordHint(tokens, next) !== undefined) return false;
  if (last.tokenType === t.RightBrace) return true;
  switch (next.tokenType) {
    case t.Bang:
    case t.LeftParen:
    case t.LeftBracket:
      return last.tokenType === t.PlusPlus || last.tokenType === t.MinusMinus;
    case t.Ampersand:
      return tokens.startsDeclaration(next.index);
    case t.LeftBrace:
      return !/^[A-Z>]/.test(last.image);
    case t.Name:
      if (tokens.is(first.index + 1, t.LeftBracket) && tokens.after(first.index + 1) === next.index) return false;
      return (
        last.end < next.startOffset &&
        (first.tokenType !== t.Import || next.image !== "from") &&
        !standsAlone(tokens, next)
      );
    default:
      return !isAtom(next) || tokens.is(next.index + 1, t.Dot);
  }
}

/** Whether a name is all that is left of its line. */
function standsAlone(tokens: TokenList, name: Token): boolean {
  const after = tokens.at(name.index + 1);
  return (after.startsLine && after.tokenType !== t.Dot) || after.tokenType === t.Semicolon;
}
