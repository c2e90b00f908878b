// Words the error for a token that did not fit the grammar.
import type { SourceFile, Span } from "../../diagnostics/source.ts";
import { syntaxCodes as codes } from "../codes.ts";
import { type Mistake, quote } from "../reporter.ts";
import { isAtom, isBinaryOperator, startsStatement, type TokenList } from "../token-list.ts";
import { END, isKeyword, labelOf, NO_PARTNER, type Token, t } from "../tokens.ts";
import { semicolon } from "./omissions.ts";
import { lineFrom, MAX_CONTEXT_LENGTH } from "./rewrite.ts";
import { arms, loops } from "./rules/control.ts";
import { declarations } from "./rules/declarations.ts";
import { expressions, operators } from "./rules/expressions.ts";
import type { Construct, HintRule } from "./rules/rule.ts";
import { variables } from "./rules/variables.ts";
import { infixWordHint } from "./words.ts";

/** The first that matches wins. */
const RULES: readonly HintRule[] = [...loops, ...arms, ...declarations, ...variables, ...operators, ...expressions];

export interface ParseFailure {
  readonly source: SourceFile;
  readonly tokens: TokenList;
  readonly within: Construct;
  /** The first token of the item or header. */
  readonly first: Token;
  readonly found: Token;
  readonly expected: string;
}

export interface PlacedMistake {
  readonly mistake: Mistake;
  readonly span: Span;
}

/** Nothing, if the failure follows from an error that has been reported. */
export function explain(failure: ParseFailure): PlacedMistake | undefined {
  const { source, tokens, found } = failure;
  const last = tokens.at(found.index - 1);
  if (found.tokenType === t.Unreadable || (found !== failure.first && last.tokenType === t.Unreadable))
    return undefined;
  const at = (token: Token, mistake: Mistake): PlacedMistake => {
    return { mistake, span: { file: source, start: token.startOffset, end: token.end } };
  };

  const opener = unclosedOpener(failure);
  const endsEarly = found !== failure.first && endsLine(failure);
  if (opener !== undefined && (endsEarly || /^[{})\];]$/.test(found.image))) return at(opener, unclosed(opener));
  if (endsEarly) return at(last, cutShort(failure, last));
  return at(
    found,
    infixWordHint(tokens, found) ?? firstMatchingRule(failure) ?? misplaced(failure) ?? unexpected(failure),
  );
}

/** Whether the token belongs to what comes next, so that the mistake is something missing before it. */
function endsLine({ found, expected, tokens }: ParseFailure): boolean {
  if (found.tokenType === END || found.image === "") return true;
  const closes = found.tokenType === t.RightBrace || found.tokenType === t.StrayBrace;
  return found.startsLine && (closes || startsStatement(found)) && !isReservedName(tokens, found, expected);
}

function unclosedOpener({ tokens, first, found }: ParseFailure): Token | undefined {
  let opener: Token | undefined;
  for (let index = first.index; index < found.index; index++) {
    const token = tokens.at(index);
    if (token.partner > index && token.partner < found.index) index = token.partner;
    else if (/^[([{]$/.test(token.image)) opener = token;
  }
  return opener?.partner === NO_PARTNER ? opener : undefined;
}

function unclosed({ image }: Token): Mistake {
  const help = `add the '${image === "(" ? ")" : "]"}' that ends it`;
  return { code: codes.unclosedBracket, message: `this '${image}' is never closed`, help };
}

function cutShort({ expected }: ParseFailure, last: Token): Mistake {
  const message = `expected ${expected} after ${quote(last.image)}`;
  if (last.tokenType === t.Dot) {
    return { code: codes.lineBreak, message, help: "to go on with a chain of calls, start the next line with the '.'" };
  }
  return { code: codes.unexpectedToken, message, help: helpFor(expected) };
}

function firstMatchingRule({ source, tokens, within, first, found, expected }: ParseFailure): Mistake | undefined {
  const end = found === first ? first.startOffset : tokens.at(found.index - 1).end;
  const lines = source.text.slice(Math.max(first.startOffset, end - MAX_CONTEXT_LENGTH), end).split("\n");
  const textBefore = lines[lines.length - 1].trimStart();
  const textAfter = lineFrom(source, found.startOffset);
  for (const { code, message, help, ...signs } of RULES) {
    if (signs.within?.includes(within) === false || signs.expected?.test(expected) === false) continue;
    const before = textBefore.match(signs.before ?? "");
    const after = textAfter.match(signs.after ?? "");
    if (before === null || after === null) continue;
    return { code, message, help: typeof help === "string" ? help : help(...before.slice(1), ...after.slice(1)) };
  }
  return undefined;
}

function isReservedName(tokens: TokenList, token: Token, expected: string): boolean {
  if (!isKeyword(token)) return false;
  return (/name|variant/.test(expected) && !token.startsLine) || tokens.continuesWith(token.index + 1, t.Assign);
}

/** For a token of Mux that stands where it cannot. */
function misplaced({ tokens, first, found, expected }: ParseFailure): Mistake | undefined {
  const { image, tokenType } = found;
  if (tokenType === t.Semicolon && /end of|statement|field|variant|pattern/.test(expected)) return semicolon;
  if (tokenType === t.StrayBrace || (/^[)\]]$/.test(image) && found.partner === NO_PARTNER)) {
    const opener = { ")": "(", "]": "[" }[image] ?? "{";
    const help = `remove it, or add the '${opener}' that it was meant for`;
    return { code: codes.unmatchedBracket, message: `this '${image}' closes nothing`, help };
  }
  if (isReservedName(tokens, found, expected) && !(expected === "a name" && tokens.is(found.index + 1, t.Name))) {
    const help = `choose another name, such as '${image}_'`;
    return { code: codes.reservedWord, message: `'${image}' is a reserved word, and cannot be a name`, help };
  }
  if (tokenType === t.Else) {
    const help = "it must come directly after the '}' of an 'if'";
    return { code: codes.misplacedItem, message: "this 'else' has no 'if'", help };
  }
  if (found === first && found.startsLine && isBinaryOperator(found)) {
    const help = `end the line before with the '${image}', or put the whole expression in parentheses`;
    return { code: codes.lineBreak, message: `a line cannot start with '${image}'`, help };
  }
  if (image === "\\") {
    const help = "a line goes on by itself after an operator or a comma, and within parentheses";
    return { code: codes.lineBreak, message: "a '\\' does not continue a line", help };
  }
  return undefined;
}

function unexpected({ found, expected }: ParseFailure): Mistake {
  const isText = isAtom(found) && /^["']/.test(found.image);
  const description = isText ? labelOf(found.tokenType) : quote(found.image);
  const isRunOn = expected === "the end of the statement" && isAtom(found);
  const help = isRunOn ? "an operator is probably missing before it" : helpFor(expected);
  return { code: codes.unexpectedToken, message: `expected ${expected}, found ${description}`, help };
}

function helpFor(expected: string): string | undefined {
  if (expected === "'{'") return "a body always stands between '{' and '}', even if it is one statement";
  if (expected === "'returns'") return "write 'returns' and a type, or 'returns void', and then the body";
  if (expected === "the end of the imported name")
    return "only single names are listed: give a longer path an 'import' of its own";
  if (expected.startsWith("',' or")) return "a comma is probably missing";
  if (/field/.test(expected)) return "a field is a type and a name, as in 'int count', and a method starts with 'func'";
  return undefined;
}
