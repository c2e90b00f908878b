import { type Code, type Diagnostics, type Label, toJson } from "../diagnostics/diagnostic.ts";
import { type Advice, adviceOf } from "../diagnostics/fix.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Declaration, Name } from "../syntax/ast.ts";
import { CURSOR, type Expectation } from "./cursor.ts";
import type { ClassInfo } from "./declarations/class.ts";
import type { Routine } from "./declarations/routine.ts";
import type { BuiltinBound, CheckedBody, Findings, Generic } from "./findings.ts";
import type { Focused } from "./focus.ts";
import { type Entity, symbolBehind } from "./names/entities.ts";
import type { ProgramModules } from "./names/imports.ts";
import type { Scope } from "./names/scope.ts";
import type { Stdlib } from "./names/stdlib.ts";
import type { NamedSymbol } from "./symbols.ts";
import { bind, type Type } from "./types.ts";

/** The state of one run. */
export interface Checker {
  readonly diagnostics: Diagnostics;
  readonly findings: Findings;
  readonly stdlib: Stdlib;
  readonly modules: ProgramModules;
  /** Whether the stdlib is under test. Otherwise it is trusted, and read only as far as the program needs. */
  readonly auditsStdlib: boolean;
  /** Present if an editor asks about one file. */
  readonly focused?: Focused;
  /** Whether the program has been handed to the back end, after which only stdlib code is checked. */
  isFinished: boolean;
  suggestionsLeft: number;
  /** What each declaration became, so that a second look at a body meets the same symbols. */
  readonly declared: Map<Declaration, Entity>;
  /** Work that waits until a module's top level has given its globals their types. */
  readonly pending: (() => void)[];
  readonly classes: ClassInfo[];
  /** The names of the variants of the program's enums. */
  readonly variantNames: Set<string>;
  /** Every body that is not taken on trust. */
  readonly bodies: CheckedBody[];
  /** Pairs of an interface's method and a method that implements it. */
  readonly implementations: { readonly required: Routine; readonly provided: Routine }[];
}

/** A point in the source: which names it sees, whose type parameters it may use, and where its findings go. */
export class Site {
  constructor(
    readonly checker: Checker,
    public scope: Scope,
    readonly owner: Generic,
    readonly findings: Findings = checker.findings,
  ) {}

  get stdlib(): Stdlib {
    return this.checker.stdlib;
  }

  get isStdlib(): boolean {
    return this.scope.file.isStdlib;
  }

  get isTrusted(): boolean {
    return this.isStdlib && !this.checker.auditsStdlib;
  }

  get isOutOfFocus(): boolean {
    return this.checker.focused?.isBeside(this.scope.file, this.owner) === true;
  }

  /** A site for a declaration, whose findings last whatever becomes of the body around it. */
  nested(scope: Scope, owner: Generic = this.owner): Site {
    return new Site(this.checker, scope, owner);
  }

  error(code: Code, span: Span, message: string, help?: string | Advice, labels?: readonly Label[]): void {
    this.findings.diagnostics.push({ severity: "error", code, span, message, ...adviceOf(help), labels });
    if (this.findings === this.checker.findings) assertStdlibIsSound(this.checker);
  }

  warning(code: Code, span: Span, message: string, help?: string | Advice): void {
    this.findings.diagnostics.push({ severity: "warning", code, span, message, ...adviceOf(help) });
  }

  /** A search for what was meant reads every name in scope, so a run makes only so many. */
  suggest<Help>(search: () => Help | undefined): Help | undefined {
    return this.checker.suggestionsLeft-- > 0 ? search() : undefined;
  }

  instantiate(generic: Generic, args: readonly Type[], span: Span): void {
    if (args.length === 0 || this.isTrusted) return;
    this.findings.instantiations.push({
      generic,
      substitution: bind(generic.typeParameters, args),
      within: this.owner,
      span,
    });
  }

  require(type: Type, bound: BuiltinBound, asker: string, span: Span): void {
    if (!this.isTrusted) this.findings.requirements.push({ type, bound, asker, within: this.owner, span });
  }

  /** Records what a name stands for, where it is declared or used. */
  record({ text, span }: Name, symbol: NamedSymbol | undefined): void {
    if (symbol && text !== "_" && text !== "" && !this.isStdlib) this.findings.names.push({ span, symbol });
  }

  /** The same for a name that was looked up in the scope, and so may be an import's alias. */
  recordEntity(name: Name, entity: Entity | undefined): void {
    if (!entity || this.isStdlib) return;
    const symbol = symbolBehind(entity);
    this.record(name, symbol?.name === name.text ? symbol : (this.scope.aliasNamed(name.text) ?? symbol));
  }

  /** Tells an editor what may be written in place of a name, if that is its cursor. */
  expect({ text }: Name, expectation: Expectation): void {
    if (text === CURSOR) this.checker.focused?.note(this, expectation);
  }

  /** Runs a check once every body has been read. */
  defer(check: (site: Site) => void): void {
    if (this.isTrusted) return;
    const site = this.nested(this.scope);
    this.findings.deferred.push(() => check(site));
  }

  /** A program cannot see the stdlib's names that start with an underscore. */
  sees(member: { readonly name: string; readonly span: Span }): boolean {
    return this.isStdlib || !member.span.file.isStdlib || !member.name.startsWith("_");
  }
}

/** Once a program has passed, an error can only be the stdlib's, and no user could act on it. */
export function assertStdlibIsSound({ isFinished, findings, diagnostics }: Checker): void {
  if (!isFinished || !(findings.hasErrors || diagnostics.hasErrors)) return;
  const errors = [...findings.diagnostics, ...diagnostics.sorted()].filter(({ severity }) => severity === "error");
  const lines = errors.map(toJson).map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`);
  throw new Error(`the stdlib does not check:\n${lines.join("\n")}`);
}
