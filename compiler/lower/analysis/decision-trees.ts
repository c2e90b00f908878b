// The shape of a match's decision tree.
import type { Decision } from "../../check/tree.ts";

export type Leaf = Decision & { kind: "arm" };
export type Choice = Exclude<Decision, Leaf>;

/** One leaf for each arm that has several. */
export function sharedLeaves(root: Decision): Leaf[] {
  const seen = new Set<number>();
  const shared = new Map<number, Leaf>();
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.otherwise) pending.push(next.otherwise);
    if (next.kind !== "arm") for (const each of next.cases) pending.push(each.next);
    else if (seen.has(next.index)) shared.set(next.index, next);
    else seen.add(next.index);
  }
  return [...shared.values()];
}

/** How many tests lie inside one another from each node of a tree down. */
export function heightsOf(root: Decision): Map<Decision, number> {
  const heights = new Map<Decision, number>();
  for (const node of decisionsIn(root).reverse()) {
    const below = branchesOf(node).reduce((most, next) => Math.max(most, heights.get(next) ?? 0), 0);
    heights.set(node, node.kind === "arm" ? below : below + 1);
  }
  return heights;
}

export function branchesOf(node: Decision): Decision[] {
  const branches = node.kind === "arm" ? [] : node.cases.map(({ next }) => next);
  return node.otherwise ? [...branches, node.otherwise] : branches;
}

/** Each node comes before its branches. */
function decisionsIn(root: Decision): Decision[] {
  const nodes = [root];
  for (const node of nodes) for (const next of branchesOf(node)) nodes.push(next);
  return nodes;
}
