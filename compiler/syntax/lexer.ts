// From lexemes to the parser's tokens: reads literals, notes the lines, and reports what no grammar is needed to see.
import { limitCodes } from "../diagnostics/codes.ts";
import { limits } from "../diagnostics/limits.ts";
import type { Span } from "../diagnostics/source.ts";
import { syntaxCodes } from "./codes.ts";
import * as hints from "./hints/characters.ts";
import { type Lexeme, scan } from "./lexemes.ts";
import { type Flaw, isFlaw, readBytes, readChar, readNumber, readText } from "./literals.ts";
import type { Reporter } from "./reporter.ts";
import { END, keywords, NO_PARTNER, type Token, type TokenType, t } from "./tokens.ts";

export interface Lexed {
  /** The last is `END`. */
  readonly tokens: Token[];
  readonly comments: readonly Span[];
}

export function tokenize(reporter: Reporter): Lexed {
  return new Tokenizer(reporter).run();
}

const TAB_WIDTH = 4;

function startsBytes(prefix: Lexeme, next: Lexeme | undefined): boolean {
  return prefix.image === "b" && next?.kind === "Quoted" && next.startOffset === prefix.startOffset + 1;
}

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
      for (let index = 0; index < found.length; index++) {
        if (startsBytes(found[index], found[index + 1])) this.readBytes(found[index], found[++index]);
        else this.read(found[index]);
      }
    }
    this.push(END, this.text.length, "");
    return { tokens: this.tokens, comments: this.comments };
  }

  private read(lexeme: Lexeme): void {
    const { kind, image, startOffset } = lexeme;
    if (kind === "Punctuation") this.push(image as TokenType, startOffset, image);
    else if (kind === "Word") this.readWord(lexeme);
    else if (kind === "Number") this.readNumber(lexeme);
    else if (kind === "Quoted") this.readString(lexeme, 1);
    else if (kind === "TripleQuoted") this.readString(lexeme, 3);
    else if (kind === "SingleQuoted") this.readQuoted(lexeme, t.Char, readChar(image));
    else if (kind === "Comment") this.comments.push(this.spanOf(lexeme));
    else if (kind === "HashComment" && startOffset === 0 && image.startsWith("#!")) {
      this.comments.push(this.spanOf(lexeme));
    } else this.readMistake(lexeme);
  }

  private readMistake(lexeme: Lexeme): void {
    const { kind, image } = lexeme;
    switch (kind) {
      case "Foreign":
        this.add(lexeme, t.Foreign);
        break;
      case "HashComment":
        this.reporter.reportOncePerLine(hints.hashComment(image), this.spanOf(lexeme));
        break;
      case "OddSpace":
        this.reporter.reportOncePerLine(hints.oddSpace(image), this.spanOf(lexeme));
        break;
      case "Backticked":
        this.add(lexeme, t.BadLiteral, hints.backticks);
        break;
      case "CurlyQuoted":
        this.add(lexeme, t.BadLiteral, hints.curlyQuotes(image));
        break;
      case "UnclosedComment":
      case "UnclosedTripleQuoted":
        this.add(lexeme, t.Unreadable, hints.unclosed(image));
        break;
      case "UnclosedQuoted":
      case "UnclosedSingleQuoted":
        // The quote may be missing anywhere on the line, and then its text was read as code.
        this.reporter.retractLine(this.spanOf(lexeme));
        this.add(lexeme, t.Unreadable, hints.unclosed(image));
        break;
      default:
        this.reporter.reportOncePerLine(hints.strayCharacter(image), this.spanOf(lexeme));
        this.add(lexeme, t.Unreadable);
    }
  }

  private readWord(lexeme: Lexeme): void {
    const { image, startOffset } = lexeme;
    this.push(keywords.get(image) ?? t.Name, startOffset, image);
    if (!/\W/.test(image) || this.refusedNames.has(image)) return;
    this.refusedNames.add(image);
    this.reporter.reportOncePerLine(hints.foreignLetters(image), this.spanOf(lexeme));
  }

  private readNumber(lexeme: Lexeme): void {
    if (lexeme.image.startsWith(".") && /[\w)\]]/.test(this.text.charAt(lexeme.startOffset - 1))) {
      const help = "a tuple's parts are '.left' and '.right', and a list's items are 'items[0]' and so on";
      this.add(lexeme, t.Unreadable, { code: syntaxCodes.foreignExpression, message: "a field is not a number", help });
      return;
    }
    const value = readNumber(lexeme.image);
    this.add(lexeme, isFlaw(value) ? t.BadLiteral : typeof value === "bigint" ? t.Int : t.Float, value);
  }

  private readString(lexeme: Lexeme, quotes: number): void {
    this.readQuoted(lexeme, t.String, readText(lexeme.image, quotes));
  }

  private readBytes(prefix: Lexeme, quoted: Lexeme): void {
    const image = prefix.image + quoted.image;
    const value = readBytes(image);
    this.add({ ...prefix, image }, isFlaw(value) ? t.BadLiteral : t.Bytes, value);
  }

  private readQuoted(lexeme: Lexeme, type: TokenType, value: Token["value"] | Flaw): void {
    const prefix = this.tokens.at(-1);
    const isPrefixed = prefix?.end === lexeme.startOffset && (prefix.tokenType === t.Name || prefix.image === "$");
    const hint = isPrefixed ? hints.textPrefix(prefix.image, lexeme.image) : undefined;
    if (prefix === undefined || hint === undefined) {
      this.add(lexeme, isFlaw(value) ? t.BadLiteral : type, value);
      return;
    }
    const end = lexeme.startOffset + lexeme.image.length;
    this.reporter.report(hint, this.reporter.span(prefix.startOffset, end));
    this.tokens[prefix.index] = { ...prefix, tokenType: t.BadLiteral, end };
  }

  private add(lexeme: Lexeme, type: TokenType, value?: Token["value"] | Flaw): void {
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

  private spanOf({ startOffset, image }: Lexeme): Span {
    return this.reporter.span(startOffset, startOffset + image.length);
  }
}
