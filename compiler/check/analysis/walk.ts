// Visits all of a typed tree, by a loop, since a long sum is thousands of nodes deep.
import type { Block, Expression, Statement } from "../tree.ts";
import { operandsOf } from "./operands.ts";

export type TreeNode = Expression | Statement;

/** The blocks directly inside a node, the body of a lambda among them. */
export function blocksOf(node: TreeNode): readonly Block[] {
  if ("body" in node) return [node.body];
  if (node.kind === "lambda") return [{ statements: node.code.body() }];
  if (node.kind === "void") return node.salvage?.statement ? [{ statements: [node.salvage.statement] }] : [];
  if (node.kind === "match") return node.arms.map(({ body }) => body);
  if (node.kind !== "if") return [];
  return [...node.branches.map(({ body }) => body), ...(node.otherwise ? [node.otherwise] : [])];
}

/** The expressions directly inside a node, and not in one of its blocks. */
function expressionsOf(node: TreeNode): readonly (Expression | undefined)[] {
  if (node.kind === "if") return node.branches.map(({ condition }) => condition);
  if (node.kind === "match") return [node.subject, ...node.arms.map(({ guard }) => guard)];
  if (node.kind === "void") return node.salvage?.operands ?? [];
  if ("type" in node) return operandsOf(node);
  if (node.kind === "forRange") return [node.from, node.to];
  if ("source" in node) return [node.source];
  if ("condition" in node) return [node.condition];
  if ("expression" in node) return [node.expression];
  return ["target" in node ? node.target : undefined, "value" in node ? node.value : undefined];
}

/** Every node, each before those inside it. */
export function nodesIn(statements: readonly Statement[]): TreeNode[] {
  const nodes: TreeNode[] = [...statements];
  for (const node of nodes) {
    for (const expression of expressionsOf(node)) if (expression) nodes.push(expression);
    for (const { statements: inner, value } of blocksOf(node)) {
      for (const statement of inner) nodes.push(statement);
      if (value) nodes.push(value);
    }
  }
  return nodes;
}
