import type { FunctionSymbol, Variable } from "../check/symbols.ts";
import type { Expression } from "../check/tree.ts";
import { type Substitution, substitute, type Type, VOID } from "../check/types.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Builder } from "../ir/builder.ts";
import type { IrFunction, Label, Value } from "../ir/ir.ts";
import { type Access, isCounted } from "../ir/memory.ts";
import { i64 } from "../ir/values.ts";
import { AliasAnalysis } from "./analysis/aliases.ts";
import { isInCore } from "./analysis/own-code.ts";
import type { Vacancies } from "./analysis/put-back.ts";
import type { Layout, Operand } from "./data/layout.ts";
import type { Place, Root } from "./places/places.ts";
import type { Unit } from "./unit.ts";

/** Something that must outlive its last use, until its scope ends. */
export type Kept = { readonly forHandle: boolean } & ({ readonly value: Value } | { readonly access: Access });

export interface LoopTargets {
  readonly exit: Label;
  readonly next: Label;
  /** How many scopes were open outside the loop. */
  readonly depth: number;
}

/** What differs between the rows of a literal that share one piece of code. */
export interface Varying {
  readonly constants: ReadonlyMap<Expression, Operand>;
  site(span: Span): Value | undefined;
}

/** The text that a function's result is appended to, and the expressions that it goes in front of. */
export interface Destination {
  readonly text: Operand;
  readonly starts: ReadonlySet<Expression>;
}

/** The state of lowering one function. */
export class Frame {
  substitution: Substitution = new Map();
  symbol: FunctionSymbol | undefined;
  /** In the stdlib and in generated code: the place that panics report. */
  callSite: Value = i64(0);
  readonly roots = new Map<Variable, Root>();
  /** Variables of reference type that only name a place. */
  readonly aliases = new Map<Variable, Place>();
  /** What was moved in, and is moved out again after the results. */
  readonly movedIn: Access[] = [];
  readonly loops: LoopTargets[] = [];
  vacancies: Vacancies | undefined;
  destination: Destination | undefined;
  /** The expressions that give a lazy list in place of the list that their type says. */
  lazyLists: ReadonlySet<Expression> = new Set();
  /** Set while a place's indexes are evaluated ahead of their turn. */
  isEarly = false;
  /** Set while the items of a static list are lowered. */
  buildsStatics = false;
  /** Shared with the frames that are forked from this one. */
  size = { expressions: 0 };
  /** How many scopes and expressions are being lowered on the compiler's own stack. */
  recursion = 0;
  varying: Varying | undefined;
  private knownAliases: AliasAnalysis | undefined;
  private readonly scopes: Kept[][] = [[]];
  private readonly layouts = new Map<Type, Layout>();

  constructor(
    readonly unit: Unit,
    readonly fn: IrFunction,
    readonly code: Builder,
  ) {}

  /** Whether indexes and divisors are checked. */
  get isChecked(): boolean {
    if (!this.symbol) return true;
    const { attributes, span } = this.symbol;
    return attributes.has("checked") || !(isInCore(span) || attributes.has("unchecked"));
  }

  get checksOverflow(): boolean {
    return this.isChecked && !this.isEarly && this.unit.options.overflow === "panic";
  }

  get aliasAnalysis(): AliasAnalysis {
    this.knownAliases ??= new AliasAnalysis(this);
    return this.knownAliases;
  }

  get depth(): number {
    return this.scopes.length;
  }

  layoutOf(type: Type): Layout {
    const layout = this.layouts.get(type) ?? this.unit.layouts.of(substitute(type, this.substitution));
    this.layouts.set(type, layout);
    return layout;
  }

  concrete(type: Type): Type {
    return this.unit.layouts.types.intern(substitute(type, this.substitution));
  }

  operand(type: Type, ...values: Value[]): Operand {
    return { layout: this.layoutOf(type), values };
  }

  nothing(): Operand {
    return this.operand(VOID);
  }

  site(span: Span): Value {
    return span.file.isStdlib ? this.callSite : (this.varying?.site(span) ?? this.unit.site(span));
  }

  scoped<Result>(build: () => Result): Result {
    this.scopes.push([]);
    this.recursion++;
    try {
      const result = build();
      this.closeScopes(this.depth - 1);
      return result;
    } finally {
      this.scopes.pop();
      this.recursion--;
    }
  }

  /** A frame in which to go on from here at some later time, whatever has become of this one. */
  fork(code: Builder): Frame {
    const fork = new Frame(this.unit, this.fn, code);
    const { substitution, symbol, callSite, movedIn, vacancies, destination, lazyLists, isEarly, size } = this;
    return Object.assign(
      fork,
      { substitution, symbol, callSite, movedIn, vacancies, destination, lazyLists, isEarly, size },
      {
        roots: new Map(this.roots),
        aliases: new Map(this.aliases),
        loops: [...this.loops],
        scopes: this.scopes.map((kept) => [...kept]),
      },
    );
  }

  keep(kept: Kept): void {
    if (isCounted("value" in kept ? kept.value.type : kept.access.type)) this.scopes[this.depth - 1].push(kept);
  }

  /** Ends the lives that the scopes from `depth` inward prolong, latest first. */
  closeScopes(depth: number): void {
    for (const kept of this.scopes.slice(depth).flat().reverse()) {
      const value = "value" in kept ? kept.value : this.code.load(kept.access, []);
      this.code.emit({ op: "keep", forHandle: kept.forHandle }, [value]);
    }
  }

  leave(results: readonly Value[]): never {
    this.closeScopes(0);
    return this.code.jump(this.fn.exit, [...results, ...this.movedIn.map((access) => this.code.load(access, []))]);
  }
}
