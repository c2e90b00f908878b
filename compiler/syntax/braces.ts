// A missing or extra brace only shows at the end of a file, far from the mistake. This finds it by the indentation and
// mends it before parsing, so that the rest of the file keeps its shape.
import { syntaxCodes } from "./codes.ts";
import type { Reporter } from "./reporter.ts";
import { END, type Token, t } from "./tokens.ts";

interface OpenBrace {
  readonly token: Token;
  /** That of the line where its statement starts, and so the one that its `}` should have. */
  readonly indent: number;
  /** Whether what it holds is set off by its layout, so that the layout can tell where it ends. */
  readonly isIndented: boolean;
}

/** Gives tokens whose braces balance: a missing `}` is reported and supplied, and an extra one is a `StrayBrace`. */
export function balanceBraces(tokens: Token[], reporter: Reporter): Token[] {
  let missing = 0;
  let extra = 0;
  for (const { tokenType } of tokens) {
    if (tokenType === t.LeftBrace) missing++;
    else if (tokenType === t.RightBrace && missing > 0) missing--;
    else if (tokenType === t.RightBrace) extra++;
  }
  return missing + extra === 0 ? tokens : mend(tokens, missing, extra, reporter);
}

/** Whether it is a `}` that `balanceBraces` supplied. */
export function isSupplied(token: Token): boolean {
  return token.tokenType === t.RightBrace && token.image === "";
}

function mend(tokens: readonly Token[], missing: number, extra: number, reporter: Reporter): Token[] {
  const mended: Token[] = [];
  const open: OpenBrace[] = [];
  let indent = 0;
  let lineStart = 0;
  for (const token of tokens) {
    const previous = tokens[token.index - 1];
    const isCloser = token.tokenType === t.RightBrace;
    for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
      const isOutside = token.startsLine && token.indent < top.indent + (isCloser ? 0 : 1);
      if (token.tokenType !== END && !(missing > 0 && top.isIndented && isOutside)) break;
      reportUnclosed(top.token, previous, tokens, reporter);
      mended.push({ ...previous, tokenType: t.RightBrace, image: "", startOffset: previous.end, startsLine: false });
      open.pop();
      missing--;
    }
    if (token.startsLine && !(token.indent > indent && continuesLine(previous, token))) indent = token.indent;
    if (token.startsLine) lineStart = token.index;
    const top = open.at(-1);
    if (isCloser && (top === undefined || (extra > 0 && top.token.index < lineStart && token.indent > top.indent))) {
      mended.push({ ...token, tokenType: t.StrayBrace });
      extra--;
      continue;
    }
    mended.push(token);
    if (isCloser) open.pop();
    else if (token.tokenType === t.LeftBrace) {
      const first = tokens[token.index + 1];
      open.push({ token, indent, isIndented: !first.startsLine || first.indent > indent });
    }
  }
  for (const [index, token] of mended.entries()) token.index = index;
  return mended;
}

function continuesLine(previous: Token | undefined, token: Token): boolean {
  return /^(?:[,(+]|&&|\|\|)$/.test(previous?.image ?? "") || /^(?:returns|where)$/.test(token.image);
}

function reportUnclosed(opener: Token, last: Token, tokens: readonly Token[], reporter: Reporter): void {
  // An unclosed string or comment has probably swallowed the brace.
  if (reporter.isFull || last.tokenType === t.Unreadable) return;
  const { line } = reporter.source.position(last.end);
  const isAtEnd = tokens[last.index + 1].tokenType === END;
  const labels = [{ span: reporter.span(last.end, last.end), message: "its '}' probably belongs after this" }];
  const help = isAtEnd ? `add its '}', at the latest after line ${line}` : `add '}' after line ${line}`;
  reporter.reportOncePerLine(
    { code: syntaxCodes.unclosedBracket, message: "this '{' is never closed", help, labels },
    reporter.span(opener.startOffset, opener.end),
  );
}
