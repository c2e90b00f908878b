// What all rules share. The grammar is a chain of classes, one for each part of the language, and describes only Mux:
// lessons/ words the errors.
//
// Chevrotain learns the grammar by running each rule once with dummy tokens and results. So a rule may store what it
// has parsed, but looks into it, or reports, only within ACTION or GATE.
import { EmbeddedActionsParser, type IToken, isRecognitionException, type TokenType } from "chevrotain";
import { limitCodes } from "../../diagnostics/codes.ts";
import { limits } from "../../diagnostics/limits.ts";
import { SourceFile, type Span } from "../../diagnostics/source.ts";
import type { Import, Name, StatementOf } from "../ast.ts";
import { explain, type Failure } from "../lessons/explain.ts";
import { bodyAfterHeader, endOfBlock, nextItem } from "../recovery.ts";
import { type Mistake, Reporter } from "../reporter.ts";
import { TokenList } from "../token-list.ts";
import { END, type Token, t } from "../tokens.ts";
import { FirstTokenLookahead } from "./lookahead.ts";

/** Where in the text the parser is. */
interface Context {
  /** False within brackets, where a line end is only a space. */
  readonly linesMatter: boolean;
  /** Whether the innermost block is a branch that gives a value, where a `{` starts a literal and not a block. */
  readonly givesValue: boolean;
}

export const IN_BLOCK: Context = { linesMatter: true, givesValue: false };
export const IN_VALUE_BLOCK: Context = { linesMatter: true, givesValue: true };
export const IN_BRACKETS: Context = { linesMatter: false, givesValue: false };

/** Unwinds to the nearest point of recovery. Without `expected`, the error has been reported already. */
class Abandon {
  constructor(readonly expected?: string) {}
}

/** The helpers below number their productions from here, clear of the numbers in the rules that call them. */
const LIST = 20;

export abstract class BaseGrammar extends EmbeddedActionsParser {
  protected reporter = new Reporter(new SourceFile("", ""));
  protected tokens = new TokenList([]);
  protected imports: Import[] = [];
  protected context = IN_BLOCK;
  protected depth = 0;
  private wasTooDeep = false;
  /** How many items were skipped, reported or not. */
  private skipped = 0;

