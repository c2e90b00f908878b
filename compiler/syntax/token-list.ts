import { END, isKeyword, NO_PARTNER, type Token, type TokenType, t } from "./tokens.ts";

const LITERALS = [t.Int, t.Float, t.Char, t.String, t.Bytes, t.BadLiteral, t.True, t.False, t.None];
const ATOMS = new Set([t.Name, ...LITERALS]);
const EXPRESSION_START = new Set([
  ...[...ATOMS, t.LeftParen, t.LeftBracket, t.LeftBrace, t.Func, t.If, t.Match],
  ...[t.Minus, t.Bang, t.Ampersand, t.Star, t.StarStar],
]);
const STATEMENT_START = new Set([
  ...[...EXPRESSION_START, t.Auto, t.Const, t.While, t.For, t.Break, t.Continue, t.Return],
  ...[t.Class, t.Interface, t.Enum, t.Import],
]);
const TYPE_START = new Set([t.Name, t.Ampersand, t.And, t.Func]);
const PATTERN_START = new Set([...ATOMS, t.Minus, t.LeftParen, t.LeftBracket]);
const BINARY_OPERATORS = new Set([
  ...[t.Plus, t.Minus, t.Star, t.Slash, t.Percent, t.StarStar, t.And, t.Or],
  ...[t.Equal, t.NotEqual, t.Less, t.LessOrEqual, t.Greater, t.GreaterOrEqual, t.In],
]);
const TYPE_DECLARERS = new Set([t.Class, t.Enum, t.Interface]);
const DECLARERS = new Set([...TYPE_DECLARERS, t.Func, t.Auto, t.Const, t.As]);
const AFTER_TYPE_ARGUMENTS = new Set([t.LeftParen, t.Dot, t.RightParen, t.RightBracket, t.RightBrace, t.Comma, END]);
const AFTER_VARIABLE = new Set([t.Assign, t.Comma, t.RightParen, t.RightBracket, t.Greater]);

export function isAtom(token: Token): boolean {
  return ATOMS.has(token.tokenType);
}

export function isName(token: Token): boolean {
  return token.tokenType === t.Name;
}

export function isBinaryOperator(token: Token): boolean {
  return BINARY_OPERATORS.has(token.tokenType);
}

export function startsType(token: Token): boolean {
  return TYPE_START.has(token.tokenType);
}

export function startsPattern(token: Token): boolean {
  return PATTERN_START.has(token.tokenType);
}

export function startsExpression(token: Token): boolean {
  return EXPRESSION_START.has(token.tokenType);
}

export function startsStatement(token: Token): boolean {
  return STATEMENT_START.has(token.tokenType);
}

/** A file's tokens, and the questions about them that one token of lookahead cannot answer. */
export class TokenList {
  private ownNames: ReadonlySet<string> | undefined;
  private ownTypes: ReadonlySet<string> | undefined;

  constructor(readonly all: readonly Token[]) {}

  /** Past either end, the `END` token. */
  at(index: number): Token {
    return this.all[index] ?? this.all[this.all.length - 1];
  }

  is(index: number, type: TokenType): boolean {
    return this.at(index).tokenType === type;
  }

  /** Whether the token has this type and does not start a line. */
  continuesWith(index: number, type: TokenType): boolean {
    return this.is(index, type) && !this.at(index).startsLine;
  }

  /** The index after the token, or after the whole pair if it opens one. */
  after(index: number): number {
    const { partner, tokenType } = this.at(index);
    return (partner > index && tokenType !== t.Less ? partner : index) + 1;
  }

  /** The index after the type that starts here, if one does. */
  afterType(start: number): number | undefined {
    let index = start;
    for (;;) {
      while (this.is(index, t.Ampersand) || this.is(index, t.And)) index++;
      if (!this.is(index, t.Func) || !this.is(index + 1, t.LeftParen)) break;
      index = this.after(index + 1);
      if (!this.is(index, t.Returns)) return index;
      index++;
    }
    if (!this.is(index, t.Name)) return undefined;
    index++;
    while (this.is(index, t.Dot) && this.is(index + 1, t.Name)) index += 2;
    const { partner } = this.at(index);
    return this.is(index, t.Less) && partner !== NO_PARTNER ? partner + 1 : index;
  }

  /** A type and then a name on the same line. A reserved word before `=` counts as a name, to be refused as one. */
  startsDeclaration(index: number): boolean {
    const end = this.isUseOperator(index) ? undefined : this.afterType(index);
    if (end === undefined) return false;
    const name = this.at(end);
    if (name.startsLine || (this.is(index, t.Func) && this.startsWhere(end))) return false;
    return name.tokenType === t.Name || (isKeyword(name) && this.is(end + 1, t.Assign));
  }

  /**
   * At the `<` of `name<…>` before `(` or `.`, or where the `>` cannot be a comparison: it has no right operand, or it ends
   * a line outside brackets, where its left one would be a bool.
   */
  startsTypeArguments(index: number, linesMatter: boolean): boolean {
    const { partner } = this.at(index);
    if (partner === NO_PARTNER) return false;
    const { tokenType, startsLine } = this.at(partner + 1);
    return AFTER_TYPE_ARGUMENTS.has(tokenType) || (startsLine && linesMatter);
  }

  startsWhere(index: number): boolean {
    return this.at(index).image === "where" && this.is(index + 1, t.LeftBrace);
  }

  /** `use (x)` and `use *r` could also be a call and a product, but only in a file that has something named `use`. */
  isUseOperator(index: number): boolean {
    if (this.at(index).image !== "use") return false;
    const operand = this.at(index + 1);
    if (operand.startsLine || !startsExpression(operand)) return false;
    return isAtom(operand) || (operand.tokenType !== t.LeftBrace && !this.isOwnName("use"));
  }

  /** Whether the file seems to declare or import the name, which is then no keyword of another language. */
  isOwnName(name: string): boolean {
    this.ownNames ??= this.findOwnNames();
    return this.ownNames.has(name);
  }

  /** Whether the file declares a type of this name. */
  isOwnType(name: string): boolean {
    this.ownTypes ??= new Set(
      this.all.filter(({ tokenType }) => TYPE_DECLARERS.has(tokenType)).map(({ index }) => this.at(index + 1).image),
    );
    return this.ownTypes.has(name);
  }

  private findOwnNames(): Set<string> {
    const names = new Set<string>();
    let inImport = false;
    let inLoopHeader = false;
    for (const { tokenType, image, index, startsLine } of this.all) {
      if (startsLine) inImport = tokenType === t.Import;
      if (tokenType === t.For || tokenType === t.In) inLoopHeader = tokenType === t.For;
      if (tokenType !== t.Name || (!inImport && this.is(index - 1, t.Dot))) continue;
      const isDeclared = DECLARERS.has(this.at(index - 1).tokenType) && !this.continuesWith(index + 1, t.Name);
      if (inImport || inLoopHeader || isDeclared || AFTER_VARIABLE.has(this.at(index + 1).tokenType)) names.add(image);
    }
    return names;
  }

  /** Whether the token ends the block, or the file, that holds the token at `inside`. */
  closesAround(index: number, inside: number): boolean {
    const { tokenType, partner } = this.at(index);
    return tokenType === END || (tokenType === t.RightBrace && partner < inside);
  }

  namesBetween(start: number, end: number): string[] {
    const names = new Set<string>();
    for (let index = start; index < end; index++) if (this.is(index, t.Name)) names.add(this.at(index).image);
    return [...names];
  }
}
