// Which globals may be read before their declaration has run, by a function that is called above it.
//
// A variable holds its zero value until then. A constant has its own value, if that needs no variable: its initialiser
// gives the same result whenever it runs, so it runs when it is first needed.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { Program, Variable } from "../../check/symbols.ts";
import type { Expression, StatementOf } from "../../check/tree.ts";
import { TransitiveClosure } from "../../ir/transitive.ts";
import type { EscapeAnalysis } from "./escapes.ts";
import type { ModRef } from "./mod-ref.ts";

export class EarlyReads {
  private readonly values = new Map<Variable, Expression>();
  private readonly early = new Set<Variable>();
  private readonly onDemand: ReadonlySet<Variable>;
  private readonly needs = new Map<Variable, Variable[] | undefined>();
  private readonly dependencies = new TransitiveClosure<Variable>((variable) => {
    const edges = this.needsOf(variable);
    return { bits: edges ? 0n : 1n, edges: edges ?? [] };
  });
  /** A value that needs itself, or one that does, has no meaning before its turn. */
  private readonly cycles = new TransitiveClosure<Variable>((variable) => ({
    bits: this.dependencies.reachesItself(variable) ? 1n : 0n,
    edges: this.needsOf(variable) ?? [],
  }));

  constructor(
    program: Program,
    escapes: EscapeAnalysis,
    private readonly modRef: ModRef,
  ) {
    for (const { topLevel } of program.modules) {
      escapes.scan(topLevel);
      const statements = topLevel.body();
      const last = statements.findLastIndex((statement) => statement.kind === "declare");
      let touched = 0n;
      for (const statement of statements.slice(0, last + 1)) {
        for (const node of nodesOf([statement])) touched |= modRef.of(modRef.calleesOf(node), "touch");
        if (statement.kind === "declare" && statement.variable.storage === "global") this.declare(statement, touched);
      }
    }
    const needed = new Set([...this.early].filter((variable) => this.isSelfContained(variable)));
    for (const variable of needed) for (const next of this.needsOf(variable) ?? []) needed.add(next);
    this.onDemand = needed;
  }

  isReadEarly(variable: Variable): boolean {
    return this.early.has(variable);
  }

  /** The initialiser of a global constant of the program's. */
  constantValueOf(variable: Variable): Expression | undefined {
    return this.values.get(variable);
  }

  /** The initialiser of a constant that may be needed before its declaration, and can be run then. */
  onDemandValueOf(variable: Variable): Expression | undefined {
    return this.onDemand.has(variable) ? this.values.get(variable) : undefined;
  }

  private declare({ variable, value }: StatementOf<"declare">, touched: bigint): void {
    if (variable.isConst && value) this.values.set(variable, value);
    if ((touched & this.modRef.bitOf(variable)) !== 0n) this.early.add(variable);
  }

  private isSelfContained(variable: Variable): boolean {
    return this.dependencies.bitsOf(variable) === 0n && this.cycles.bitsOf(variable) === 0n;
  }

  /** The globals that a constant's initialiser reads. Nothing for a variable, or if they are not known. */
  private needsOf(variable: Variable): Variable[] | undefined {
    const value = this.values.get(variable);
    if (value && !this.needs.has(variable)) this.needs.set(variable, this.modRef.globalsNeededBy(value));
    return this.needs.get(variable);
  }
}
