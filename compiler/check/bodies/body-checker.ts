import { limitCodes } from "../../diagnostics/codes.ts";
import { type Code, Diagnostics, type Label } from "../../diagnostics/diagnostic.ts";
import type { Advice } from "../../diagnostics/fix.ts";
import type { Span } from "../../diagnostics/source.ts";
import { apart, type Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { codes } from "../codes.ts";
import type { Binding } from "../declarations/binding.ts";
import { declareName } from "../declarations/common.ts";
import type { Routine } from "../declarations/routine.ts";
import { failed } from "../expressions/nodes.ts";
import { type Change, Findings } from "../findings.ts";
import { checkLimits } from "../limits.ts";
import { assertStdlibIsSound, Site } from "../site.ts";
import type { Expression } from "../tree.ts";
import type { Type } from "../types.ts";
import { Inference } from "./inference.ts";

/** A function or a lambda whose statements are being checked. */
export interface Enclosure {
  readonly routine: Routine;
  /** A file's top level, a default value and a predicate have no caller to return to. */
  readonly mayReturn: boolean;
  /** For a lambda, the enclosure that it is written in. */
  readonly parent?: Enclosure;
  readonly captures: Set<Binding>;
  /** How many of the body's loops are outside it. */
  readonly outerLoops: number;
}

const LEVELS_PER_STACK = 8;

/** One attempt at checking a body. */
export class BodyChecker extends Site {
  /** Where each of the loops around the current point starts, the outermost first. */
  loops: readonly number[] = [];
  private depth = 0;
  private variables = 0;

  constructor(
    site: Site,
    public enclosure: Enclosure,
    readonly inference: Inference,
    readonly isMuted: boolean = false,
  ) {
    super(site.checker, site.scope, site.owner, new Findings());
  }

  /** Whether nobody reads its errors, so that a likely meaning is better than none. */
  get isOnlyForTools(): boolean {
    return this.isMuted || this.checker.focused?.focus.hasCursor === true;
  }

  known(type: Type): Type {
    return this.inference.known(type);
  }

  override error(code: Code, span: Span, message: string, help?: string | Advice, labels?: readonly Label[]): void {
    this.inference.faults++;
    super.error(code, span, message, help, labels);
  }

  /** Reports an error, and gives the expression that stands in. */
  fail(code: Code, span: Span, message: string, help?: string, operands?: readonly Expression[]): Expression {
    this.error(code, span, message, help);
    return failed(span, operands);
  }

  override suggest<Help>(search: () => Help | undefined): Help | undefined {
    return this.isMuted ? undefined : super.suggest(search);
  }

  /**
   * Checks code whose mistake has been reported, only for its types and names. It may be another language's, misread,
   * so nothing is said of it, and it declares and settles nothing for the code around it.
   */
  *muted<T>(check: (body: BodyChecker) => Steps<T>): Steps<T> {
    const inner = new BodyChecker(this, this.enclosure, new Inference(new Diagnostics()), true);
    inner.scope = this.scope.child();
    const reopen = this.inference.checkpoint();
    const result = yield* apart(check(inner));
    inner.inference.finish();
    reopen();
    for (const name of inner.findings.names) this.findings.names.push(name);
    return result;
  }

  /** Enters an expression, unless it is nested past the limit. */
  descend(span: Span): boolean {
    if (this.depth < checkLimits.expressionDepth) {
      this.depth++;
      return true;
    }
    const message = `expressions are nested more than ${checkLimits.expressionDepth} deep here`;
    this.error(codes.expressionTooDeep, span, message, "keep a part of this in a variable");
    return false;
  }

  ascend(): void {
    this.depth--;
  }

  /** Passes on the steps of what `descend` has entered. Only every few levels need a fresh stack. */
  deeper<T>(steps: Steps<T>): Steps<T> {
    return this.depth % LEVELS_PER_STACK === 0 ? apart(steps) : steps;
  }

  *scoped<T>(check: Steps<T>, isDamaged = false, statements?: readonly ast.Statement[]): Steps<T> {
    const outer = this.scope;
    const { variables } = this;
    this.scope = outer.child(statements);
    this.scope.damaged = isDamaged;
    const result = yield* check;
    this.variables = variables;
    this.scope = outer;
    return result;
  }

  declare(variable: Binding): void {
    declareName(this, this.scope, { text: variable.name, span: variable.span }, variable);
    if (variable.storage === "global" || ++this.variables !== checkLimits.variables + 1) return;
    const message = `more than ${checkLimits.variables} variables are in scope here`;
    this.error(limitCodes.functionTooLarge, variable.span, message, "split the function, or keep its data in lists");
  }

  change(kind: Change["kind"], place: Expression, span: Span, method?: Routine): void {
    if (!this.isTrusted) this.findings.changes.push({ kind, place, span, method, loops: this.loops });
  }
}

/** Each attempt settles at least one type, and real programs need two at most. */
const MAX_ATTEMPTS = 16;

/** Checks a body until it no longer meets a type that only later code settles, and keeps the last findings. */
export function* attempt<T>(
  site: Site,
  routine: Routine,
  mayReturn: boolean,
  check: (body: BodyChecker) => Steps<T>,
): Steps<T> {
  const { diagnostics, findings } = site.checker;
  const inference = new Inference(diagnostics);
  for (let count = 1; ; count++) {
    const body = new BodyChecker(site, { routine, mayReturn, captures: new Set(), outerLoops: 0 }, inference);
    const result = yield* check(body);

    if (!inference.isStuck || count >= MAX_ATTEMPTS) inference.finish();
    if (!inference.isStuck) {
      findings.absorb(body.findings);
      assertStdlibIsSound(site.checker);
      return result;
    }
    if (count > 2 * MAX_ATTEMPTS) throw new Error(`the types of '${routine.name}' do not settle`);
    inference.retry();
  }
}