  constructor(validate: boolean) {
    super([END, ...Object.values(t)], {
      skipValidations: !validate,
      maxLookahead: 1,
      lookaheadStrategy: new FirstTokenLookahead(),
      // A message is only what was expected; `explain` makes a sentence of it.
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
        buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? "",
        buildEarlyExitMessage: () => "",
        buildNotAllInputParsedMessage: () => "",
      },
    });
  }

  /** `input` is all of the tokens, or a run of them. */
  protected begin(reporter: Reporter, tokens: TokenList, input: readonly Token[]): void {
    this.input = [...input];
    this.reporter = reporter;
    this.tokens = tokens;
    this.imports = [];
    this.context = IN_BLOCK;
    this.depth = 0;
    this.wasTooDeep = false;
    this.skipped = 0;
  }

  protected get next(): Token {
    return this.LA(1) as Token;
  }

  protected get previous(): Token {
    return this.LA(0) as Token;
  }

  protected at(type: TokenType): boolean {
    return this.LA(1).tokenType === type;
  }

  /** Whether no line end that matters comes before the next token. */
  protected readonly lineGoesOn = (): boolean => !(this.next.startsLine && this.context.linesMatter);

  protected spanOf({ startOffset, image }: IToken): Span {
    return this.reporter.span(startOffset, startOffset + image.length);
  }

  /** From a token up to the last that was consumed. */
  protected spanFrom(first: Token): Span {
    return this.reporter.span(this.RECORDING_PHASE ? 0 : first.startOffset, this.previous.end);
  }

  protected nameOf(token: IToken): Name {
    return { text: token.image, span: this.spanOf(token) };
  }

  /** Switches context, and gives the old one to switch back to. Recovery does that itself. */
  protected enter(context: Context): Context {
    const outer = this.context;
    this.context = context;
    return outer;
  }

  /** Counts a level of nesting, which the caller takes off `depth` again. */
  protected descend(): void {
    if (++this.depth <= limits.nesting || this.RECORDING_PHASE) return;
    if (!this.wasTooDeep) {
      const message = `this is nested more than ${limits.nesting} levels deep`;
      const help = "move an inner part into a variable or a function";
      this.reporter.report({ code: limitCodes.nestedTooDeeply, message, help }, this.spanOf(this.next));
    }
    this.wasTooDeep = true;
    throw new Abandon();
  }

  /** Gives up on the statement, as a failed CONSUME does. */
  protected fail(expected: string): never {
    throw new Abandon(expected);
  }

  /** Gives up on the statement, for a known reason. */
  protected refuse(mistake: Mistake, span: Span): never {
    this.reporter.reportOncePerLine(mistake, span);
    throw new Abandon();
  }

  /** Refuses the next token, if there is a lesson for it. */
  protected refuseNext(lesson: Mistake | undefined): void {
    if (lesson !== undefined) this.refuse(lesson, this.spanOf(this.next));
  }

  /** Items between commas, perhaps with one after the last, and then `closer`. At most once in a rule. */
  protected listUpTo<Item>(closer: TokenType, what: string, item: () => Item, items: Item[] = []): Item[] {
    const outer = this.enter(IN_BRACKETS);
    let mayGoOn = true;
    this.many(LIST, {
      GATE: () => mayGoOn,
      DEF: () => {
        items.push(item());
        mayGoOn = this.option(LIST, () => this.consume(LIST, t.Comma)) !== undefined;
      },
    });
    this.context = outer;
    this.consume(
      LIST,
      closer,
      this.at(closer) ? undefined : { ERR_MSG: `${mayGoOn ? what : "','"} or ${closer.LABEL}` },
    );
    return items;
  }

  /**
   * Parses statements or members up to the end of their block, and skips each that fails. Tells whether any did.
   * This is a plain loop because MANY would end at the first token that cannot start an item.
   */
  protected recoverEach(
    place: Failure["place"],
    item: () => void,
    onSkip?: (lost: StatementOf<"error">) => void,
  ): boolean {
    const { context, depth } = this;
    let damaged = false;
    while (!this.at(t.RightBrace) && !this.at(END)) {
      const first = this.next;
      try {
        item();
      } catch (error) {
        this.reportFailure(error, place, first);
        this.context = context;
        this.depth = depth;
        const { tokens } = this;
        const isHopeless = this.reporter.isFull || ++this.skipped > limits.syntaxErrors;
        this.skipTo(isHopeless ? endOfBlock(tokens, first.index) : nextItem(tokens, first.index, this.next.index));
        onSkip?.(this.skippedFrom(first));
        damaged = true;
      }
    }
    return damaged;
  }

  /** Parses what stands before a body. If that fails, goes on to the body and gives what was skipped. */
  protected recoverHeader(place: Failure["place"], first: Token, header: () => void): StatementOf<"error"> | undefined {
    const { context, depth } = this;
    try {
      header();
      return undefined;
    } catch (error) {
      this.reportFailure(error, place, first);
      const body = this.reporter.isFull ? undefined : bodyAfterHeader(this.tokens, first.index, this.next.index);
      if (body === undefined) throw new Abandon();
      this.context = context;
      this.depth = depth;
      this.skipTo(body);
      return this.skippedFrom(first);
    }
  }

  protected expectBody(): void {
    if (!this.at(t.LeftBrace) && !this.RECORDING_PHASE) this.fail("'{'");
  }

  protected skipTo(index: number): void {
    while (this.next.index < index) this.SKIP_TOKEN();
  }

  private skippedFrom(first: Token): StatementOf<"error"> {
    return { kind: "error", span: this.spanFrom(first), names: this.tokens.namesBetween(first.index, this.next.index) };
  }

  private reportFailure(error: unknown, place: Failure["place"], first: Token): void {
    let expected: string | undefined;
    if (error instanceof Abandon) expected = error.expected;
    else if (error instanceof Error && isRecognitionException(error)) expected = error.message;
    else throw error;
    if (expected === undefined) return;
    const { tokens, reporter } = this;
    const explained = explain({ source: reporter.source, tokens, place, first, found: this.next, expected });
    if (explained !== undefined) reporter.reportOncePerLine(explained.mistake, explained.span);
  }
}
