// Small questions about a node of the typed tree, and about the place that it names.
import type { Variable } from "../../check/symbols.ts";
import type { Expression, ExpressionOf, TreeNode } from "../../check/tree.ts";
import { isPrimitive, resolve, type Type } from "../../check/types.ts";

export function isReference(type: Type): boolean {
  return resolve(type).kind === "reference";
}

/** A constant of the stdlib is an expression with a name, and has no storage. */
export function isStdlibConstant(variable: Variable): boolean {
  return variable.isConst && variable.initializer !== undefined;
}

export type PlaceStart = ExpressionOf<"variable" | "deref">;

/** Where a place starts, or nothing if the expression is not a place. */
export function startOf(expression: Expression): PlaceStart | undefined {
  let current = expression;
  while (current.kind === "field" || current.kind === "index") {
    if (resolve(current.object.type).kind === "primitive") return undefined;
    current = current.object;
  }
  if (current.kind === "variable") return isStdlibConstant(current.variable) ? undefined : current;
  return current.kind === "deref" ? current : undefined;
}

/** The operands of `a + b + c`. */
export function termsOf(node: Expression): Expression[] {
  const { first, links } = chainOf(node);
  return [first, ...links.map(({ right }) => right)];
}

/** `&*r` is `r`: it neither reads nor checks what `r` names. */
export function withoutRoundTrip(node: Expression): Expression {
  return node.kind === "reference" && node.target.kind === "deref" ? withoutRoundTrip(node.target.reference) : node;
}

/** The place that a node changes, or lets others change. */
export function changedBy(node: TreeNode): Expression | undefined {
  switch (node.kind) {
    case "assign":
    case "step":
    case "reference":
      return node.target;
    case "call":
      return node.callee.mutatesSelf ? node.receiver : undefined;
    case "dispatch":
      return node.method.mutatesSelf ? node.receiver : undefined;
    default:
      return undefined;
  }
}

/** Whether evaluating it can neither change anything nor fail. */
export function isInert(expression: Expression): boolean {
  return expression.kind === "literal" || expression.kind === "variable";
}

/** `a + b + c` as its first operand and the operations on it, so that a long chain needs no recursion. */
export function chainOf(node: Expression): { first: Expression; links: ExpressionOf<"arithmetic">[] } {
  const links: ExpressionOf<"arithmetic">[] = [];
  let first = node;
  for (; first.kind === "arithmetic"; first = first.left) links.push(first);
  return { first, links: links.reverse() };
}

export function isString({ type }: Expression): boolean {
  return isPrimitive(type, "string");
}
