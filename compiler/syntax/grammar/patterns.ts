// Literals and patterns.
import type { TokenType } from "chevrotain";
import type { ExpressionOf, Literal, Pattern, PatternOf } from "../ast.ts";
import { checkIntRange } from "../literals.ts";
import { type Token, t } from "../tokens.ts";
import { TypeGrammar } from "./types.ts";

const UNSIGNED = [t.Char, t.String, t.True, t.False, t.BadLiteral];

export abstract class PatternGrammar extends TypeGrammar {
  private readonly literalChoices = [
    ...[t.Int, t.Float, ...UNSIGNED].map((type: TokenType) => ({ ALT: () => this.CONSUME(type) })),
    {
      ALT: () => {
        this.CONSUME(t.Minus);
        const numbers = [t.Int, t.Float, t.BadLiteral].map((type) => ({ ALT: () => this.CONSUME2(type) }));
        return this.OR2({ ERR_MSG: "a number", DEF: numbers });
      },
    },
  ];

  protected readonly literal = this.RULE("literal", (): Literal | ExpressionOf<"error"> => {
    const first = this.next;
    this.OR(this.literalChoices);
    return this.ACTION(() => this.literalFrom(first));
  });

  private literalFrom(first: Token): Literal | ExpressionOf<"error"> {
    const { tokenType, value, image } = this.previous;
    const span = this.spanFrom(first);
    const isNegative = first.tokenType === t.Minus;
    if (typeof value === "string") return { kind: "string", span, value };
    if (typeof value === "number") {
      return { kind: tokenType === t.Char ? "char" : "float", span, value: isNegative ? -value : value };
    }
    if (typeof value === "bigint") {
      const signed = isNegative ? -value : value;
      const mistake = checkIntRange(signed, isNegative ? `-${image}` : image);
      if (mistake === undefined) return { kind: "int", span, value: signed };
      this.reporter.report(mistake, span);
      return { kind: "error", span };
    }
    return tokenType === t.BadLiteral ? { kind: "error", span } : { kind: "bool", span, value: tokenType === t.True };
  }

  protected readonly pattern: () => Pattern = this.RULE("pattern", (): Pattern => {
    this.descend();
    const pattern = this.OR<Pattern>({
      ERR_MSG: "a pattern",
      DEF: [
        { ALT: () => this.SUBRULE(this.namedPattern) },
        { ALT: () => this.SUBRULE(this.listPattern) },
        { ALT: () => this.SUBRULE(this.tuplePattern) },
        {
          ALT: () => {
            const value = this.SUBRULE(this.literal);
            return value.kind === "error" ? value : { kind: "literal", span: value.span, value };
          },
        },
      ],
    });
    this.depth--;
    return pattern;
  });

  private readonly namedPattern = this.RULE("namedPattern", (): Pattern => {
    const first = this.next;
    const path = [this.nameOf(this.CONSUME(t.VariantName))];
    this.MANY(() => {
      this.CONSUME(t.Dot);
      path.push(this.nameOf(this.CONSUME2(t.VariantName)));
    });
    const payload = this.OPTION(() => {
      this.CONSUME(t.LeftParen);
      return this.listUpTo(t.RightParen, "a pattern", () => this.SUBRULE(this.pattern));
    });
    const span = this.spanFrom(first);
    return first === this.previous && first.image === "_"
      ? { kind: "wildcard", span }
      : { kind: "named", span, path, payload };
  });

  private readonly listPattern = this.RULE("listPattern", (): Pattern => {
    const first = this.next;
    const items: Pattern[] = [];
    let rest: PatternOf<"list">["rest"];
    this.CONSUME(t.LeftBracket);
    this.listUpTo(t.RightBracket, "a pattern", () => {
      this.ACTION(() => rest !== undefined && this.fail("']' after the rest of the list"));
      this.OR([{ ALT: () => items.push(this.SUBRULE(this.pattern)) }, { ALT: () => (rest = this.SUBRULE(this.rest)) }]);
    });
    return { kind: "list", span: this.spanFrom(first), items, rest };
  });

  private readonly rest = this.RULE("rest", (): PatternOf<"list">["rest"] => {
    const first = this.next;
    this.CONSUME(t.DotDot);
    const name = this.OPTION(() => this.SUBRULE(this.name));
    return { span: this.spanFrom(first), name: name?.text === "_" ? undefined : name };
  });

  private readonly tuplePattern = this.RULE("tuplePattern", (): Pattern => {
    const first = this.next;
    this.CONSUME(t.LeftParen);
    const left = this.SUBRULE(this.pattern);
    this.CONSUME(t.Comma);
    const right = this.SUBRULE2(this.pattern);
    this.OPTION(() => this.CONSUME2(t.Comma));
    this.CONSUME(t.RightParen, { ERR_MSG: "')' after the two parts of a tuple" });
    return { kind: "tuple", span: this.spanFrom(first), left, right };
  });
}
