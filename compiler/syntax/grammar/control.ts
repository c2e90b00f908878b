// Blocks, and the constructs that have one: `if`, `match` and the loops.
import type { Arm, Block, Branch, Expression, Name, Statement, StatementOf, TypeNode } from "../ast.ts";
import { isSupplied } from "../braces.ts";
import { type Token, t } from "../tokens.ts";
import { IN_BLOCK, IN_VALUE_BLOCK } from "./base.ts";
import { ExpressionGrammar } from "./expressions.ts";

/** Puts a header that was skipped at the start of its body, which may use names that the header declared. */
export function afterLostHeader(lost: StatementOf<"error"> | undefined, body: Block): Block {
  return lost === undefined ? body : { span: body.span, statements: [lost, ...body.statements], damaged: true };
}

export abstract class ControlGrammar extends ExpressionGrammar {
  protected abstract readonly statement: () => Statement;
  protected abstract skipSemicolons(): void;

  protected statementsUpToEnd(): { statements: Statement[]; damaged: boolean } {
    const statements: Statement[] = [];
    const damaged = this.recoverEach(
      "statement",
      () => statements.push(this.SUBRULE(this.statement)),
      (lost) => statements.push(lost),
    );
    return { statements, damaged };
  }

  protected readonly block: (givesValue?: boolean) => Block = this.RULE("block", (givesValue?: boolean): Block => {
    const first = this.next;
    // A branch that gives a value has been counted as an operand.
    const { depth } = this;
    if (!givesValue) this.descend();
    this.CONSUME(t.LeftBrace);
    const outer = this.enter(givesValue ? IN_VALUE_BLOCK : IN_BLOCK);
    const { statements, damaged } = this.statementsUpToEnd();
    this.context = outer;
    this.depth = depth;
    this.CONSUME(t.RightBrace);
    return { span: this.spanFrom(first), statements, damaged: damaged || isSupplied(this.previous) };
  });

  /** The expression between a keyword, which has just been consumed, and its body. */
  private readonly condition = this.RULE("condition", (): { value: Expression; lost?: StatementOf<"error"> } => {
    const keyword = this.previous;
    let value: Expression | undefined;
    const lost = this.recoverHeader("condition", keyword, () => {
      const parsed = this.SUBRULE(this.expression);
      this.expectBody();
      value = parsed;
    });
    return { value: value ?? { kind: "error", span: this.spanFrom(keyword) }, lost };
  });

  private readonly branch = this.RULE("branch", (givesValue: boolean): Branch => {
    this.CONSUME(t.If);
    const { value, lost } = this.SUBRULE(this.condition);
    return { condition: value, body: afterLostHeader(lost, this.SUBRULE(this.block, { ARGS: [givesValue] })) };
  });

  protected override readonly conditional = this.RULE("conditional", (givesValue: boolean): Expression => {
    const first = this.next;
    const branches = [this.SUBRULE(this.branch, { ARGS: [givesValue] })];
    this.MANY({
      GATE: () => this.tokens.is(this.next.index + 1, t.If),
      DEF: () => {
        this.CONSUME(t.Else);
        branches.push(this.SUBRULE2(this.branch, { ARGS: [givesValue] }));
      },
    });
    const otherwise = this.OPTION(() => {
      this.CONSUME2(t.Else);
      return this.SUBRULE(this.block, { ARGS: [givesValue] });
    });
    return { kind: "if", span: this.spanFrom(first), branches, otherwise };
  });

  protected override readonly match = this.RULE("match", (givesValue: boolean): Expression => {
    const first = this.next;
    this.CONSUME(t.Match);
    const subject = this.SUBRULE(this.condition).value;
    this.CONSUME(t.LeftBrace);
    const outer = this.enter(IN_BLOCK);
    const arms: Arm[] = [];
    const lostArm = this.recoverEach("arm", () => arms.push(this.SUBRULE(this.arm, { ARGS: [givesValue] })));
    this.context = outer;
    this.CONSUME(t.RightBrace);
    const damaged = lostArm || isSupplied(this.previous);
    return { kind: "match", span: this.spanFrom(first), keywordSpan: this.spanOf(first), subject, arms, damaged };
  });

  private readonly arm = this.RULE("arm", (givesValue: boolean): Arm => {
    const pattern = this.SUBRULE(this.pattern);
    const guard = this.OPTION(() => {
      this.CONSUME(t.If);
      return this.SUBRULE(this.expression);
    });
    const body = this.SUBRULE(this.block, { ARGS: [givesValue] });
    this.OPTION2(() => this.CONSUME(t.Comma));
    this.skipSemicolons();
    return { pattern, guard, body };
  });

  protected readonly whileLoop = this.RULE("whileLoop", (): Statement => {
    const first = this.next;
    this.CONSUME(t.While);
    const { value, lost } = this.SUBRULE(this.condition);
    const body = afterLostHeader(lost, this.SUBRULE(this.block));
    return { kind: "while", span: this.spanFrom(first), condition: value, body };
  });

  protected readonly forLoop = this.RULE("forLoop", (): Statement => {
    const first = this.next;
    this.CONSUME(t.For);
    let header: LoopHeader | undefined;
    const lost = this.recoverHeader("for", first, () => {
      header = this.SUBRULE(this.loopHeader);
    });
    const { type, name, source } = header ?? this.lostLoopHeader(first);
    const body = afterLostHeader(lost, this.SUBRULE(this.block));
    return { kind: "for", span: this.spanFrom(first), type, name, source, body };
  });

  private readonly loopHeader = this.RULE("loopHeader", (): LoopHeader => {
    this.OPTION(() => this.CONSUME(t.Auto));
    const type = this.OPTION2({
      GATE: () => this.previous.tokenType === t.For && this.tokens.startsDeclaration(this.next.index),
      DEF: () => this.SUBRULE(this.type),
    });
    const name = this.SUBRULE(this.name);
    this.CONSUME(t.In);
    const source = this.SUBRULE(this.expression);
    this.expectBody();
    return { type, name, source };
  });

  private lostLoopHeader(first: Token): LoopHeader {
    const span = this.spanFrom(first);
    return { name: { text: "_", span }, source: { kind: "error", span } };
  }
}

interface LoopHeader {
  readonly type?: TypeNode;
  readonly name: Name;
  readonly source: Expression;
}
