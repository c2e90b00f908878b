import type { IOrAlt } from "chevrotain";
import { limitCodes } from "../../diagnostics/codes.ts";
import { limits } from "../../diagnostics/limits.ts";
import type { Expression, MapEntry, UnaryOperator } from "../ast.ts";
import { prefixWordLesson } from "../lessons/words.ts";
import { type Token, t } from "../tokens.ts";
import { IN_BRACKETS } from "./base.ts";
import { PatternGrammar } from "./patterns.ts";
import { groupByPrecedence, type Operation } from "./precedence.ts";

export abstract class ExpressionGrammar extends PatternGrammar {
  protected abstract readonly lambda: () => Expression;
  protected abstract readonly conditional: (givesValue: boolean) => Expression;
  protected abstract readonly match: (givesValue: boolean) => Expression;

  protected readonly expression: () => Expression = this.RULE("expression", (): Expression => {
    const { depth } = this;
    const first = this.SUBRULE(this.operand);
    const operations: Operation[] = [];
    this.MANY({
      GATE: this.lineGoesOn,
      DEF: () => {
        this.checkChain(operations.length, limits.operatorChain, "operators");
        const operator = this.CONSUME(t.BinaryOperator);
        // Each `**` of a run is inside the one before it.
        if (operator.tokenType === t.StarStar) this.descend();
        else this.depth = depth;
        operations.push({ operator, operand: this.SUBRULE2(this.operand) });
      },
    });
    this.depth = depth;
    return operations.length === 0 ? first : this.ACTION(() => groupByPrecedence(first, operations));
  });

  private checkChain(length: number, limit: number, links: string): void {
    if (length < limit) return;
    const message = `this expression has more than ${limit} ${links} in a row`;
    const help = "keep a part of it in a variable";
    this.refuse({ code: limitCodes.chainTooLong, message, help }, this.spanOf(this.next));
  }

  private readonly operandChoices = {
    ERR_MSG: "an expression",
    DEF: [
      { GATE: () => this.tokens.isUseOperator(this.next.index), ALT: () => this.SUBRULE(this.use) },
      { GATE: () => !this.at(t.Minus) || this.atNegativeNumber(), ALT: () => this.SUBRULE(this.postfix) },
      { ALT: () => this.SUBRULE(this.prefixed) },
    ],
  };

  private readonly operand: () => Expression = this.RULE("operand", (): Expression => {
    this.descend();
    const operand = this.OR<Expression>(this.operandChoices);
    this.depth--;
    return operand;
  });

  /** In `-5.abs()` the sign is not the number's: it applies to the result of the call. */
  private atNegativeNumber(): boolean {
    const { index } = this.next;
    return (
      (this.tokens.is(index + 1, t.Int) || this.tokens.is(index + 1, t.Float)) && !this.tokens.is(index + 2, t.Dot)
    );
  }

  private readonly use = this.RULE("use", (): Expression => {
    const first = this.next;
    this.CONSUME(t.Name);
    return this.unary(first, "use", this.SUBRULE(this.operand));
  });

  private readonly prefixed = this.RULE("prefixed", (): Expression => {
    const first = this.next;
    const { image } = this.CONSUME(t.PrefixOperator);
    const operand = this.SUBRULE(this.operand);
    if (image === "**") return this.unary(first, "*", this.unary(first, "*", operand));
    return this.unary(first, image as UnaryOperator, operand);
  });

  private unary(first: Token, operator: UnaryOperator, operand: Expression): Expression {
    return { kind: "unary", span: this.spanFrom(first), operator, operand };
  }

  private readonly postfix = this.RULE("postfix", (): Expression => {
    const first = this.next;
    let result = this.OR<Expression>(this.primaryChoices);
    let length = 0;
    this.MANY({
      GATE: this.suffixMayFollow,
      DEF: () => {
        this.checkChain(length++, limits.postfixChain, "calls, members and indexes");
        result = this.SUBRULE(this.suffix, { ARGS: [first, result] });
      },
    });
    return result;
  });

  private readonly suffixMayFollow = (): boolean => {
    if (this.at(t.Less)) return this.lineGoesOn() && this.tokens.startsTypeArguments(this.next.index);
    return this.at(t.Dot) || this.lineGoesOn();
  };

