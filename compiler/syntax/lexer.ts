// From lexemes to the parser's tokens: reads literals, notes the lines, and reports what no grammar is needed to see.
import type { IToken, TokenType } from "chevrotain";
import { limitCodes } from "../diagnostics/codes.ts";
import { limits } from "../diagnostics/limits.ts";
import type { Span } from "../diagnostics/source.ts";
import { syntaxCodes } from "./codes.ts";
import * as lessons from "./lessons/characters.ts";
import { lexemes, scan } from "./lexemes.ts";
import { type Flaw, isFlaw, readChar, readNumber, readText } from "./literals.ts";
import type { Reporter } from "./reporter.ts";
import { END, keywords, NO_PARTNER, punctuation, type Token, t, typeIndex } from "./tokens.ts";

export interface Lexed {
  /** The last is `END`. */
  readonly tokens: Token[];
  readonly comments: readonly Span[];
}

export function tokenize(reporter: Reporter): Lexed {
  return new Tokenizer(reporter).run();
}

const PUNCTUATION = new Set(punctuation);
const TAB_WIDTH = 4;

class Tokenizer {
  private readonly text: string;
  private readonly tokens: Token[] = [];
  private readonly comments: Span[] = [];
  private readonly refusedNames = new Set<string>();
  /** The offset of the first line end after the last token. */
  private lineEnd = -1;
  private indent = 0;

  constructor(private readonly reporter: Reporter) {
    this.text = reporter.source.text;
  }

  run(): Lexed {
    const found = scan(this.text);
    if (found.length > limits.tokens) {
      const message = `this file is too large: it has more than ${limits.tokens} tokens`;
      const help = "split it into modules, or read its data from a file when the program runs";
      this.add(found[limits.tokens], t.Unreadable, { code: limitCodes.sourceTooLarge, message, help });
    } else {
      for (const lexeme of found) this.read(lexeme);
    }
    this.push(END, this.text.length, "");
    return { tokens: this.tokens, comments: this.comments };
  }

  private read(lexeme: IToken): void {
    const { tokenType, image, startOffset } = lexeme;
    if (PUNCTUATION.has(tokenType)) this.push(tokenType, startOffset, image);
    else if (tokenType === lexemes.Word) this.readWord(lexeme);
    else if (tokenType === lexemes.Number) this.readNumber(lexeme);
    else if (tokenType === lexemes.Quoted) this.readString(lexeme, 1);
    else if (tokenType === lexemes.TripleQuoted) this.readString(lexeme, 3);
    else if (tokenType === lexemes.SingleQuoted) this.readQuoted(lexeme, t.Char, readChar(image));
    else if (tokenType === lexemes.Comment) this.comments.push(this.spanOf(lexeme));
    else if (tokenType === lexemes.HashComment && startOffset === 0 && image.startsWith("#!")) {
      this.comments.push(this.spanOf(lexeme));
    } else this.readMistake(lexeme);
  }

  private readMistake(lexeme: IToken): void {
    const { tokenType, image } = lexeme;
    switch (tokenType) {
      case lexemes.Foreign:
        this.add(lexeme, t.Foreign);
        break;
      case lexemes.HashComment:
        this.reporter.reportOncePerLine(lessons.hashComment(image), this.spanOf(lexeme));
        break;
      case lexemes.OddSpace:
        this.reporter.reportOncePerLine(lessons.oddSpace(image), this.spanOf(lexeme));
        break;
      case lexemes.Backticked:
        this.add(lexeme, t.BadLiteral, lessons.backticks);
        break;
      case lexemes.CurlyQuoted:
        this.add(lexeme, t.BadLiteral, lessons.curlyQuotes(image));
        break;
      case lexemes.UnclosedComment:
      case lexemes.UnclosedTripleQuoted:
        this.add(lexeme, t.Unreadable, lessons.unclosed(image));
        break;
      case lexemes.UnclosedQuoted:
      case lexemes.UnclosedSingleQuoted:
        // The quote may be missing anywhere on the line, and then its text was read as code.
        this.reporter.retractLine(this.spanOf(lexeme));
        this.add(lexeme, t.Unreadable, lessons.unclosed(image));
        break;
      default:
        this.reporter.reportOncePerLine(lessons.strayCharacter(image), this.spanOf(lexeme));
        this.add(lexeme, t.Unreadable);
    }
  }

