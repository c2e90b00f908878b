import type { ArithmeticOperator, Expression, Statement } from "../ast.ts";
import { misplacedTest, semicolon } from "../lessons/omissions.ts";
import { mayShareLine } from "../lessons/sharing.ts";
import { type Token, t } from "../tokens.ts";
import { DeclarationGrammar } from "./declarations.ts";

export abstract class StatementGrammar extends DeclarationGrammar {
  private readonly statementChoices = {
    ERR_MSG: "a statement",
    DEF: [
      { GATE: () => this.atTest(), ALT: () => this.SUBRULE(this.test) },
      {
        GATE: () => this.next.image === "extend" && this.reporter.source.isLibrary && this.depth === 0,
        ALT: () => this.SUBRULE(this.extension),
      },
      { GATE: () => this.atVariable(), ALT: () => this.SUBRULE(this.variable) },
      { GATE: () => this.atDeclaration(), ALT: () => this.SUBRULE(this.declaration) },
      { GATE: () => !this.context.givesValue, ALT: () => this.SUBRULE(this.compound) },
      { ALT: () => this.SUBRULE(this.whileLoop) },
      { ALT: () => this.SUBRULE(this.forLoop) },
      { ALT: () => this.SUBRULE(this.jump) },
      { ALT: () => this.SUBRULE(this.import) },
      { ALT: () => this.SUBRULE(this.simple) },
    ],
  };

  protected override readonly statement = this.RULE("statement", (): Statement => {
    const first = this.next;
    this.ACTION(() => this.refuseForeignOpening());
    const statement = this.OR<Statement>(this.statementChoices);
    this.ACTION(() => {
      this.skipSemicolons();
      if (!mayShareLine(this.tokens, first, this.next)) this.fail("the end of the statement");
      if (statement.kind === "import") this.imports.push(statement);
    });
    return statement;
  });

  protected override skipSemicolons(): void {
    while (this.at(t.Semicolon)) {
      this.reporter.reportOncePerLine(semicolon, this.spanOf(this.next));
      this.skipTo(this.next.index + 1);
    }
  }

  private atTest(): boolean {
    const { image, index } = this.next;
    const isTitled = this.tokens.continuesWith(index + 1, t.String) && this.tokens.is(index + 2, t.LeftBrace);
    return isTitled && (image === "test" || image === "bench");
  }

  private atVariable(): boolean {
    return this.at(t.Auto) || this.at(t.Const) || this.tokens.startsDeclaration(this.next.index);
  }

  private atDeclaration(): boolean {
    if (this.at(t.At)) return this.reporter.source.isLibrary;
    return !this.at(t.Common) && !(this.at(t.Func) && this.tokens.is(this.next.index + 1, t.LeftParen));
  }

  private readonly test = this.RULE("test", (): Statement => {
    const first = this.next;
    this.CONSUME(t.Name);
    const kind = first.image === "test" ? "test" : "bench";
    this.ACTION(() => this.depth > 0 && this.refuse(misplacedTest(kind), this.spanOf(first)));
    const titleSpan = this.spanOf(this.next);
    const title = this.SUBRULE(this.text);
    const body = this.SUBRULE(this.block);
    return { kind, span: this.spanFrom(first), title, titleSpan, body };
  });

  private readonly variable = this.RULE("variable", (): Statement => {
    const first = this.next;
    const isConst = this.OPTION(() => this.CONSUME(t.Const)) !== undefined;
    const isInferred = this.OPTION3(() => this.CONSUME(t.Auto)) !== undefined;
    const type = this.OPTION4({
      GATE: () => !isInferred && this.tokens.startsDeclaration(this.next.index),
      DEF: () => this.SUBRULE(this.type),
    });
    const name = this.SUBRULE(this.name);
    let value = this.OPTION2(() => this.SUBRULE(this.initializer));
    if (value === undefined && (isConst || type === undefined)) value = this.missingValue(name, isConst);
    return { kind: "variable", span: this.spanFrom(first), isConst, type, name, value };
  });

  /** What would be an expression anywhere else, and ends at its last brace here. */
  private readonly compound = this.RULE("compound", (): Statement => {
    const first = this.next;
    return this.OR<Statement>([
      { ALT: () => this.standingAlone(first, this.SUBRULE(this.conditional, { ARGS: [false] })) },
      { ALT: () => this.standingAlone(first, this.SUBRULE(this.match, { ARGS: [false] })) },
      {
        ALT: () => {
          const body = this.SUBRULE(this.block);
          return { kind: "block", span: body.span, body };
        },
      },
    ]);
  });

  private standingAlone(first: Token, expression: Expression): Statement {
    return { kind: "expression", span: this.spanFrom(first), expression };
  }

  private readonly jump = this.RULE("jump", (): Statement => {
    const first = this.next;
    return this.OR<Statement>([
      { ALT: () => ({ kind: "break", span: this.spanOf(this.CONSUME(t.Break)) }) },
      { ALT: () => ({ kind: "continue", span: this.spanOf(this.CONSUME(t.Continue)) }) },
      {
        ALT: () => {
          this.CONSUME(t.Return);
          const value = this.OPTION({ GATE: this.lineGoesOn, DEF: () => this.SUBRULE(this.expression) });
          return { kind: "return", span: this.spanFrom(first), value };
        },
      },
    ]);
  });

  private readonly simple = this.RULE("simple", (): Statement => {
    const first = this.next;
    const target = this.SUBRULE(this.expression);
    const change = this.OPTION({
      GATE: this.lineGoesOn,
      DEF: () => this.SUBRULE(this.change, { ARGS: [first, target] }),
    });
    return change ?? this.standingAlone(first, target);
  });

  private readonly change = this.RULE("change", (first: Token, target: Expression): Statement => {
    return this.OR<Statement>([
      {
        ALT: () => {
          const { image } = this.CONSUME(t.AssignOperator);
          const operator = image === "=" ? undefined : (image[0] as ArithmeticOperator);
          const value = this.SUBRULE(this.expression);
          return { kind: "assign", span: this.spanFrom(first), target, operator, value };
        },
      },
      {
        ALT: () => {
          const operator = this.CONSUME(t.StepOperator).image === "++" ? "++" : "--";
          return { kind: "step", span: this.spanFrom(first), target, operator };
        },
      },
    ]);
  });
}
