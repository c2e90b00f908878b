// Cuts text into lexemes. The patterns are generous, so that a malformed literal is one lexeme with one message.
import { limits } from "../diagnostics/limits.ts";
import { punctuation } from "./tokens.ts";

/** Letters that names may not have. They are read as part of the name, so that it is refused whole. */
const LETTERS = String.raw`\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u167F\u3040-\uD7FF`;
const LETTER = new RegExp(`[A-Za-z_${LETTERS}]`);
const ODD_SPACE = /[\u0085\u00A0\u00AD\u1680\u2000-\u200F\u2028-\u202F\u205F-\u206F\u3000\uFEFF]+/y;

/** In the order that they are tried: a kind, the characters that it can start with, and its pattern. */
const PATTERNS = [
  ["Space", /[ \t\n\f\v]/, /[ \t\n\f\v]+/y],
  ["Word", LETTER, new RegExp(`[\\w${LETTERS}]+`, "y")],
  ["Comment", /\//, /\/\/[^\n]*|\/\*[\s\S]*?\*\//y],
  ["UnclosedComment", /\//, /\/\*[\s\S]*/y],
  ["HashComment", /#/, /#[^\n]*/y],
  [
    "Number",
    /[\d.]/,
    /0[xXbB]\w*(?:\.\d\w*)*|\.?\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]\d)?\w*(?:\.\d\w*)*(?:\.(?![.A-Za-z_]))?/y,
  ],
  ["TripleQuoted", /"/, /"""[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"{3,}/y],
  ["UnclosedTripleQuoted", /"/, /"""[\s\S]*/y],
  ["Quoted", /"/, /"[^"\\]*(?:\\[\s\S][^"\\]*)*"/y],
  ["UnclosedQuoted", /"/, /"[\s\S]*/y],
  ["SingleQuoted", /'/, /'''[^'][\s\S]*?'''|'''|'[^'\\\n]*(?:\\[^\n][^'\\\n]*)*'/y],
  ["UnclosedSingleQuoted", /'/, /'[^\n]*/y],
  ["Backticked", /`/, /`[^`]*`/y],
  ["CurlyQuoted", /[“”„‘’]/, /[“”„][^\n“”„"]*[“”„"]|[‘’][^\n‘’']*[‘’']/y],
  ["OddSpace", /[^ -~]/, ODD_SPACE],
  ["Foreign", /[-=!:.<*&|^?$~\\]/, /[=!]==|[=-]>|:[:=]|\.\.[.=]|<<=?|(?:\*\*|&&?|\|\|?|\^)=|\?[?.]?|\|(?!\|)|[$^~\\]/y],
  ["Punctuation", /[!-~]/, new RegExp(punctuation.map((text) => text.replace(/./g, "\\$&")).join("|"), "y")],
  ["Unknown", /./s, /./suy],
] as const;

type LexemePattern = (typeof PATTERNS)[number];

export interface Lexeme {
  readonly kind: LexemePattern[0];
  readonly image: string;
  readonly startOffset: number;
}

const patternsByStart = new Map<number, readonly LexemePattern[]>();

function patternsFor(code: number): readonly LexemePattern[] {
  let patterns = patternsByStart.get(code);
  if (patterns === undefined) {
    patterns = PATTERNS.filter(([, start]) => start.test(String.fromCharCode(code)));
    patternsByStart.set(code, patterns);
  }
  return patterns;
}

function lexemeAt(text: string, startOffset: number): Lexeme {
  const patterns = patternsFor(text.charCodeAt(startOffset));
  // The last pattern matches whatever no other does.
  for (let index = 0; ; index++) {
    const pattern = patterns[index][2];
    pattern.lastIndex = startOffset;
    if (pattern.test(text)) {
      return { kind: patterns[index][0], image: text.slice(startOffset, pattern.lastIndex), startOffset };
    }
  }
}

/** Every character of the text is in one lexeme, white space aside. */
export function scan(text: string): Lexeme[] {
  const lexemes = scanWith(text, lexemeAt);
  return lexemes.some((lexeme) => betraysMissingQuote(lexeme, text)) ? scanCautiously(text) : lexemes;
}

function scanWith(text: string, read: typeof lexemeAt): Lexeme[] {
  const lexemes: Lexeme[] = [];
  for (let offset = 0; offset < text.length; ) {
    const lexeme = read(text, offset);
    if (lexeme.kind !== "Space") lexemes.push(lexeme);
    offset += lexeme.image.length;
  }
  return lexemes;
}

/** Strings may span lines, so one that lacks its closing quote runs on to the opening quote of the next. */
function betraysMissingQuote({ kind, image, startOffset }: Lexeme, text: string): boolean {
  if (kind === "UnclosedQuoted") return true;
  return kind === "Quoted" && image.includes("\n") && /\w/.test(text.charAt(startOffset + image.length));
}

/** Cuts a string at its line's end unless it looks meant to go on, so that the rest of the file reads as written. */
function scanCautiously(text: string): Lexeme[] {
  const restOfLine = (offset: number): string => text.slice(offset, text.indexOf("\n", offset) >>> 0);
  const ranOn = ({ kind, image, startOffset }: Lexeme): boolean => {
    if (kind !== "Quoted" || !image.includes("\n")) return kind === "UnclosedQuoted";
    const rest = restOfLine(startOffset + image.length);
    const quotesLeft = rest.replace(/\\.|'"'/g, "").split('"').length - 1;
    return /^\w/.test(rest) || quotesLeft % 2 === 1;
  };
  let cuts = 0;
  return scanWith(text, (_, startOffset) => {
    const lexeme = lexemeAt(text, startOffset);
    if (!ranOn(lexeme)) return lexeme;
    // Each cut may have cost a search to the end of the text, so their number is bounded.
    const image = cuts++ < limits.syntaxErrors ? restOfLine(startOffset) : text.slice(startOffset);
    return { kind: "UnclosedQuoted", image, startOffset };
  });
}
