// Panic-mode recovery: after an error, parsing goes on at the next item of the block, or at the body after a header.
import { limits } from "../../diagnostics/limits.ts";
import type { Skipped, StatementOf } from "../ast.ts";
import { explain } from "../hints/explain.ts";
import type { Construct } from "../hints/rules/rule.ts";
import type { TokenList } from "../token-list.ts";
import { type Token, t } from "../tokens.ts";
import type { Parser } from "./parser.ts";

/** Reports why the item that starts at `first` failed, and skips the rest of it. `read` is what its rule returned. */
export function recoverItem<Item>(parser: Parser, within: Construct, first: Token, read: Item): Skipped<Item> {
  const { tokens, reporter } = parser;
  const partial = partialFrom(parser, first, read);
  resume(parser, within, first);
  const isHopeless = reporter.isFull || ++parser.skippedItems > limits.syntaxErrors;
  parser.skipTo(isHopeless ? endOfBlock(tokens, first.index) : nextItem(tokens, first.index, parser.next.index));
  return { span: parser.spanFrom(first), partial };
}

/**
 * If the header that starts at `keyword` failed, reports why, goes on to the body and gives what was skipped. Where no
 * body follows, the whole item has failed.
 */
export function recoverHeader(parser: Parser, within: Construct, keyword: Token): StatementOf<"error"> | undefined {
  if (!parser.hasFailed) return undefined;
  const { tokens, reporter } = parser;
  resume(parser, within, keyword);
  const body = reporter.isFull ? undefined : bodyAfterHeader(tokens, keyword.index, parser.next.index);
  if (body === undefined) {
    parser.fail();
    return undefined;
  }
  parser.skipTo(body);
  return skippedFrom(parser, keyword);
}

export function skippedFrom(parser: Parser, first: Token): StatementOf<"error"> {
  const names = parser.tokens.namesBetween(first.index, parser.next.index);
  return { kind: "error", span: parser.spanFrom(first), names };
}

/** What a rule that started at `first` returned, unless it read nothing. To be asked before recovering. */
export function partialFrom<Item>(parser: Parser, first: Token, item: Item): Item | undefined {
  return (parser.mismatch?.found ?? parser.next).index > first.index ? item : undefined;
}

function resume(parser: Parser, within: Construct, first: Token): void {
  const { tokens, reporter, mismatch } = parser;
  if (mismatch === undefined) return;
  const { found, expected } = mismatch;
  parser.mismatch = undefined;
  parser.next = found;
  if (expected === undefined) return;
  const explained = explain({ source: reporter.source, tokens, within, first, found, expected });
  if (explained !== undefined) reporter.reportOncePerLine(explained.mistake, explained.span);
}

// In the searches below, `start` is the first token of the statement or member, and `failed` is the token that did not
// fit. They step over whole bracket pairs, and trust the indentation.

const CONTINUATION = /^(?:else|elif|elsif|elseif|except|catch|finally|returns|where|[^\w"'([&*@-].*|&&)$/;

function continuesStatement(token: Token, first: Token): boolean {
  if (!token.startsLine || token.indent > first.indent) return true;
  return token.tokenType === t.StrayBrace ? token.indent === first.indent : CONTINUATION.test(token.image);
}

/** The index of the next statement or member, or of the end of the enclosing block. Always past `start`. */
function nextItem(tokens: TokenList, start: number, failed: number): number {
  const first = tokens.at(start);
  let index = tokens.after(start);
  while (!tokens.closesAround(index, start) && (index < failed || continuesStatement(tokens.at(index), first))) {
    index = tokens.after(index);
  }
  return index;
}

/** The index of the end of the enclosing block. */
function endOfBlock(tokens: TokenList, start: number): number {
  let index = start;
  while (!tokens.closesAround(index, start)) index = tokens.after(index);
  return index;
}

/** The index of the `{` that opens the body after a faulty header, if there is one. */
function bodyAfterHeader(tokens: TokenList, start: number, failed: number): number | undefined {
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
