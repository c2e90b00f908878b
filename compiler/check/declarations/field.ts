import type { Span } from "../../diagnostics/source.ts";
import type * as ast from "../../syntax/ast.ts";
import { resolveValueType } from "../names/type-names.ts";
import type { Site } from "../site.ts";
import { lazy } from "../support.ts";
import type { Field } from "../symbols.ts";
import type { Type } from "../types.ts";
import { ERROR } from "../typing/shapes.ts";
import { schedule } from "./common.ts";
import { declareValue } from "./function.ts";
import type { Routine } from "./routine.ts";

export class FieldInfo implements Field {
  readonly name: string;
  readonly span: Span;
  readonly isConst: boolean;
  /** Only the stdlib may change it. */
  readonly isReadonly: boolean;
  readonly initializer: Routine | undefined;
  private readonly declaredType: (() => Type) | undefined;

  constructor(site: Site, { name, type, isConst, attributes, defaultValue }: ast.Field) {
    this.name = name.text;
    this.span = name.span;
    this.isConst = isConst;
    this.isReadonly = attributes.some((attribute) => attribute.name.text === "readonly");
    this.declaredType = type && lazy(() => resolveValueType(site, type));
    this.initializer = defaultValue && declareValue(site, name, defaultValue, this.declaredType);
    schedule(site, () => this.type);
  }

  get type(): Type {
    return this.declaredType?.() ?? this.initializer?.result ?? ERROR;
  }
}
