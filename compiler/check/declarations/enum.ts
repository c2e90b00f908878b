import type { Span } from "../../diagnostics/source.ts";
import { lazy } from "../../support/memo.ts";
import type * as ast from "../../syntax/ast.ts";
import { resolveValueType } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import type { Attributes, EnumSymbol, TypeParameter, Variant } from "../symbols.ts";
import { Binding } from "./binding.ts";
import { attributesOf, declareTypeParameters, distinct, schedule } from "./common.ts";
import { declarePredicates, parameter } from "./function.ts";
import type { Routine } from "./routine.ts";

const BUILTIN_ENUMS = ["optional", "result"] as const;

export class VariantInfo implements Variant {
  readonly kind = "variant";
  readonly name: string;
  readonly span: Span;
  readonly constraint: Routine | undefined;
  private readonly payloadOf: () => Variant["payload"];

  constructor(
    site: Site,
    readonly owner: EnumInfo,
    readonly index: number,
    node: ast.Variant,
  ) {
    this.name = node.name.text;
    this.span = node.name.span;
    this.payloadOf = lazy(() =>
      node.payload.map(({ name, type }) => ({ name: name?.text, type: resolveValueType(site, type) })),
    );
    const params = (home: Routine): Binding[] =>
      node.payload.map(({ name, type }, at) =>
        parameter(name ?? { text: "_", span: type.span }, home, this.payload[at].type),
      );
    if (node.constraints.length > 0) this.constraint = declarePredicates(site, node.name, node.constraints, { params });
    site.record(node.name, this);
    if (site.isOutOfFocus) return;
    schedule(site, () => {
      distinct(
        site,
        node.payload.flatMap(({ name }) => (name && name.text !== "_" ? [{ name }] : [])),
      );
      for (const [at, { name }] of node.payload.entries()) {
        const { type } = this.payload[at];
        if (name) site.record(name, new Binding(name, "parameter", undefined, type));
      }
    });
  }

  get payload(): Variant["payload"] {
    return this.payloadOf();
  }
}

export class EnumInfo implements EnumSymbol {
  readonly kind = "enum";
  readonly name: string;
  readonly span: Span;
  readonly builtin: EnumSymbol["builtin"];
  readonly attributes: Attributes;
  readonly typeParameters: readonly TypeParameter[];
  readonly variants: readonly VariantInfo[];
  readonly isDamaged: boolean;
  private readonly variantsByName: ReadonlyMap<string, VariantInfo>;

  constructor(outer: Site, node: ast.EnumDeclaration) {
    this.name = node.name.text;
    this.span = node.name.span;
    this.builtin = outer.isStdlib ? BUILTIN_ENUMS.find((name) => name === this.name) : undefined;
    this.attributes = attributesOf(node.attributes);
    this.isDamaged = node.damaged;
    const scope = outer.scope.child();
    const site = outer.nested(scope, this);
    this.typeParameters = declareTypeParameters(site, scope, node.typeParameters, () => site);
    this.variants = distinct(site, node.variants).map((variant, index) => new VariantInfo(site, this, index, variant));
    if (!outer.isStdlib) for (const { name } of this.variants) outer.checker.variantNames.add(name);
    this.variantsByName = new Map(this.variants.map((variant) => [variant.name, variant]));
  }

  variant(name: string): VariantInfo | undefined {
    return this.variantsByName.get(name);
  }
}
