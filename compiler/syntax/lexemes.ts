// The Chevrotain lexer. Its patterns are generous, so that a malformed literal is one lexeme with one message.
import { createToken, type IToken, Lexer, type TokenType } from "chevrotain";
import { limits } from "../diagnostics/limits.ts";
import { punctuation } from "./tokens.ts";

function lexeme(name: string, pattern: RegExp): TokenType {
  return createToken({ name, pattern });
}

const QUOTED = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"/;
/** Letters that names may not have. They are read as part of the name, so that it is refused whole. */
const LETTERS = String.raw`\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u167F\u3040-\uD7FF`;

/** In the order that they are tried. Mux's own punctuation follows them. */
export const lexemes = {
  Space: createToken({ name: "Space", pattern: /[ \t\n\f\v]+/, group: Lexer.SKIPPED }),
  Word: lexeme("Word", new RegExp(`[A-Za-z_${LETTERS}][\\w${LETTERS}]*`)),
  Comment: lexeme("Comment", /\/\/[^\n]*|\/\*[\s\S]*?\*\//),
  UnclosedComment: lexeme("UnclosedComment", /\/\*[\s\S]*/),
  HashComment: lexeme("HashComment", /#[^\n]*/),
  Number: lexeme(
    "Number",
    /0[xXbB]\w*(?:\.\d\w*)*|\.?\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]\d)?\w*(?:\.\d\w*)*(?:\.(?![.A-Za-z_]))?/,
  ),
  TripleQuoted: lexeme("TripleQuoted", /"""[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"{3,}/),
  UnclosedTripleQuoted: lexeme("UnclosedTripleQuoted", /"""[\s\S]*/),
  Quoted: lexeme("Quoted", QUOTED),
  UnclosedQuoted: lexeme("UnclosedQuoted", /"[\s\S]*/),
  SingleQuoted: lexeme("SingleQuoted", /'''[^'][\s\S]*?'''|'''|'[^'\\\n]*(?:\\[^\n][^'\\\n]*)*'/),
  UnclosedSingleQuoted: lexeme("UnclosedSingleQuoted", /'[^\n]*/),
  Backticked: lexeme("Backticked", /`[^`]*`/),
  CurlyQuoted: lexeme("CurlyQuoted", /[“”„][^\n“”„"]*[“”„"]|[‘’][^\n‘’']*[‘’']/),
  OddSpace: lexeme("OddSpace", /[\u0085\u00A0\u00AD\u1680\u2000-\u200F\u2028-\u202F\u205F-\u206F\u3000\uFEFF]+/),
  Foreign: lexeme("Foreign", /[=!]==|[=-]>|:[:=]|\.\.[.=]|<<=?|(?:\*\*|&&?|\|\|?|\^)=|\?[?.]?|\|(?!\|)|[$^~\\]/),
};

// biome-ignore lint/suspicious/noControlCharactersInRegex: it has to match whatever nothing else does
const Unknown = lexeme("Unknown", /[\uD800-\uDBFF][\uDC00-\uDFFF]|[\u0000-\uFFFF]/);

function createLexer(replacements: ReadonlyMap<TokenType, TokenType> = new Map()): Lexer {
  const types = Object.values(lexemes).map((type) => replacements.get(type) ?? type);
  return new Lexer([...types, ...punctuation, Unknown], { positionTracking: "onlyOffset", skipValidations: true });
}

let lexer: Lexer | undefined;

/** Every character of the text is in one lexeme, white space aside. */
export function scan(text: string): IToken[] {
  lexer ??= createLexer();
  const { tokens } = lexer.tokenize(text);
  return tokens.some((token) => betraysMissingQuote(token, text)) ? scanCautiously(text) : tokens;
}

/** Strings may span lines, so one that lacks its closing quote runs on to the opening quote of the next. */
function betraysMissingQuote({ tokenType, image, startOffset }: IToken, text: string): boolean {
  if (tokenType === lexemes.UnclosedQuoted) return true;
  return tokenType === lexemes.Quoted && image.includes("\n") && /\w/.test(text.charAt(startOffset + image.length));
}

/** Cuts a string at its line's end unless it looks meant to go on, so that the rest of the file reads as written. */
function scanCautiously(text: string): IToken[] {
  const quoted = new RegExp(QUOTED, "y");
  const restOfLine = (offset: number): string => text.slice(offset, text.indexOf("\n", offset) >>> 0);
  let cuts = 0;
  const matchQuoted = (_: string, offset: number): [string] | null => {
    quoted.lastIndex = offset;
    const image = quoted.exec(text)?.[0];
    if (image === undefined) return null;
    if (!image.includes("\n")) return [image];
    const rest = restOfLine(offset + image.length);
    const quotesLeft = rest.replace(/\\.|'"'/g, "").split('"').length - 1;
    return /^\w/.test(rest) || quotesLeft % 2 === 1 ? null : [image];
  };
  // Each cut may have cost a search to the end of the text, so their number is bounded.
  const matchUnclosed = (_: string, offset: number): [string] => [
    cuts++ < limits.syntaxErrors ? restOfLine(offset) : text.slice(offset),
  ];
  const custom = { start_chars_hint: ['"'], line_breaks: true };
  const replacements = new Map([
    [lexemes.Quoted, createToken({ name: lexemes.Quoted.name, pattern: matchQuoted, ...custom })],
    [lexemes.UnclosedQuoted, createToken({ name: lexemes.UnclosedQuoted.name, pattern: matchUnclosed, ...custom })],
  ]);
  const originals = new Map([...replacements].map(([original, replacement]) => [replacement, original]));
  const { tokens } = createLexer(replacements).tokenize(text);
  for (const token of tokens) token.tokenType = originals.get(token.tokenType) ?? token.tokenType;
  return tokens;
}
