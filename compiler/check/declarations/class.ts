import type { Span } from "../../diagnostics/source.ts";
import { lazy } from "../../support/memo.ts";
import type * as ast from "../../syntax/ast.ts";
import { operandsOf } from "../analysis/walk.ts";
import { codes } from "../codes.ts";
import { type ResolvedBound, resolveBound } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import type { Attributes, ClassConstraint, ClassSymbol, TypeParameter } from "../symbols.ts";
import type { Expression } from "../tree.ts";
import type { NamedType } from "../types.ts";
import { parameterType } from "../typing/shapes.ts";
import { attributesOf, declareTypeParameters, distinct, inEdition, schedule } from "./common.ts";
import { FieldInfo } from "./field.ts";
import { declareFunction, declarePredicates } from "./function.ts";
import { checkImplementation, inheritedDefault, inheritedPreconditions } from "./implementation.ts";
import type { Routine } from "./routine.ts";

const BUILTIN_CLASSES = ["list", "map", "set", "tuple", "bytes"] as const;

export interface DeclaredInterface extends ResolvedBound {
  readonly span: Span;
}

export class ClassInfo implements ClassSymbol {
  readonly kind = "class";
  readonly name: string;
  readonly span: Span;
  readonly builtin: ClassSymbol["builtin"];
  readonly attributes: Attributes;
  readonly typeParameters: readonly TypeParameter[];
  /** The type of `self`. */
  readonly type: NamedType;
  readonly fields: readonly FieldInfo[];
  readonly methods = new Map<string, Routine>();
  readonly constraints: readonly ClassConstraint[];
  readonly isDamaged: boolean;
  private readonly fieldsByName: ReadonlyMap<string, FieldInfo>;
  private readonly interfacesOf: () => readonly DeclaredInterface[];

  constructor(
    outer: Site,
    private readonly node: ast.ClassDeclaration,
  ) {
    this.name = node.name.text;
    this.span = node.name.span;
    this.builtin = outer.isStdlib ? BUILTIN_CLASSES.find((name) => name === this.name) : undefined;
    this.attributes = attributesOf(node.attributes);
    this.isDamaged = node.damaged;
    const scope = outer.scope.child();
    const site = outer.nested(scope, this);
    this.typeParameters = declareTypeParameters(site, scope, node.typeParameters, () => site);
    this.type = { kind: "named", symbol: this, args: this.typeParameters.map(parameterType) };
    scope.ofClass = this;
    scope.own.set("Self", { kind: "alias", type: this.type });
    this.interfacesOf = lazy(() =>
      node.interfaces.flatMap((written) => {
        const bound = resolveBound(site, written);
        return bound ? [{ ...bound, span: written.span }] : [];
      }),
    );
    this.fields = distinct(site, inEdition(site, node.fields)).map((field) => new FieldInfo(site, field));
    if (node.interfaces.length > 0)
      for (const field of this.fields) field.inheritedDefault = lazy(() => inheritedDefault(site, this, field));
    this.fieldsByName = new Map(this.fields.map((field) => [field.name, field]));
    for (const method of distinct(site, inEdition(site, node.methods))) this.declareMethod(site, method);
    if (this.attributes.has("error")) this.declareErrorMethods(site);
    const predicates = [...node.fields.flatMap((field) => field.constraints), ...node.constraints];
    this.constraints = predicates.map((predicate) => this.declareConstraint(site, predicate));
    schedule(site, () => this.validate(site));
  }

  get interfaces(): readonly DeclaredInterface[] {
    return this.interfacesOf();
  }

  /** Whether it may implement more than is known. */
  get lostInterfaces(): boolean {
    return this.isDamaged || this.interfaces.length < this.node.interfaces.length;
  }

  get isHandle(): boolean {
    return this.attributes.has("handle");
  }

  field(name: string): FieldInfo | undefined {
    return this.fieldsByName.get(name);
  }

  private declareMethod(site: Site, node: ast.FunctionDeclaration): void {
    const method = declareFunction(site, node, {
      inherited: this.typeParameters,
      selfType: () => this.type,
      prologue: (inner, routine) => inheritedPreconditions(inner, this, routine),
    });
    method.container = this;
    this.methods.set(method.name, method);
  }

  /** The library's error classes share the text of their methods, which names this class `Self` and its kinds `Kind`. */
  private declareErrorMethods(site: Site): void {
    const template = site.stdlib.errorTemplate();
    const scope = template.scope.child();
    scope.ofClass = this;
    scope.own.set("Self", { kind: "alias", type: this.type });
    scope.own.set("Kind", { kind: "alias", type: this.fields[0].type });
    for (const method of template.methods) this.declareMethod(site.nested(scope, this), method);
  }

  private declareConstraint(site: Site, predicate: ast.Expression): ClassConstraint {
    const name = { text: "where", span: predicate.span };
    const check = declarePredicates(site, name, [predicate], { selfType: () => this.type, bareFields: this.fields });
    const fields = lazy(() =>
      fieldsRead(
        check,
        this.fields.map((field) => field.name),
      ),
    );
    return {
      check,
      get fields(): ReadonlySet<string> {
        return fields();
      },
    };
  }

  private validate(site: Site): void {
    for (const { name, span, isConst, initializer } of this.fields) {
      if (!isConst || initializer) continue;
      const help = `nothing can assign it later: write '${name} = …' here`;
      site.error(codes.badMember, span, `the const field '${name}' needs a value`, help);
    }
    const reserved = this.methods.get("new");
    if (reserved) {
      const help = `'${this.name}.new()' is built in: give this another name, such as 'common func create(…)'`;
      site.error(codes.badMember, reserved.span, "no method may be named 'new'", help);
    }
    // After a `where`, the last brace is not the one that closes the members.
    const braces = this.node.constraints.length === 0 ? this.node.span : undefined;
    for (const declared of this.interfaces) checkImplementation(site, this, declared, braces);
  }
}

/** A predicate that uses `self` as a whole may read any field. */
function fieldsRead(check: Routine, all: readonly string[]): ReadonlySet<string> {
  const isSelf = (part: Expression): boolean => part.kind === "variable" && part.variable === check.self;
  const names = new Set<string>();
  const waiting = check.body().flatMap((statement) => (statement.kind === "require" ? [statement.condition] : []));
  for (const part of waiting) {
    if (part.kind === "field" && isSelf(part.object)) names.add(part.name);
    else if (isSelf(part) || part.kind === "if" || part.kind === "match") return new Set(all);
    else if (part.kind === "lambda" && part.captures.length > 0) return new Set(all);
    else for (const operand of operandsOf(part)) waiting.push(operand);
  }
  return names;
}
