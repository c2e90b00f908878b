// Classes, interfaces, enums, extensions and imports.
import type {
  Declaration,
  Field,
  FunctionDeclaration,
  Import,
  ImportItem,
  ImportSelection,
  Members,
  Name,
  NamedType,
  Variant,
} from "../ast.ts";
import { isSupplied } from "../braces.ts";
import { missingValue } from "../lessons/omissions.ts";
import { openingWordLesson, reversedDeclaration } from "../lessons/words.ts";
import { t } from "../tokens.ts";
import { IN_BLOCK } from "./base.ts";
import { FunctionGrammar, type Prelude } from "./functions.ts";

export abstract class DeclarationGrammar extends FunctionGrammar {
  protected readonly declaration = this.RULE("declaration", (): Declaration => {
    const prelude = this.prelude();
    return this.OR<Declaration>({
      ERR_MSG: "a declaration",
      DEF: [
        { GATE: () => this.at(t.Func), ALT: () => this.SUBRULE(this.function, { ARGS: [prelude, "defined"] }) },
        { ALT: () => this.SUBRULE(this.class, { ARGS: [prelude] }) },
        { ALT: () => this.SUBRULE(this.interface, { ARGS: [prelude] }) },
        { ALT: () => this.SUBRULE(this.enum, { ARGS: [prelude] }) },
      ],
    });
  });

  private readonly class = this.RULE("class", (prelude: Prelude): Declaration => {
    const keyword = this.next;
    this.CONSUME(t.Class);
    const name = this.SUBRULE(this.name);
    const typeParameters = this.OPTION(() => this.SUBRULE(this.typeParameters)) ?? [];
    const interfaces: NamedType[] = [];
    const lost = this.recoverHeader("class", keyword, () => {
      this.OPTION2(() => {
        this.CONSUME(t.Is);
        interfaces.push(this.SUBRULE(this.namedType));
        this.MANY(() => {
          this.CONSUME(t.Comma);
          this.OPTION3(() => interfaces.push(this.SUBRULE2(this.namedType)));
        });
      });
      this.expectBody();
    });
    const members = this.SUBRULE(this.members, { ARGS: [false] });
    const constraints = this.optionalConstraints();
    return this.ACTION(() => ({
      kind: "class",
      span: this.spanFrom(prelude.first),
      attributes: prelude.attributes,
      name,
      typeParameters,
      interfaces,
      ...members,
      constraints,
      damaged: members.damaged || lost !== undefined,
    }));
  });

  private readonly interface = this.RULE("interface", (prelude: Prelude): Declaration => {
    this.CONSUME(t.Interface);
    const name = this.SUBRULE(this.name);
    const typeParameters = this.OPTION(() => this.SUBRULE(this.typeParameters)) ?? [];
    const members = this.SUBRULE(this.members, { ARGS: [true] });
    return this.ACTION(() => {
      const { first, attributes } = prelude;
      return { kind: "interface", span: this.spanFrom(first), attributes, name, typeParameters, ...members };
    });
  });

  protected readonly extension = this.RULE("extension", (): Declaration => {
    const first = this.next;
    this.CONSUME(t.Name);
    const typeParameters = this.OPTION(() => this.SUBRULE(this.typeParameters)) ?? [];
    const target = this.SUBRULE(this.type);
    const { methods } = this.SUBRULE(this.members, { ARGS: [false] });
    return { kind: "extend", span: this.spanFrom(first), typeParameters, target, methods };
  });

  private readonly members = this.RULE("members", (inInterface: boolean): Members => {
    const fields: Field[] = [];
    const methods: FunctionDeclaration[] = [];
    this.CONSUME(t.LeftBrace);
    const outer = this.enter(IN_BLOCK);
    const damaged = this.recoverEach("member", () => {
      const member = this.SUBRULE(this.member, { ARGS: [inInterface] });
      if ("kind" in member) methods.push(member);
      else fields.push(member);
    });
    this.context = outer;
    this.CONSUME(t.RightBrace);
    return { fields, methods, damaged: damaged || isSupplied(this.previous) };
  });

  private readonly member = this.RULE("member", (inInterface: boolean): Field | FunctionDeclaration => {
    this.ACTION(() => this.refuseForeignOpening());
    const prelude = this.prelude();
    const member = this.OR<Field | FunctionDeclaration>({
      ERR_MSG: "a field or a method",
      DEF: [
        {
          GATE: () => !this.tokens.startsDeclaration(this.next.index),
          ALT: () => this.SUBRULE(this.function, { ARGS: [prelude, inInterface ? "declared" : "defined"] }),
        },
        { ALT: () => this.SUBRULE(this.field, { ARGS: [prelude] }) },
      ],
    });
    this.ACTION(() => this.endMember());
    return member;
  });

  protected refuseForeignOpening(): void {
    const { tokens, next } = this;
    this.refuseNext(openingWordLesson(tokens, next, this.reporter.source) ?? reversedDeclaration(tokens, next));
  }

