import type { Span } from "../../diagnostics/source.ts";
import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Generic } from "../findings.ts";
import type { Attributes, FunctionSymbol, TypeParameter } from "../symbols.ts";
import type { Statement } from "../tree.ts";
import { type Type, VOID } from "../types.ts";
import { Binding } from "./binding.ts";

export interface RoutineParts {
  readonly inherited?: readonly TypeParameter[];
  readonly own?: readonly TypeParameter[];
  readonly attributes?: Attributes;
  readonly selfType?: () => Type;
  readonly params?: (routine: Routine) => readonly Binding[];
  readonly result?: () => Type;
  readonly body: (routine: Routine) => readonly Statement[];
}

/** Any code. Its signature and its body are each worked out when they are first asked for. */
export class Routine implements FunctionSymbol {
  readonly kind = "function";
  readonly name: string;
  readonly span: Span;
  readonly inheritedTypeParameters: readonly TypeParameter[];
  readonly ownTypeParameters: readonly TypeParameter[];
  readonly typeParameters: readonly TypeParameter[];
  readonly attributes: Attributes;
  readonly self: Binding | undefined;
  mutatesSelf: boolean;
  /** Whether a part of its signature was lost, so that calls cannot be checked. */
  isDamaged = false;
  commonTo?: () => Type;
  extern?: ast.Extern;
  excess?: Span;
  /** The class or the interface that declares it. */
  container: Generic | undefined;
  /** For a method of an extension, the type that is extended. */
  extended: (() => Type) | undefined;
  /** By parameter position. */
  defaults: readonly (Routine | undefined)[] = [];
  /** For an interface's method with a `where`: a method that checks it. */
  precondition: Routine | undefined;
  /** For a value without a written type: works out `result` ahead of its first reading. */
  inferResult: (() => Steps<void>) | undefined;
  /** The type parameters that its text names. */
  mentioned: Set<TypeParameter> | undefined;
  private knownParams: readonly Binding[] | undefined;
  private knownResult: Type | undefined;
  private knownBody: readonly Statement[] | undefined;

  constructor(
    name: ast.Name,
    private readonly parts: RoutineParts,
  ) {
    this.name = name.text;
    this.span = name.span;
    this.inheritedTypeParameters = parts.inherited ?? [];
    this.ownTypeParameters = parts.own ?? [];
    this.typeParameters = parts.own?.length
      ? [...this.inheritedTypeParameters, ...parts.own]
      : this.inheritedTypeParameters;
    this.attributes = parts.attributes ?? new Map();
    this.mutatesSelf = this.attributes.has("mutates");
    this.self = parts.selfType && new Binding({ text: "self", span: name.span }, "self", this, parts.selfType);
  }

  get params(): readonly Binding[] {
    this.knownParams ??= this.parts.params?.(this) ?? [];
    return this.knownParams;
  }

  get result(): Type {
    this.knownResult ??= this.parts.result?.() ?? VOID;
    return this.knownResult;
  }

  body(): readonly Statement[] {
    this.knownBody ??= this.parts.body(this);
    return this.knownBody;
  }
}
