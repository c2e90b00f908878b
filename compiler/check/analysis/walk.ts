// Walks of the typed tree. None recurses, since a long sum is thousands of nodes deep.
import type { Variable } from "../symbols.ts";
import type { Block, Expression, ExpressionOf, Pattern, Statement, TreeNode } from "../tree.ts";

/** The expressions that are evaluated, in order, before this one. Branches and the bodies of lambdas are not among them. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "field":
      return [expression.object];
    case "index":
      return [expression.object, expression.index];
    case "slice":
      return [expression.object, expression.from, expression.to].filter((part) => part !== undefined);
    case "deref":
      return [expression.reference];
    case "reference":
      return [expression.target];
    case "unary":
    case "use":
      return [expression.operand];
    case "arithmetic":
    case "compare":
    case "logical":
    case "tuple":
      return [expression.left, expression.right];
    case "in":
      return [expression.item, expression.container];
    case "collection":
      return expression.items;
    case "map":
      return expression.entries.flatMap(({ key, value }) => [key, value]);
    case "variant":
      return expression.payload;
    case "call":
    case "dispatch":
      return expression.receiver ? [expression.receiver, ...expression.args] : expression.args;
    case "apply":
      return [expression.callee, ...expression.args];
    case "toDyn":
      return [expression.value];
    default:
      return [];
  }
}

function ofBody(body: Block | undefined): (TreeNode | undefined)[] {
  return body ? [...body.statements, body.value] : [];
}

function patternsIn({ arms }: ExpressionOf<"match">): Pattern[] {
  const patterns = arms.map(({ pattern }) => pattern);
  for (const pattern of patterns) for (const inner of subpatternsOf(pattern)) patterns.push(inner);
  return patterns;
}

/** The constants that a match compares its subject with. */
export function constantsIn(match: ExpressionOf<"match">): Expression[] {
  return patternsIn(match).flatMap((pattern) => (pattern.kind === "constant" ? [pattern.value] : []));
}

export function bindingsIn(match: ExpressionOf<"match">): Variable[] {
  return patternsIn(match).flatMap(
    (pattern) => (pattern.kind === "any" ? pattern.variable : pattern.kind === "list" && pattern.rest?.variable) || [],
  );
}

export function bindsRest(match: ExpressionOf<"match">): boolean {
  return patternsIn(match).some((pattern) => pattern.kind === "list" && pattern.rest?.variable !== undefined);
}

/** In the order that they run. A lambda's body is not among them, since making a lambda does not run it. */
export function childrenOf(node: TreeNode): readonly (TreeNode | undefined)[] {
  switch (node.kind) {
    case "step":
      return [node.target];
    case "declare":
    case "return":
      return [node.value];
    case "if":
      return [...node.branches.flatMap((each) => [each.condition, ...ofBody(each.body)]), ...ofBody(node.otherwise)];
    case "match": {
      const arms = node.arms.flatMap((arm) => [arm.guard, ...ofBody(arm.body)]);
      return [node.subject, ...constantsIn(node), ...arms];
    }
    case "assign":
      return [node.target, node.value];
    case "expression":
      return [node.expression];
    case "block":
      return ofBody(node.body);
    case "while":
      return [node.condition, ...ofBody(node.body)];
    case "for":
      return [node.source, ...ofBody(node.body)];
    case "forRange":
      return [node.from, node.to, ...ofBody(node.body)];
    case "require":
      return [node.condition];
    case "break":
    case "continue":
      return [];
    default:
      return operandsOf(node);
  }
}

/** Every node that runs, each after its children: the order of evaluation. */
export function nodesOf(roots: readonly TreeNode[]): TreeNode[] {
  const pending = [...roots];
  const reversed: TreeNode[] = [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    reversed.push(node);
    for (const child of childrenOf(node)) if (child) pending.push(child);
  }
  return reversed.reverse();
}

/** The blocks directly inside a node, the body of a lambda among them. */
export function blocksOf(node: TreeNode): readonly Block[] {
  if ("body" in node) return [node.body];
  if (node.kind === "lambda") return [{ statements: node.code.body() }];
  if (node.kind === "void") return node.salvage?.statement ? [{ statements: [node.salvage.statement] }] : [];
  if (node.kind === "match") return node.arms.map(({ body }) => body);
  if (node.kind !== "if") return [];
  return [...node.branches.map(({ body }) => body), ...(node.otherwise ? [node.otherwise] : [])];
}

/** Every node that is written, those of lambdas and of mistaken code too, each before those inside it. */
export function writtenNodesOf(statements: readonly Statement[]): TreeNode[] {
  const nodes: TreeNode[] = [...statements];
  for (const node of nodes) for (const child of writtenIn(node)) if (child) nodes.push(child);
  return nodes;
}

function writtenIn(node: TreeNode): readonly (TreeNode | undefined)[] {
  if (node.kind === "lambda") return node.code.body();
  if (node.kind === "void" && node.salvage) return [...node.salvage.operands, node.salvage.statement];
  return childrenOf(node);
}

export function subpatternsOf(pattern: Pattern): readonly Pattern[] {
  if (pattern.kind === "tuple") return [pattern.left, pattern.right];
  if (pattern.kind === "variant") return pattern.payload;
  return pattern.kind === "list" ? pattern.items : [];
}
