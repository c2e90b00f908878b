// A function's control-flow graph, with what happens to places at each of its points.
import { bindingsIn, nodesOf, operandsOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Variable } from "../../check/symbols.ts";
import type { Expression, StatementOf, TreeNode } from "../../check/tree.ts";
import { controlFlowOf, flood, type Point as Vertex } from "../../lower/analysis/control-flow.ts";
import { pathOf } from "./paths.ts";

export interface Point {
  readonly owner: FunctionSymbol;
  /** What has just had its effect. A place is one node: `a.b` is no use of the rest of `a`. */
  node?: TreeNode;
  /** The loop that has just got its source. */
  loop?: StatementOf<"for">;
  /** The variables that get parts of a loop's source or of a match's subject here. */
  binding?: { readonly variables: readonly Variable[]; readonly from: Expression; readonly isLoop: boolean };
  readonly next: Point[];
  readonly previous: Point[];
}

export interface FlowGraph {
  readonly entry: Point;
  readonly exit: Point;
  readonly points: readonly Point[];
}

export function flowGraphOf(owner: FunctionSymbol): FlowGraph {
  const flow = controlFlowOf(owner);
  const points = new Map<Vertex | undefined, Point>();
  const at = (vertex: Vertex | undefined): Point => {
    const point = points.get(vertex) ?? { owner, next: [], previous: [] };
    points.set(vertex, point);
    return point;
  };
  for (const vertex of flood([flow.entry], "successors", () => false)) {
    for (const successor of vertex.successors) {
      at(vertex).next.push(at(successor));
      at(successor).previous.push(at(vertex));
    }
  }
  const nodes = nodesOf(owner.body());
  const partial = new Set<TreeNode>(nodes.flatMap(placeWithin));
  for (const node of nodes) {
    if (node.kind === "for") {
      at(flow.after(node.source)).loop = node;
      at(flow.bindings.get(node.variable)).binding = { variables: [node.variable], from: node.source, isLoop: true };
    } else if (node.kind === "match") {
      at(flow.decisions.get(node)).binding = { variables: bindingsIn(node), from: node.subject, isLoop: false };
    } else if (node.kind !== "expression" && !partial.has(node)) at(flow.after(node)).node = node;
  }
  return { entry: at(flow.entry), exit: at(flow.exit), points: [...points.values()] };
}

/** The operand that a node does not read, but only goes through or writes. */
function placeWithin(node: TreeNode): readonly Expression[] {
  if (node.kind === "assign" || node.kind === "step") return [node.target];
  return "type" in node && pathOf(node) ? operandsOf(node).slice(0, 1) : [];
}
