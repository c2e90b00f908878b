import { createToken, EOF, type IToken, Lexer, type TokenType } from "chevrotain";
import type { Literal } from "./ast.ts";

/** A Chevrotain token that also knows its place among the lines and brackets of its file. */
export interface Token extends IToken {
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

function category(name: string, label: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, label, pattern: Lexer.NA, categories });
}

const BinaryOperator = category("BinaryOperator", "an operator");
const PrefixOperator = category("PrefixOperator", "an operator");
const AssignOperator = category("AssignOperator", "'='");
const StepOperator = category("StepOperator", "'++' or '--'");
/** A name, or `none`, which may name a variant. */
const VariantName = category("VariantName", "a name");

/** The reserved words. The lexer reads them as names and looks them up, which is quicker than a pattern for each. */
export const keywords = new Map<string, TokenType>();

function keyword(word: string, ...categories: TokenType[]): TokenType {
  const type = category(word.toUpperCase(), `'${word}'`, ...categories);
  keywords.set(word, type);
  return type;
}

/** In the order that the lexer tries them: each before those that it starts with. */
export const punctuation: TokenType[] = [];

function symbol(text: string, ...categories: TokenType[]): TokenType {
  const type = createToken({ name: text, label: `'${text}'`, pattern: text, categories });
  punctuation.push(type);
  return type;
}

/** Every kind of token that reaches the parser. */
export const t = {
  BinaryOperator,
  PrefixOperator,
  AssignOperator,
  StepOperator,
  VariantName,

  Name: category("Name", "a name", VariantName),
  Int: category("Int", "a number"),
  Float: category("Float", "a number"),
  Char: category("Char", "a char"),
  String: category("String", "a string"),
  /** A literal whose mistake has been reported. */
  BadLiteral: category("BadLiteral", "a literal"),
  /** Text that has been reported, and that no rule accepts. */
  Unreadable: category("Unreadable", "text"),
  /** Punctuation of other languages. No rule accepts it, and a lesson explains it. */
  Foreign: category("Foreign", "punctuation"),
  /** A `}` that closes nothing. */
  StrayBrace: category("StrayBrace", "'}'"),

  As: keyword("as"),
  Auto: keyword("auto"),
  Break: keyword("break"),
  Class: keyword("class"),
  Common: keyword("common"),
  Const: keyword("const"),
  Continue: keyword("continue"),
  Else: keyword("else"),
  Enum: keyword("enum"),
  False: keyword("false"),
  For: keyword("for"),
  Func: keyword("func"),
  If: keyword("if"),
  Import: keyword("import"),
  In: keyword("in", BinaryOperator),
  Interface: keyword("interface"),
  Is: keyword("is"),
  Match: keyword("match"),
  None: keyword("none", VariantName),
  Return: keyword("return"),
  Returns: keyword("returns"),
  True: keyword("true"),
  While: keyword("while"),

  LeftParen: symbol("("),
  RightParen: symbol(")"),
  LeftBracket: symbol("["),
  RightBracket: symbol("]"),
  LeftBrace: symbol("{"),
  RightBrace: symbol("}"),
  Comma: symbol(","),
  Colon: symbol(":"),
  Semicolon: symbol(";"),
  At: symbol("@"),
  DotDot: symbol(".."),
  Dot: symbol("."),
  PlusPlus: symbol("++", StepOperator),
  PlusAssign: symbol("+=", AssignOperator),
  Plus: symbol("+", BinaryOperator),
  MinusMinus: symbol("--", StepOperator),
  MinusAssign: symbol("-=", AssignOperator),
  Minus: symbol("-", BinaryOperator, PrefixOperator),
  StarStar: symbol("**", BinaryOperator, PrefixOperator),
  StarAssign: symbol("*=", AssignOperator),
  Star: symbol("*", BinaryOperator, PrefixOperator),
  SlashAssign: symbol("/=", AssignOperator),
  Slash: symbol("/", BinaryOperator),
  PercentAssign: symbol("%=", AssignOperator),
  Percent: symbol("%", BinaryOperator),
  Equal: symbol("==", BinaryOperator),
  Assign: symbol("=", AssignOperator),
  NotEqual: symbol("!=", BinaryOperator),
  Bang: symbol("!", PrefixOperator),
  LessOrEqual: symbol("<=", BinaryOperator),
  Less: symbol("<", BinaryOperator),
  GreaterOrEqual: symbol(">=", BinaryOperator),
  Greater: symbol(">", BinaryOperator),
  And: symbol("&&", BinaryOperator),
  Ampersand: symbol("&", PrefixOperator),
  Or: symbol("||", BinaryOperator),
} as const;

export const END: TokenType = EOF;

export function isKeyword(token: Token): boolean {
  return keywords.get(token.image) === token.tokenType;
}

/** A token of another type, at the same place. */
export function retyped(token: Token, type: TokenType): Token {
  return { ...token, tokenType: type, tokenTypeIdx: typeIndex(type) };
}

export function typeIndex(type: TokenType): number {
  return type.tokenTypeIdx ?? 0;
}
