// Counts the statements and branches that a test runs, by a call of the host at each. They are listed from the typed
// tree, so that code which nothing reaches, and which is therefore never lowered, is counted too.
import { blocksOf, writtenNodesOf } from "../check/analysis/walk.ts";
import type { Program } from "../check/symbols.ts";
import type { Block, Expression, Statement } from "../check/tree.ts";
import { locationOf, type SourceLocation, type Span } from "../diagnostics/source.ts";
import { i32 } from "../ir/values.ts";
import type { Frame } from "./frame.ts";

/** A branch has the place of its `if` or `match`. */
export interface Probe extends SourceLocation {
  readonly branch?: number;
}

/** An `if` stands for the `else` that it lacks. */
type Counted = Statement | Expression | Block;

export class Coverage {
  /** The module knows each by its index here. */
  readonly probes: Probe[] = [];
  private readonly statements = new Map<Counted, number>();
  private readonly branches = new Map<Counted, number>();

  constructor({ modules, bodies }: Program) {
    const tests = new Set(modules.flatMap((module) => module.tests));
    for (const { routine, statements } of bodies) {
      if (tests.has(routine)) continue;
      this.addStatements({ statements });
      for (const node of writtenNodesOf(statements)) {
        const blocks: readonly Counted[] = blocksOf(node);
        for (const block of blocksOf(node)) this.addStatements(block);
        if (node.kind !== "if" && node.kind !== "match") continue;
        const ways = node.kind === "if" && !node.otherwise ? [...blocks, node] : blocks;
        for (const [branch, way] of ways.entries()) this.add(this.branches, way, node.span, branch);
      }
    }
  }

  countStatement(frame: Frame, node: Statement | Expression): void {
    count(frame, this.statements.get(node));
  }

  countBranch(frame: Frame, way: Block | Expression): void {
    count(frame, this.branches.get(way));
  }

  private addStatements({ statements, value }: Block): void {
    for (const node of value ? [...statements, value] : statements) this.add(this.statements, node, node.span);
  }

  private add(numbers: Map<Counted, number>, node: Counted, span: Span, branch?: number): void {
    if (span.file.isStdlib || numbers.has(node)) return;
    numbers.set(node, this.probes.push({ ...locationOf(span), branch }) - 1);
  }
}

function count({ code, unit }: Frame, probe: number | undefined): void {
  if (probe !== undefined) code.call(unit.hostImport("mux_blocks", "reached", ["i32"], []), [i32(probe)]);
}
