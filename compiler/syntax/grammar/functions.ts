// Functions, methods and lambdas.
import type {
  Attribute,
  Block,
  Expression,
  FunctionDeclaration,
  Parameter,
  Signature,
  StatementOf,
  TypeParameter,
} from "../ast.ts";
import { interfaceMethodBody } from "../lessons/omissions.ts";
import { parameterLesson } from "../lessons/words.ts";
import type { Reporter } from "../reporter.ts";
import type { TokenList } from "../token-list.ts";
import { type Token, t } from "../tokens.ts";
import { afterLostHeader, ControlGrammar } from "./control.ts";

/** What has been parsed of a declaration before its keyword. */
export interface Prelude {
  readonly first: Token;
  readonly attributes: readonly Attribute[];
}

interface Header {
  readonly typeParameters: readonly TypeParameter[];
  readonly signature: Signature;
  readonly lost?: StatementOf<"error">;
}

/** A function that must have a body, or an interface's method, which cannot. */
type Role = "defined" | "declared";

export abstract class FunctionGrammar extends ControlGrammar {
  /** Parses a body that was put off. */
  protected abstract parseBody(reporter: Reporter, tokens: TokenList, opener: Token): Block;

  /** A method, since no rule may be empty. At most once in a rule. */
  protected prelude(): Prelude {
    const first = this.next;
    const attributes: Attribute[] = [];
    this.MANY9({
      GATE: () => this.reporter.source.isLibrary,
      DEF: () => attributes.push(this.SUBRULE(this.attribute)),
    });
    return { first, attributes };
  }

  private readonly attribute = this.RULE("attribute", (): Attribute => {
    this.CONSUME(t.At);
    const name = this.SUBRULE(this.name);
    const args = this.OPTION(() => {
      this.CONSUME(t.LeftParen);
      return this.listUpTo(t.RightParen, "a string", () => this.SUBRULE(this.text));
    });
    return { name, args: args ?? [] };
  });

  protected readonly text = this.RULE("text", (): string => {
    this.CONSUME(t.String);
    return String(this.previous.value);
  });

  protected readonly function = this.RULE("function", (prelude: Prelude, role: Role): FunctionDeclaration => {
    const isCommon = this.OPTION(() => this.CONSUME(t.Common)) !== undefined;
    const keyword = this.next;
    this.CONSUME(t.Func);
    const name = this.SUBRULE(this.name);
    const needsBody = role === "defined" && !this.reporter.source.isLibrary;
    const { typeParameters, signature, lost } = this.header(keyword, true, role, needsBody);
    const body = this.OPTION2(() => this.SUBRULE(this.functionBody, { ARGS: [role, lost] }));
    return this.ACTION(() => ({
      kind: "function",
      span: this.spanFrom(prelude.first),
      attributes: prelude.attributes,
      isCommon,
      name,
      typeParameters,
      ...signature,
      get body(): Block | undefined {
        return body?.();
      },
    }));
  });

  /** A program reaches few of the library's functions, so their bodies are parsed only when asked for. */
  private readonly functionBody = this.RULE(
    "functionBody",
    (role: Role, lost?: StatementOf<"error">): (() => Block | undefined) => {
      const { next: opener, reporter, tokens } = this;
      let body: Block | undefined;
      if (reporter.source.isLibrary && this.depth === 0) {
        this.skipTo(opener.partner + 1);
        return () => {
          body ??= this.parseBody(reporter, tokens, opener);
          return body;
        };
      }
      if (role === "declared") reporter.reportOncePerLine(interfaceMethodBody, this.spanOf(opener));
      body = afterLostHeader(lost, this.SUBRULE(this.block));
      return () => (role === "declared" ? undefined : body);
    },
  );

  protected override readonly lambda = this.RULE("lambda", (): Expression => {
    const first = this.next;
    this.CONSUME(t.Func);
    const { signature, lost } = this.header(first, false, "defined", true);
    // The lambda has been counted as an operand.
    this.depth--;
    const body = afterLostHeader(lost, this.SUBRULE(this.block));
    this.depth++;
    return { kind: "lambda", span: this.spanFrom(first), ...signature, body };
  });

  private header(keyword: Token, mayBeGeneric: boolean, role: Role, needsBody: boolean): Header {
    let typeParameters: readonly TypeParameter[] = [];
    let signature: Signature | undefined;
    const lost = this.recoverHeader("signature", keyword, () => {
      typeParameters = this.OPTION9({ GATE: () => mayBeGeneric, DEF: () => this.SUBRULE(this.typeParameters) }) ?? [];
      const parsed = this.SUBRULE(this.signature, { ARGS: [role] });
      if (needsBody) this.expectBody();
      signature = parsed;
    });
    signature ??= {
      params: [],
      constraints: [],
      result: { kind: "error", span: this.spanFrom(keyword) },
      damaged: true,
    };
    return { typeParameters, signature, lost };
  }

  private readonly signature = this.RULE("signature", (role: Role): Signature => {
    this.CONSUME(t.LeftParen);
    const params = this.listUpTo(t.RightParen, "a parameter", () => this.SUBRULE(this.parameter));
    const constraints = this.optionalConstraints();
    let result = this.OPTION(() => this.SUBRULE(this.result));
    if (result === undefined && role === "defined") {
      result = this.at(t.LeftBrace) ? this.missingResult() : this.fail("'returns'");
    }
    return { params, constraints, result, damaged: false };
  });

  private readonly parameter = this.RULE("parameter", (): Parameter => {
    this.ACTION(() => this.refuseNext(parameterLesson(this.tokens, this.next)));
    const type = this.SUBRULE(this.type);
    const name = this.nameOf(this.CONSUME(t.Name, { ERR_MSG: "the parameter's name" }));
    return { type, name, defaultValue: this.OPTION(() => this.SUBRULE(this.initializer)) };
  });

  protected readonly initializer = this.RULE("initializer", (): Expression => {
    this.CONSUME(t.Assign);
    return this.SUBRULE(this.expression);
  });

  /** At most once in a rule. */
  protected optionalConstraints(): Expression[] {
    const GATE = (): boolean => this.tokens.startsWhere(this.next.index);
    return this.OPTION8({ GATE, DEF: () => this.SUBRULE(this.constraints) }) ?? [];
  }

  private readonly constraints = this.RULE("constraints", (): Expression[] => {
    this.CONSUME(t.Name);
    this.CONSUME(t.LeftBrace);
    return this.listUpTo(t.RightBrace, "a condition", () => this.SUBRULE(this.expression));
  });
}
