// What checking leaves behind for the analyses that need the whole program.
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Routine } from "./declarations/routine.ts";
import type { InterfaceSymbol, NamedSymbol, TypeParameter, Variable } from "./symbols.ts";
import type { Arm, Expression, ExpressionOf, Statement } from "./tree.ts";
import type { Substitution, Type } from "./types.ts";

export type BuiltinBound = "Equatable" | "Comparable" | "Hashable" | "Stringable" | "Error";

/** A function or a type: whatever is compiled once for each choice of type arguments. */
export interface Generic {
  readonly name: string;
  readonly typeParameters: readonly TypeParameter[];
}

/** A place where `within` gives type arguments to `generic`. */
export interface Instantiation {
  readonly generic: Generic;
  readonly substitution: Substitution;
  readonly within: Generic;
  readonly span: Span;
}

/** An operation that works only on the types that meet a built-in bound. */
export interface Requirement {
  readonly type: Type;
  readonly bound: BuiltinBound;
  /** Who asks, as in "'==' needs …". */
  readonly asker: string;
  readonly within: Generic;
  readonly span: Span;
}

/** A conversion to `dyn`, after which any method of the interface may be called. */
export interface Conversion {
  readonly type: Type;
  readonly symbol: InterfaceSymbol;
  readonly within: Generic;
  readonly span: Span;
}

/** A write, a `&`, or a method call, which changes its receiver only if the method turns out to. */
export interface Change {
  /** An `update` is `+=`, `++` or the like. */
  readonly kind: "assign" | "update" | "reference" | "call";
  readonly place: Expression;
  readonly method?: Routine;
  /** The whole statement or call. */
  readonly span: Span;
  /** Where the loops around it start, the outermost first. */
  readonly loops: readonly number[];
}

/** A match that names variants against a type parameter, and so is checked again for each instantiation. */
export interface GenericMatch {
  readonly type: Type;
  readonly arms: readonly Arm[];
  readonly within: Generic;
  readonly span: Span;
}

/** A `${name}` in a string, where a variable or a function has that name. */
export interface Placeholder {
  readonly span: Span;
  /** What stands between the braces. */
  readonly code: string;
  /** Of the value, if `code` is only a variable's name. */
  readonly type?: Type;
}

export interface ResolvedName {
  readonly span: Span;
  readonly symbol: NamedSymbol;
}

/** The typed tree of a function, a default, a constraint or a top level. Those of its lambdas are inside it. */
export interface CheckedBody {
  readonly routine: Routine;
  readonly statements: readonly Statement[];
}

/** A body may be checked more than once, so each attempt gathers its own, and only the last is kept. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  /** Declarations and uses alike, in the program's own files. */
  readonly names: ResolvedName[] = [];
  readonly instantiations: Instantiation[] = [];
  readonly requirements: Requirement[] = [];
  readonly conversions: Conversion[] = [];
  readonly changes: Change[] = [];
  /** Every mention of a variable that holds a copy. */
  readonly mentions: ExpressionOf<"variable">[] = [];
  /** Those of them that other code than their own mentions, which may run at any time. */
  readonly captured: Variable[] = [];
  readonly genericMatches: GenericMatch[] = [];
  readonly placeholders: Placeholder[] = [];
  /** Checks that need other bodies, or types that are not settled yet. */
  readonly deferred: (() => void)[] = [];

  get hasErrors(): boolean {
    return this.diagnostics.some(({ severity }) => severity === "error");
  }

  absorb(other: Findings): void {
    for (const key of Object.keys(other) as Exclude<keyof Findings, "absorb" | "hasErrors">[]) {
      const own: unknown[] = this[key];
      for (const item of other[key]) own.push(item);
    }
  }
}