  private endMember(): void {
    this.skipSemicolons();
    const { startsLine, index, tokenType } = this.next;
    const isMember = [t.Func, t.Common, t.Const, t.At].includes(tokenType) || this.tokens.startsDeclaration(index);
    if (!startsLine && !isMember && !this.at(t.RightBrace)) this.fail("the end of the member");
  }

  private readonly field = this.RULE("field", (prelude: Prelude): Field => {
    const isConst = this.OPTION(() => this.CONSUME(t.Const)) !== undefined;
    const type = this.OPTION2({
      GATE: () => !isConst || this.tokens.startsDeclaration(this.next.index),
      DEF: () => this.SUBRULE(this.type),
    });
    this.ACTION(() => this.lineGoesOn() || this.fail("the field's name"));
    const name = this.nameOf(this.CONSUME(t.Name, { ERR_MSG: "the field's name" }));
    let defaultValue = this.OPTION3(() => this.SUBRULE(this.initializer));
    if (type === undefined && defaultValue === undefined) defaultValue = this.missingValue(name, true);
    const constraints = this.optionalConstraints();
    return this.ACTION(() => {
      const { first, attributes } = prelude;
      return { span: this.spanFrom(first), attributes, isConst, type, name, defaultValue, constraints };
    });
  });

  /** Reports a name that has neither a value nor, unless it is a constant, a type. */
  protected missingValue(name: Name, isConst: boolean): { kind: "error"; span: Name["span"] } {
    if (!this.next.startsLine && !this.at(t.RightBrace) && !this.at(t.Semicolon)) this.fail("'='");
    this.reporter.reportOncePerLine(missingValue(name.text, isConst), name.span);
    return { kind: "error", span: name.span };
  }

  private readonly enum = this.RULE("enum", (prelude: Prelude): Declaration => {
    this.CONSUME(t.Enum);
    const name = this.SUBRULE(this.name);
    const typeParameters = this.OPTION(() => this.SUBRULE(this.typeParameters)) ?? [];
    const variants: Variant[] = [];
    this.CONSUME(t.LeftBrace);
    const lostVariant = this.recoverEach("variant", () => variants.push(this.SUBRULE(this.variant)));
    this.CONSUME(t.RightBrace);
    return this.ACTION(() => {
      const { first, attributes } = prelude;
      const damaged = lostVariant || isSupplied(this.previous);
      return { kind: "enum", span: this.spanFrom(first), attributes, name, typeParameters, variants, damaged };
    });
  });

  private readonly variant = this.RULE("variant", (): Variant => {
    const first = this.next;
    const name = this.nameOf(this.CONSUME(t.VariantName, { ERR_MSG: "a variant" }));
    const payload = this.OPTION(() => {
      this.CONSUME(t.LeftParen);
      return this.listUpTo(t.RightParen, "a type", () => {
        return { type: this.SUBRULE(this.type), name: this.OPTION2(() => this.SUBRULE(this.name)) };
      });
    });
    const constraints = this.optionalConstraints();
    const span = this.spanFrom(first);
    const comma = this.OPTION3(() => this.CONSUME(t.Comma));
    this.skipSemicolons();
    const isSeparated = comma !== undefined || this.next.startsLine || this.previous.tokenType === t.Semicolon;
    if (!isSeparated && !this.at(t.RightBrace)) this.fail("',' or a line end");
    return { span, name, payload: payload ?? [], constraints };
  });

  protected readonly import = this.RULE("import", (): Import => {
    const first = this.next;
    this.CONSUME(t.Import);
    const path = [this.nameOf(this.CONSUME(t.Name, { ERR_MSG: "the name of a module" }))];
    this.MANY({
      GATE: () => this.tokens.continuesWith(this.next.index + 1, t.Name),
      DEF: () => {
        this.CONSUME(t.Dot);
        path.push(this.SUBRULE(this.name));
      },
    });
    const selection = this.OPTION(() => this.SUBRULE(this.selection)) ?? { kind: "whole" };
    return { kind: "import", span: this.spanFrom(first), path, selection };
  });

  private readonly selection = this.RULE("selection", (): ImportSelection => {
    return this.OR<ImportSelection>([
      { ALT: () => ({ kind: "whole", alias: this.SUBRULE(this.alias) }) },
      { ALT: () => this.SUBRULE(this.itemSelection) },
    ]);
  });

  private readonly itemSelection = this.RULE("itemSelection", (): ImportSelection => {
    this.CONSUME(t.Dot);
    return this.OR<ImportSelection>({
      ERR_MSG: "a name, '*' or '('",
      DEF: [
        {
          ALT: () => {
            this.CONSUME(t.Star);
            return { kind: "all" };
          },
        },
        {
          ALT: () => {
            this.CONSUME(t.LeftParen);
            const item = (): ImportItem => ({
              name: this.SUBRULE(this.name),
              alias: this.OPTION(() => this.SUBRULE(this.alias)),
            });
            return { kind: "items", items: this.listUpTo(t.RightParen, "a name", item) };
          },
        },
      ],
    });
  });

  private readonly alias = this.RULE("alias", (): Name => {
    this.CONSUME(t.As);
    return this.SUBRULE(this.name);
  });
}
