// Pairs brackets before parsing, so that looking ahead over them, or skipping them after an error, takes one step.
import { type Token, type TokenType, t } from "./tokens.ts";

/** Sets each token's `partner`. The braces must balance. */
export function pairBrackets(tokens: readonly Token[]): void {
  pairDelimiters(tokens);
  pairAngles(tokens);
}

function pair(opener: Token | undefined, closer: Token): void {
  if (opener === undefined) return;
  opener.partner = closer.index;
  closer.partner = opener.index;
}

const ONLY_IN_BLOCKS = new Set([t.Auto, t.Const, t.Return, t.While, t.Class, t.Enum, t.Interface, t.Import]);

function pairDelimiters(tokens: readonly Token[]): void {
  const open: Token[] = [];
  const abandonToBrace = (): void => {
    while (open.length > 0 && open[open.length - 1].tokenType !== t.LeftBrace) open.pop();
  };
  for (const token of tokens) {
    const type = token.tokenType;
    if (type === t.LeftParen || type === t.LeftBracket || type === t.LeftBrace) open.push(token);
    else if (type === t.RightParen || type === t.RightBracket) {
      const wanted = type === t.RightParen ? t.LeftParen : t.LeftBracket;
      // In `f([1, 2)` it is the inner bracket that is unclosed.
      const top = open.at(-1)?.tokenType;
      if (top !== wanted && top !== t.LeftBrace && open.at(-2)?.tokenType === wanted) open.pop();
      if (open.at(-1)?.tokenType === wanted) pair(open.pop(), token);
    } else if (type === t.RightBrace) {
      abandonToBrace();
      pair(open.pop(), token);
    } else if (token.startsLine && ONLY_IN_BLOCKS.has(type)) abandonToBrace();
  }
}

const TYPE_START = [t.Name, t.Ampersand, t.And, t.Func];
const TYPE_END = [t.Comma, t.Greater, t.RightParen];

/** What may follow each token within type arguments. */
const FOLLOWERS = new Map<TokenType, readonly TokenType[]>([
  [t.Name, [t.Dot, t.Less, ...TYPE_END]],
  [t.Dot, [t.Name]],
  [t.Less, TYPE_START],
  [t.Greater, TYPE_END],
  [t.Comma, [...TYPE_START, ...TYPE_END]],
  [t.Ampersand, TYPE_START],
  [t.And, TYPE_START],
  [t.Func, [t.LeftParen]],
  [t.LeftParen, [...TYPE_START, t.RightParen]],
  // A function type without `returns` is a mistake, but a type all the same.
  [t.RightParen, [t.Returns, ...TYPE_END]],
  [t.Returns, TYPE_START],
]);

/** Pairs `<` and `>` where all between them reads as types. */
function pairAngles(tokens: readonly Token[]): void {
  const open: Token[] = [];
  for (let index = 1; index < tokens.length; index++) {
    const token = tokens[index];
    const type = token.tokenType;
    const before = tokens[index - 1].tokenType;
    if (open.length > 0 && !FOLLOWERS.get(before)?.includes(type)) open.length = 0;
    if (type === t.Less && before === t.Name) open.push(token);
    else if (open.length === 0) continue;
    else if (type === t.LeftParen) open.push(token);
    else if (type === t.RightParen || type === t.Greater) {
      const opener = open.pop();
      if (opener?.tokenType !== (type === t.Greater ? t.Less : t.LeftParen)) open.length = 0;
      else if (type === t.Greater) pair(opener, token);
    }
  }
}
