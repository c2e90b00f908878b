import type { Name, NamedType, TypeNode, TypeParameter } from "../ast.ts";
import { missingReturns } from "../lessons/omissions.ts";
import { t } from "../tokens.ts";
import { BaseGrammar } from "./base.ts";

export abstract class TypeGrammar extends BaseGrammar {
  protected readonly name = this.RULE("name", (): Name => this.nameOf(this.CONSUME(t.Name)));

  protected readonly type: () => TypeNode = this.RULE("type", (): TypeNode => {
    this.descend();
    const type = this.OR<TypeNode>({
      ERR_MSG: "a type",
      DEF: [
        { ALT: () => this.SUBRULE(this.namedType) },
        { ALT: () => this.SUBRULE(this.referenceType) },
        { ALT: () => this.SUBRULE(this.functionType) },
      ],
    });
    this.depth--;
    return type;
  });

  protected readonly namedType = this.RULE("namedType", (): NamedType => {
    const first = this.next;
    const path = [this.nameOf(this.CONSUME(t.Name, { ERR_MSG: "a type" }))];
    this.MANY(() => {
      this.CONSUME(t.Dot);
      path.push(this.SUBRULE(this.name));
    });
    const args = this.OPTION(() => this.SUBRULE(this.typeArguments)) ?? [];
    return { kind: "named", span: this.spanFrom(first), path, args };
  });

  protected readonly typeArguments = this.RULE("typeArguments", (): TypeNode[] => {
    this.CONSUME(t.Less);
    this.ACTION(() => this.at(t.Greater) && this.fail("a type"));
    return this.listUpTo(t.Greater, "a type", () => this.SUBRULE(this.type));
  });

  /** `&&T` is read as two references, to be refused with the other types that make no sense. */
  private readonly referenceType = this.RULE("referenceType", (): TypeNode => {
    const first = this.next;
    this.OR([{ ALT: () => this.CONSUME(t.Ampersand) }, { ALT: () => this.CONSUME(t.And) }]);
    const target = this.SUBRULE(this.type);
    const reference: TypeNode = { kind: "reference", span: this.spanFrom(first), target };
    return first.tokenType === t.And ? { ...reference, target: reference } : reference;
  });

  private readonly functionType = this.RULE("functionType", (): TypeNode => {
    const first = this.next;
    this.CONSUME(t.Func);
    this.CONSUME(t.LeftParen);
    const params = this.listUpTo(t.RightParen, "a type", () => this.SUBRULE(this.type));
    const result = this.OPTION(() => this.SUBRULE(this.result)) ?? this.missingResult();
    return { kind: "function", span: this.spanFrom(first), params, result };
  });

  protected readonly result = this.RULE("result", (): TypeNode => {
    this.CONSUME(t.Returns);
    return this.SUBRULE(this.type);
  });

  protected missingResult(): TypeNode {
    if (this.at(t.Foreign) || this.at(t.Colon)) this.fail("'returns'");
    const span = this.spanOf(this.previous);
    this.reporter.reportOncePerLine(missingReturns, span);
    return { kind: "error", span };
  }

  protected readonly typeParameters = this.RULE("typeParameters", (): TypeParameter[] => {
    this.CONSUME(t.Less);
    return this.listUpTo(t.Greater, "a type parameter", () => {
      const name = this.SUBRULE(this.name);
      const bounds: NamedType[] = [];
      this.OPTION(() => {
        this.CONSUME(t.Is);
        bounds.push(this.SUBRULE(this.namedType));
        this.MANY(() => {
          this.CONSUME(t.Ampersand);
          bounds.push(this.SUBRULE2(this.namedType));
        });
      });
      return { name, bounds };
    });
  });
}