  private readWord(lexeme: IToken): void {
    const { image, startOffset } = lexeme;
    this.push(keywords.get(image) ?? t.Name, startOffset, image);
    if (!/\W/.test(image) || this.refusedNames.has(image)) return;
    this.refusedNames.add(image);
    this.reporter.reportOncePerLine(lessons.foreignLetters(image), this.spanOf(lexeme));
  }

  private readNumber(lexeme: IToken): void {
    if (lexeme.image.startsWith(".") && /[\w)\]]/.test(this.text.charAt(lexeme.startOffset - 1))) {
      const help = "a tuple's parts are '.left' and '.right', and a list's items are 'items[0]' and so on";
      this.add(lexeme, t.Unreadable, { code: syntaxCodes.foreignExpression, message: "a field is not a number", help });
      return;
    }
    const value = readNumber(lexeme.image);
    this.add(lexeme, isFlaw(value) ? t.BadLiteral : typeof value === "bigint" ? t.Int : t.Float, value);
  }

  private readString(lexeme: IToken, quotes: number): void {
    this.readQuoted(lexeme, t.String, readText(lexeme.image, quotes));
  }

  private readQuoted(lexeme: IToken, type: TokenType, value: Token["value"] | Flaw): void {
    const prefix = this.tokens.at(-1);
    const isPrefixed = prefix?.end === lexeme.startOffset && (prefix.tokenType === t.Name || prefix.image === "$");
    const lesson = isPrefixed ? lessons.textPrefix(prefix.image) : undefined;
    if (prefix === undefined || lesson === undefined) {
      this.add(lexeme, isFlaw(value) ? t.BadLiteral : type, value);
      return;
    }
    const end = lexeme.startOffset + lexeme.image.length;
    this.reporter.report(lesson, this.reporter.span(prefix.startOffset, end));
    this.tokens[prefix.index] = { ...prefix, tokenType: t.BadLiteral, tokenTypeIdx: typeIndex(t.BadLiteral), end };
  }

  private add(lexeme: IToken, type: TokenType, value?: Token["value"] | Flaw): void {
    const { startOffset, image } = lexeme;
    this.push(type, startOffset, image, isFlaw(value) ? undefined : value);
    if (!isFlaw(value)) return;
    const { part = { offset: 0, length: image.length }, ...mistake } = value;
    this.reporter.report(
      mistake,
      this.reporter.span(startOffset + part.offset, startOffset + part.offset + part.length),
    );
  }

  private push(tokenType: TokenType, startOffset: number, image: string, value?: Token["value"]): void {
    const end = startOffset + image.length;
    const startsLine = this.lineEnd < startOffset || tokenType === END;
    if (startsLine) this.indent = this.indentAt(startOffset);
    if (this.lineEnd < end) this.lineEnd = this.text.indexOf("\n", end) >>> 0;
    this.tokens.push({
      tokenType,
      tokenTypeIdx: typeIndex(tokenType),
      image,
      startOffset,
      end,
      startsLine,
      indent: this.indent,
      value,
      index: this.tokens.length,
      partner: NO_PARTNER,
    });
  }

  private indentAt(offset: number): number {
    let width = 0;
    for (let at = this.text.lastIndexOf("\n", offset - 1) + 1; at < offset; at++) {
      const character = this.text[at];
      if (character === "\t") width += TAB_WIDTH - (width % TAB_WIDTH);
      else if (character === " " || character === "\u00A0") width++;
      else break;
    }
    return width;
  }

  private spanOf({ startOffset, image }: IToken): Span {
    return this.reporter.span(startOffset, startOffset + image.length);
  }
}
