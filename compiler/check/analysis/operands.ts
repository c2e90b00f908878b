import type { Expression } from "../tree.ts";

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
