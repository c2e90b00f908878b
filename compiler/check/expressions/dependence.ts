// Siblings settle each other, so those that can stand alone are checked first. That does not change the order in which
// they are evaluated.
import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";

export const Dependence = {
  none: 0,
  /** It has a type of its own, but would take another, as `none` would. */
  partial: 1,
  /** It has no type without an expected one, as `[]` has none. */
  total: 2,
} as const;

export function dependenceOf(body: BodyChecker, node: ast.Expression): number {
  switch (node.kind) {
    case "name": {
      if (body.scope.lookup(node.name, node.span.start, ({ kind }) => kind === "variable" || kind === "function"))
        return Dependence.none;
      const isBuiltin = ["none", "some", "ok", "err"].includes(node.name);
      const { length } = body.scope.variantsNamed(node.name);
      if (length === 1 || (length === 0 && isBuiltin)) return Dependence.partial;
      const isOther = length === 0 && body.scope.lookup(node.name, node.span.start, () => true);
      return isOther ? Dependence.none : Dependence.total;
    }
    case "call": {
      const { callee } = node;
      const named = callee.kind === "member" && callee.name.text === "new" ? callee.object : callee;
      return named.kind === "name" ? dependenceOf(body, named) : Dependence.none;
    }
    case "list":
    case "set":
      return leastDependence(body, node.items);
    case "map":
      return leastDependence(
        body,
        node.entries.map(({ value }) => value),
      );
    case "tuple":
      return Math.max(dependenceOf(body, node.left), dependenceOf(body, node.right));
    default:
      return Dependence.none;
  }
}

function leastDependence(body: BodyChecker, nodes: readonly ast.Expression[]): number {
  return leaderOf(body, nodes).dependence;
}

/** The first of the nodes that depend least on their context. */
export function leaderOf(body: BodyChecker, nodes: readonly ast.Expression[]): { index: number; dependence: number } {
  let leader: { index: number; dependence: number } = { index: 0, dependence: Dependence.total };
  for (let index = 0; index < nodes.length && leader.dependence > Dependence.none; index++) {
    const dependence = dependenceOf(body, nodes[index]);
    if (dependence < leader.dependence) leader = { index, dependence };
  }
  return leader;
}

/** Gives the results in the order of the nodes. */
export function* inOrderOfIndependence<T>(
  body: BodyChecker,
  nodes: readonly ast.Expression[],
  checkAt: (index: number) => Steps<T>,
): Steps<T[]> {
  const dependence = nodes.map((node) => dependenceOf(body, node));
  const results = new Array<T>(nodes.length);
  for (const index of [...nodes.keys()].sort((a, b) => dependence[a] - dependence[b]))
    results[index] = yield* checkAt(index);
  return results;
}
