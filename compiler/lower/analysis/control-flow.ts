// The control-flow graph of one function's typed tree, with a point before and a point after each node.
import { bindingsIn, childrenOf, constantsIn } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Variable } from "../../check/symbols.ts";
import type { Block, ExpressionOf, Statement, TreeNode } from "../../check/tree.ts";
import { isPrimitive } from "../../check/types.ts";
import { cached } from "../../support/memo.ts";

export interface Point {
  readonly predecessors: Point[];
  readonly successors: Point[];
}

interface LoopTargets {
  readonly exit: Point;
  readonly next: Point;
}

export class ControlFlow {
  readonly entry = newPoint();
  readonly exit = newPoint();
  /** The point at which each variable comes into being. */
  readonly bindings = new Map<Variable, Point>();
  /** The point at which each match tries its patterns. */
  readonly decisions = new Map<ExpressionOf<"match">, Point>();
  private readonly points = new Map<TreeNode, { readonly before: Point; readonly after: Point }>();
  private readonly pending: { node: TreeNode; loop?: LoopTargets }[] = [];

  constructor(statements: readonly Statement[]) {
    link(this.sequence(this.entry, statements, undefined), this.exit);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.connect(next.node, next.loop);
  }

  /** Before any of its operands. */
  before(node: TreeNode): Point {
    return this.pointsOf(node).before;
  }

  /** Once it has had its own effect. */
  after(node: TreeNode): Point {
    return this.pointsOf(node).after;
  }

  private pointsOf(node: TreeNode): { before: Point; after: Point } {
    return cached(this.points, node, () => ({ before: newPoint(), after: newPoint() }));
  }

  /** Runs the nodes in turn, and gives the point after the last, unless control never gets there. */
  private sequence(
    start: Point | undefined,
    nodes: readonly (TreeNode | undefined)[],
    loop: LoopTargets | undefined,
  ): Point | undefined {
    let current = start;
    for (const node of nodes) {
      if (!node) continue;
      this.pending.push({ node, loop });
      link(current, this.before(node));
      current = neverEnds(node) ? undefined : this.after(node);
    }
    return current;
  }

  private connect(node: TreeNode, loop: LoopTargets | undefined): void {
    const { before, after } = this.pointsOf(node);
    const run = (start: Point | undefined, ...nodes: (TreeNode | undefined)[]): Point | undefined =>
      this.sequence(start, nodes, loop);
    const runBody = (start: Point | undefined, body: Block | undefined, targets = loop): Point | undefined =>
      this.sequence(start, body ? [...body.statements, body.value] : [], targets);
    switch (node.kind) {
      case "if": {
        let tested: Point | undefined = before;
        for (const { condition, body } of node.branches) {
          tested = run(tested, condition);
          link(runBody(tested, body), after);
        }
        link(runBody(tested, node.otherwise), after);
        break;
      }
      case "match": {
        // Any constant or guard may be tried, any number of times, before any arm is taken.
        const decision = newPoint();
        this.decisions.set(node, decision);
        link(run(before, node.subject), decision);
        for (const variable of bindingsIn(node)) this.bindings.set(variable, decision);
        for (const constant of constantsIn(node)) link(run(decision, constant), decision);
        for (const { guard, body } of node.arms) {
          if (guard) link(run(decision, guard), decision);
          link(runBody(decision, body), after);
        }
        break;
      }
      case "logical": {
        const tested = run(before, node.left);
        link(tested, after);
        link(run(tested, node.right), after);
        break;
      }
      case "use": {
        const tested = run(before, node.operand);
        link(tested, this.exit);
        link(tested, after);
        break;
      }
      case "while": {
        const next = newPoint();
        link(before, next);
        const tested = run(next, node.condition);
        link(tested, after);
        link(runBody(tested, node.body, { exit: after, next }), next);
        break;
      }
      case "for":
      case "forRange": {
        const next = newPoint();
        this.bindings.set(node.variable, next);
        link(node.kind === "for" ? run(before, node.source) : run(before, node.from, node.to), next);
        link(next, after);
        link(runBody(next, node.body, { exit: after, next }), next);
        break;
      }
      case "break":
      case "continue":
        link(before, node.kind === "break" ? loop?.exit : loop?.next);
        break;
      default:
        link(this.sequence(before, childrenOf(node), loop), after);
        if (node.kind === "declare") this.bindings.set(node.variable, after);
        else if (node.kind === "return") link(after, this.exit);
    }
  }
}

const graphs = new WeakMap<FunctionSymbol, ControlFlow>();

export function controlFlowOf(symbol: FunctionSymbol): ControlFlow {
  return cached(graphs, symbol, () => new ControlFlow(symbol.body()));
}

/** All that can be reached from the starts, which are among it, without entering a point that `stops`. */
export function flood(starts: Iterable<Point>, along: keyof Point, stops: (point: Point) => boolean): Set<Point> {
  const reached = new Set(starts);
  for (const point of reached) for (const next of point[along]) if (!stops(next)) reached.add(next);
  return reached;
}

function neverEnds(node: TreeNode): boolean {
  if ("type" in node) return isPrimitive(node.type, "never");
  return node.kind === "return" || node.kind === "break" || node.kind === "continue";
}

function newPoint(): Point {
  return { predecessors: [], successors: [] };
}

function link(from: Point | undefined, to: Point | undefined): void {
  if (!from || !to) return;
  from.successors.push(to);
  to.predecessors.push(from);
}