  private readonly suffix = this.RULE("suffix", (first: Token, object: Expression): Expression => {
    return this.OR<Expression>([
      {
        ALT: () => {
          this.CONSUME(t.Dot);
          this.ACTION(() => this.lineGoesOn() || this.fail("a name"));
          const name = this.nameOf(this.CONSUME(t.VariantName));
          return { kind: "member", span: this.spanFrom(first), object, name };
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.LeftParen);
          const args = this.listUpTo(t.RightParen, "an expression", () => this.SUBRULE(this.expression));
          return { kind: "call", span: this.spanFrom(first), callee: object, args };
        },
      },
      { ALT: () => this.SUBRULE(this.subscript, { ARGS: [first, object] }) },
      {
        ALT: () => {
          const typeArgs = this.SUBRULE(this.typeArguments);
          return { kind: "instantiate", span: this.spanFrom(first), target: object, typeArgs };
        },
      },
    ]);
  });

  private readonly subscript = this.RULE("subscript", (first: Token, object: Expression): Expression => {
    this.CONSUME(t.LeftBracket);
    const outer = this.enter(IN_BRACKETS);
    const from = this.OPTION(() => this.SUBRULE(this.expression));
    const slice = this.OPTION2(() => {
      this.CONSUME(t.Colon);
      return { to: this.OPTION3(() => this.SUBRULE2(this.expression)) };
    });
    if (from === undefined && slice === undefined) this.fail("an index");
    this.context = outer;
    this.CONSUME(t.RightBracket);
    const span = this.spanFrom(first);
    if (slice === undefined && from !== undefined) return { kind: "index", span, object, index: from };
    return { kind: "slice", span, object, from, to: slice?.to };
  });

  private readonly primaryChoices: IOrAlt<Expression>[] = [
    {
      ALT: () => {
        this.ACTION(() => this.refuseNext(prefixWordLesson(this.tokens, this.next)));
        const token = this.CONSUME(t.VariantName);
        return { kind: "name", span: this.spanOf(token), name: token.image };
      },
    },
    { ALT: () => this.SUBRULE(this.literal) },
    { ALT: () => this.SUBRULE(this.parenthesized) },
    { ALT: () => this.SUBRULE(this.list) },
    { ALT: () => this.SUBRULE(this.setOrMap) },
    { ALT: () => this.SUBRULE(this.lambda) },
    { ALT: () => this.SUBRULE(this.conditional, { ARGS: [true] }) },
    { ALT: () => this.SUBRULE(this.match, { ARGS: [true] }) },
  ];

  private readonly parenthesized = this.RULE("parenthesized", (): Expression => {
    const first = this.next;
    this.CONSUME(t.LeftParen);
    const outer = this.enter(IN_BRACKETS);
    const left = this.SUBRULE(this.expression);
    const right = this.OPTION(() => {
      this.CONSUME(t.Comma);
      const part = this.SUBRULE2(this.expression);
      this.OPTION2(() => this.CONSUME2(t.Comma));
      return part;
    });
    this.context = outer;
    this.CONSUME(t.RightParen, right && { ERR_MSG: "')' after the two parts of a tuple" });
    const span = this.spanFrom(first);
    return right === undefined ? { ...left, span } : { kind: "tuple", span, left, right };
  });

  private readonly list = this.RULE("list", (): Expression => {
    const first = this.next;
    this.CONSUME(t.LeftBracket);
    const items = this.listUpTo(t.RightBracket, "an expression", () => this.SUBRULE(this.expression));
    return { kind: "list", span: this.spanFrom(first), items };
  });

  /** The first item decides which it is. */
  private readonly setOrMap = this.RULE("setOrMap", (): Expression => {
    const first = this.next;
    const items: Expression[] = [];
    const entries: MapEntry[] = [];
    this.CONSUME(t.LeftBrace);
    const emptyMap = this.OPTION({
      GATE: () => this.tokens.is(this.next.index + 1, t.RightBrace),
      DEF: () => this.CONSUME(t.Colon),
    });
    this.listUpTo(t.RightBrace, "an expression", () => {
      const key = this.SUBRULE(this.expression);
      const value = this.OPTION2({
        GATE: () => items.length === 0,
        DEF: () => {
          this.CONSUME2(t.Colon);
          return this.SUBRULE2(this.expression);
        },
      });
      if (value !== undefined) entries.push({ key, value });
      else if (entries.length === 0) items.push(key);
      else this.fail("':' and a value");
    });
    const span = this.spanFrom(first);
    return emptyMap !== undefined || entries.length > 0 ? { kind: "map", span, entries } : { kind: "set", span, items };
  });
}
