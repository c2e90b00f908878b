// Whether two pieces of code are written alike.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { Expression, StatementOf, TreeNode } from "../../check/tree.ts";
import { unifyAll } from "../../check/typing/unify.ts";
import { chainOf } from "./nodes.ts";

/** Whether two expressions are written alike. Whether they have the same value is for the caller to know. */
export function isSame(a: Expression, b: Expression): boolean {
  if (!isSameStep(a, b)) return false;
  if (a.kind === "variable") return true;
  const these = nodesOf([a]);
  const those = nodesOf([b]);
  return these.length === those.length && these.every((node, index) => isSameStep(node, those[index]));
}

/** Alike nodes have as many operands as each other, so equal sequences of nodes are equal trees. */
function isSameStep(a: TreeNode, b: TreeNode): boolean {
  switch (a.kind) {
    case "literal":
      return b.kind === a.kind && Object.is(a.value, b.value);
    case "variable":
      return b.kind === a.kind && a.variable === b.variable;
    case "deref":
    case "index":
    case "tuple":
      return b.kind === a.kind;
    case "field":
      return b.kind === a.kind && a.name === b.name;
    case "unary":
    case "arithmetic":
    case "compare":
      return b.kind === a.kind && a.operator === b.operator;
    case "slice":
      return b.kind === a.kind && !a.from === !b.from && !a.to === !b.to;
    case "variant":
      return b.kind === a.kind && a.variant === b.variant;
    case "call":
      return b.kind === a.kind && a.callee === b.callee && unifyAll(a.typeArgs, b.typeArgs);
    case "dispatch":
      return b.kind === a.kind && a.method === b.method && a.typeArgs.length === 0;
    case "apply":
      return b.kind === a.kind && a.args.length === b.args.length;
    default:
      return false;
  }
}

/** `x += y`, or `x = x + y` where evaluating the target once instead of twice makes no difference. */
export function isUpdate({ target, operator, value }: StatementOf<"assign">): boolean {
  const { first } = chainOf(value);
  if (operator || first === value) return operator !== undefined;
  return isSame(first, target) && nodesOf([target]).every(({ kind }) => PLAIN_KINDS.has(kind));
}

/** Of the expressions that neither call nor change anything. */
export const PLAIN_KINDS: ReadonlySet<TreeNode["kind"]> = new Set([
  "literal",
  "variable",
  "deref",
  "field",
  "index",
  "arithmetic",
  "unary",
  "tuple",
]);
