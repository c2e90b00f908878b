import type { Span } from "../../diagnostics/source.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Variable } from "../symbols.ts";
import type { Expression, ExpressionOf } from "../tree.ts";
import type { Type } from "../types.ts";
import type { Routine } from "./routine.ts";

/** How a variable came to hold a copy of something that a reader may take it to share. */
export type CopyKind = "parameter" | "loop variable" | "pattern binding" | "variable";

export class Binding implements Variable {
  readonly kind = "variable";
  readonly name: string;
  readonly span: Span;
  isConst = false;
  /** The offset in its file from which its name means it. */
  visibleFrom = 0;
  copyKind: CopyKind | undefined;
  /** What its declaration gives it. For a global of the stdlib, only if that is a literal. */
  firstValue: Expression | undefined;
  /** Whether any code names it. */
  isMentioned = false;
  initializer: Routine | undefined;

  constructor(
    name: ast.Name,
    readonly storage: Variable["storage"],
    /** The function or lambda whose frame holds it. */
    readonly home: Routine | undefined,
    private readonly typeOf: Type | (() => Type),
  ) {
    this.name = name.text;
    this.span = name.span;
  }

  /** The value of a constant that is written as a literal. */
  get literal(): ExpressionOf<"literal"> | undefined {
    return this.isConst && this.firstValue?.kind === "literal" ? this.firstValue : undefined;
  }

  get type(): Type {
    return typeof this.typeOf === "function" ? this.typeOf() : this.typeOf;
  }
}
