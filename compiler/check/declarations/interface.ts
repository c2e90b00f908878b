import type { Span } from "../../diagnostics/source.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import type { BuiltinBound, Generic } from "../findings.ts";
import { BUILTIN_BOUNDS } from "../names/stdlib.ts";
import type { Site } from "../site.ts";
import type { Attributes, InterfaceSymbol, TypeParameter } from "../symbols.ts";
import { bind, type Substitution, type Type } from "../types.ts";
import { parametersIn, parameterType } from "../typing/shapes.ts";
import { attributesOf, declareTypeParameters, distinct } from "./common.ts";
import { FieldInfo } from "./field.ts";
import { declareFunction } from "./function.ts";
import type { Routine } from "./routine.ts";

/** Its methods and its defaults inherit `Self` and then its type parameters. */
export class InterfaceInfo implements InterfaceSymbol {
  readonly kind = "interface";
  readonly name: string;
  readonly span: Span;
  readonly builtin: BuiltinBound | undefined;
  readonly attributes: Attributes;
  readonly typeParameters: readonly TypeParameter[];
  readonly fields: readonly FieldInfo[];
  readonly methods = new Map<string, Routine>();
  readonly isDamaged: boolean;
  /** Owns the defaults of its fields, which are compiled only for the classes that take them. */
  readonly defaults: Generic;
  private readonly self: TypeParameter;

  constructor(outer: Site, node: ast.InterfaceDeclaration) {
    this.name = node.name.text;
    this.span = node.name.span;
    this.builtin = outer.isStdlib ? BUILTIN_BOUNDS.find((name) => name === this.name) : undefined;
    this.attributes = attributesOf(node.attributes);
    this.isDamaged = node.damaged;
    const scope = outer.scope.child();
    const site = outer.nested(scope, this);
    this.typeParameters = declareTypeParameters(site, scope, node.typeParameters, () => site);
    this.self = {
      kind: "typeParameter",
      name: "Self",
      span: this.span,
      bounds: [{ symbol: this, args: this.typeParameters.map(parameterType) }],
    };
    const selfType = parameterType(this.self);
    scope.own.set("Self", { kind: "alias", type: selfType });
    const inherited = [this.self, ...this.typeParameters];
    this.defaults = { name: this.name, typeParameters: inherited };
    const siteOfDefaults = site.nested(scope, this.defaults);
    this.fields = distinct(site, node.fields).map((field) => new FieldInfo(site, field, siteOfDefaults));
    const context = { inherited, selfType: () => selfType, isAbstract: true };
    for (const written of distinct(site, node.methods)) {
      const method = declareFunction(site, { ...written, isCommon: false }, context);
      method.container = this;
      this.methods.set(method.name, method);
    }
    reportImplementationDetails(site, node);
  }

  substitution(self: Type, args: readonly Type[]): Substitution {
    return bind([this.self, ...this.typeParameters], [self, ...args]);
  }

  /** A `dyn` hides its class, so no caller could supply a `Self`, or a table hold every instance of a generic method. */
  obstacleToDyn(): string | undefined {
    const hasSelf = ({ type }: { type: Type }): boolean => parametersIn(type).includes(this.self);
    for (const { name, ownTypeParameters, params, result } of this.methods.values()) {
      if (ownTypeParameters.length > 0) return `its method '${name}' is generic`;
      if (params.some(hasSelf)) return `its method '${name}' takes 'Self'`;
      if (result.kind !== "parameter" && hasSelf({ type: result }))
        return `its method '${name}' returns a type built on 'Self'`;
    }
    const field = this.fields.find(hasSelf);
    return field && `its field '${field.name}' holds 'Self'`;
  }
}

function reportImplementationDetails(site: Site, { fields, methods }: ast.InterfaceDeclaration): void {
  const help = "an interface only lists members: move this to the classes that implement it";
  for (const { constraints } of fields) {
    if (constraints.length > 0)
      site.error(codes.badMember, constraints[0].span, "an interface's field cannot have a 'where'", help);
  }
  for (const { name, isCommon, body } of methods) {
    if (isCommon) site.error(codes.badMember, name.span, "an interface's method cannot be 'common'", help);
    if (body) site.error(codes.badMember, name.span, "an interface's method cannot have a body", help);
  }
}
