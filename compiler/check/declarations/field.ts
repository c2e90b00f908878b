import type { Span } from "../../diagnostics/source.ts";
import { lazy } from "../../support/memo.ts";
import type * as ast from "../../syntax/ast.ts";
import { resolveValueType } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import type { Field } from "../symbols.ts";
import type { Type } from "../types.ts";
import { ERROR } from "../typing/shapes.ts";
import { schedule } from "./common.ts";
import { declareValue } from "./function.ts";
import type { Routine } from "./routine.ts";

export class FieldInfo implements Field {
  readonly kind = "field";
  readonly name: string;
  readonly span: Span;
  readonly isConst: boolean;
  /** Only the stdlib may change it. */
  readonly isReadonly: boolean;
  /** The default that is written on it. */
  readonly ownDefault: Routine | undefined;
  /** For a class's field, the default that an interface gives it. */
  inheritedDefault: (() => Routine | undefined) | undefined;
  private readonly declaredType: (() => Type) | undefined;

  constructor(site: Site, { name, type, isConst, attributes, defaultValue }: ast.Field, siteOfDefault: Site = site) {
    this.name = name.text;
    this.span = name.span;
    this.isConst = isConst;
    this.isReadonly = attributes.some((attribute) => attribute.name.text === "readonly");
    this.declaredType = type && lazy(() => resolveValueType(site, type));
    this.ownDefault = defaultValue && declareValue(siteOfDefault, name, defaultValue, this.declaredType);
    site.record(name, this);
    if (!site.isOutOfFocus) schedule(site, () => this.type);
  }

  get type(): Type {
    return this.declaredType?.() ?? this.ownDefault?.result ?? ERROR;
  }

  get initializer(): Routine | undefined {
    return this.ownDefault ?? this.inheritedDefault?.();
  }
}
