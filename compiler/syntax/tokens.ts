import type { Literal } from "./ast.ts";

/** A token, which also knows its place among the lines and brackets of its file. */
export interface Token {
  readonly tokenType: TokenType;
  readonly image: string;
  readonly startOffset: number;
  readonly end: number;
  readonly startsLine: boolean;
  /** The width of the white space that its line starts with. */
  readonly indent: number;
  /** The value of a literal. That of an int may still be out of range, which depends on its sign. */
  readonly value: Literal["value"] | undefined;
  index: number;
  /** The index of the other half of a bracket pair, or of a `<` and `>` that may hold types. Otherwise `NO_PARTNER`. */
  partner: number;
}

export const NO_PARTNER = -1;

const KEYWORDS = {
  As: "as",
  Auto: "auto",
  Break: "break",
  Class: "class",
  Common: "common",
  Const: "const",
  Continue: "continue",
  Else: "else",
  Enum: "enum",
  False: "false",
  For: "for",
  Func: "func",
  If: "if",
  Import: "import",
  In: "in",
  Interface: "interface",
  Is: "is",
  Match: "match",
  None: "none",
  Return: "return",
  Returns: "returns",
  True: "true",
  While: "while",
} as const;

/** In the order that the lexer tries them: each before those that it starts with. */
const PUNCTUATION = {
  LeftParen: "(",
  RightParen: ")",
  LeftBracket: "[",
  RightBracket: "]",
  LeftBrace: "{",
  RightBrace: "}",
  Comma: ",",
  Colon: ":",
  Semicolon: ";",
  At: "@",
  DotDot: "..",
  Dot: ".",
  PlusPlus: "++",
  PlusAssign: "+=",
  Plus: "+",
  MinusMinus: "--",
  MinusAssign: "-=",
  Minus: "-",
  StarStar: "**",
  StarAssign: "*=",
  Star: "*",
  SlashAssign: "/=",
  Slash: "/",
  PercentAssign: "%=",
  Percent: "%",
  Equal: "==",
  Assign: "=",
  NotEqual: "!=",
  Bang: "!",
  LessOrEqual: "<=",
  Less: "<",
  GreaterOrEqual: ">=",
  Greater: ">",
  And: "&&",
  Ampersand: "&",
  Or: "||",
} as const;

const TYPES = {
  ...KEYWORDS,
  ...PUNCTUATION,
  Name: "name",
  Int: "int",
  Float: "float",
  Char: "char",
  String: "string",
  Bytes: "bytes",
  /** A literal whose mistake has been reported. */
  BadLiteral: "badLiteral",
  /** Text that has been reported, and that no rule accepts. */
  Unreadable: "unreadable",
  /** Punctuation of other languages. No rule accepts it, and a hint explains it. */
  Foreign: "foreign",
  /** A `}` that closes nothing. */
  StrayBrace: "strayBrace",
} as const;

/** That of a keyword or of punctuation is its spelling. */
export type TokenType = (typeof TYPES)[keyof typeof TYPES] | "end";

/** Every type of token that a file can hold. */
export const t: { readonly [Key in keyof typeof TYPES]: TokenType } = TYPES;

export const END: TokenType = "end";

/** The reserved words. The lexer reads them as names and looks them up, which is quicker than a pattern for each. */
export const keywords: ReadonlyMap<string, TokenType> = new Map(Object.values(KEYWORDS).map((word) => [word, word]));

export const punctuation: readonly TokenType[] = Object.values(PUNCTUATION);

export function isKeyword(token: Token): boolean {
  return keywords.has(token.tokenType);
}

const LABELS: Partial<Record<TokenType, string>> = {
  name: "a name",
  int: "a number",
  float: "a number",
  char: "a char",
  string: "a string",
  bytes: "a bytes literal",
  badLiteral: "a literal",
};

/** What a message calls it. */
export function labelOf(type: TokenType): string {
  return LABELS[type] ?? `'${type}'`;
}
