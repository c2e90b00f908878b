// The state of a recursive-descent parser. Its rules are the functions in this folder, which describe only Mux: hints/
// words the errors.
//
// A rule never throws. After `fail` the parser sees only the end of the file, so each rule in progress returns what it
// has read, with the rest marked missing, up to the nearest rule that recovers (recovery.ts). That is how `xs.` keeps
// its receiver.
//
// Every cycle of rules passes through `descend`, and must be short: `limits.nesting` levels have to fit the stack of a
// browser's worker. So where there is a choice, a `ruleFor…` function picks the rule and returns before it runs.
import { limitCodes } from "../../diagnostics/codes.ts";
import { limits } from "../../diagnostics/limits.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Import, Name } from "../ast.ts";
import type { Mistake, Reporter } from "../reporter.ts";
import type { TokenList } from "../token-list.ts";
import { END, labelOf, type Token, type TokenType, t } from "../tokens.ts";

/** Where in the text the parser is. */
interface Surroundings {
  /** False within brackets, where a line end is only a space. */
  readonly linesMatter: boolean;
  /** Whether the innermost block is a branch that gives a value, where a `{` starts a literal and not a block. */
  readonly givesValue: boolean;
}

export const IN_BLOCK: Surroundings = { linesMatter: true, givesValue: false };
export const IN_VALUE_BLOCK: Surroundings = { linesMatter: true, givesValue: true };
export const IN_BRACKETS: Surroundings = { linesMatter: false, givesValue: false };

/** The token that did not fit. Without `expected`, the error has been reported already. */
interface Mismatch {
  readonly found: Token;
  readonly expected?: string;
}

export class Parser {
  next: Token;
  previous: Token;
  surroundings = IN_BLOCK;
  depth = 0;
  mismatch: Mismatch | undefined = undefined;
  /** How many items were skipped, reported or not. */
  skippedItems = 0;
  readonly imports: Import[] = [];
  private wasTooDeep = false;

  constructor(
    readonly reporter: Reporter,
    readonly tokens: TokenList,
    start = 0,
  ) {
    this.next = tokens.at(start);
    this.previous = tokens.at(start - 1);
  }

  get hasFailed(): boolean {
    return this.mismatch !== undefined;
  }

  get isStdlib(): boolean {
    return this.reporter.source.isStdlib;
  }

  // Looking ahead

  at(type: TokenType): boolean {
    return this.next.tokenType === type;
  }

  /** The same for the token after the next. */
  atSecond(type: TokenType): boolean {
    return this.tokens.is(this.next.index + 1, type);
  }

  atEndOfBlock(): boolean {
    return this.at(t.RightBrace) || this.at(END);
  }

  atTypeAndName(): boolean {
    return this.tokens.startsDeclaration(this.next.index);
  }

  /** Whether no line end that matters comes before the next token. */
  lineGoesOn(): boolean {
    return !(this.next.startsLine && this.surroundings.linesMatter);
  }

  // Consuming

  advance(): Token {
    const token = this.next;
    this.skipTo(token.index + 1);
    return token;
  }

  skipTo(index: number): void {
    if (index <= this.next.index || this.at(END)) return;
    this.next = this.tokens.at(index);
    this.previous = this.tokens.at(this.next.index - 1);
  }

  accept(type: TokenType): boolean {
    if (!this.at(type)) return false;
    this.advance();
    return true;
  }

  expect(type: TokenType, expected?: string): void {
    if (!this.accept(type)) this.fail(expected ?? labelOf(type));
  }

  name(expected = "a name"): Name {
    if (this.accept(t.Name)) return { text: this.previous.image, span: this.spanOf(this.previous) };
    this.fail(expected);
    return { text: "", span: this.emptySpan() };
  }

  /** A name, or `none`, which may name a variant. */
  variantName(expected?: string): Name {
    return this.accept(t.None) ? { text: "none", span: this.spanOf(this.previous) } : this.name(expected);
  }

  /** Items between commas, perhaps with one after the last, and then the closing bracket. */
  list<Item>({ closer, what, starts }: ListForm, parseItem: Rule<Item>): Item[] {
    const outer = this.enter(IN_BRACKETS);
    const items: Item[] = [];
    let mayGoOn = true;
    while (mayGoOn && starts(this.next)) {
      items.push(parseItem(this));
      mayGoOn = this.accept(t.Comma);
    }
    this.surroundings = outer;
    if (!this.accept(closer)) this.fail(`${mayGoOn ? what : "','"} or ${labelOf(closer)}`);
    return items;
  }

  /** Gives the old surroundings, to switch back to. */
  enter(surroundings: Surroundings): Surroundings {
    const outer = this.surroundings;
    this.surroundings = surroundings;
    return outer;
  }

  /** Counts a level of nesting, which the caller takes off `depth` again. */
  descend(): void {
    if (++this.depth <= limits.nesting || this.hasFailed) return;
    if (!this.wasTooDeep) {
      const message = `this is nested more than ${limits.nesting} levels deep`;
      const help = "move an inner part into a variable or a function";
      this.reporter.report({ code: limitCodes.nestedTooDeeply, message, help }, this.spanOf(this.next));
    }
    this.wasTooDeep = true;
    this.fail();
  }

  // Spans

  spanOf({ startOffset, end }: Token): Span {
    return this.reporter.span(startOffset, end);
  }

  /** From a token up to the last that was consumed. */
  spanFrom(first: Token): Span {
    return first.index > this.previous.index
      ? this.emptySpan()
      : this.reporter.span(first.startOffset, this.previous.end);
  }

  /** Where something is missing. */
  emptySpan(): Span {
    return this.reporter.span(this.previous.end, this.previous.end);
  }

  // Mistakes

  /** For a mistake after which the rule can go on. */
  report(mistake: Mistake, span: Span): void {
    if (!this.hasFailed) this.reporter.reportOncePerLine(mistake, span);
  }

  /** Gives up on the statement. Only the first failure counts. */
  fail(expected?: string): void {
    this.mismatch ??= { found: this.next, expected };
    this.next = this.tokens.at(this.tokens.all.length - 1);
  }

  /** Gives up, and gives the node that stands for an expression, a type or a pattern that is not there. */
  missing(expected: string): { kind: "error"; span: Span } {
    this.fail(expected);
    return { kind: "error", span: this.emptySpan() };
  }

  /** Gives up at the next token, if there is a hint for it. */
  refuseNext(hint: Mistake | undefined): void {
    if (hint === undefined) return;
    this.report(hint, this.spanOf(this.next));
    this.fail();
  }
}

export type Rule<Node> = (parser: Parser) => Node;

export interface ListForm {
  readonly closer: TokenType;
  /** An item, as a message calls it. */
  readonly what: string;
  readonly starts: (token: Token) => boolean;
}
