// Expressions that need no code, as their values can lie in the module's data.
import type { Expression } from "../../check/tree.ts";
import { resolve } from "../../check/types.ts";
import type { Value } from "../../ir/ir.ts";
import { isStdlibConstant } from "../analysis/nodes.ts";
import { expectKind, type Layout } from "../data/layout.ts";
import { staticList } from "../data/statics.ts";
import { initialExpression, lowerExpression } from "../expressions/expressions.ts";
import type { Frame } from "../frame.ts";

export function isStatic(expression: Expression): boolean {
  switch (expression.kind) {
    case "literal":
    case "void":
      return true;
    case "tuple":
      return isStatic(expression.left) && isStatic(expression.right);
    case "variant":
      return !expression.variant.constraint && expression.payload.every(isStatic);
    case "collection":
      return expression.items.length === 0 || (isListType(expression) && expression.items.every(isStatic));
    case "variable": {
      const { variable } = expression;
      return (
        isStdlibConstant(variable) &&
        variable.initializer !== undefined &&
        isStatic(initialExpression(variable.initializer))
      );
    }
    default:
      return false;
  }
}

function isListType({ type }: Expression): boolean {
  const resolved = resolve(type);
  return resolved.kind === "named" && resolved.symbol.builtin === "list";
}

export function staticValuesOf(frame: Frame, expressions: readonly Expression[]): (readonly Value[])[] {
  const { buildsStatics } = frame;
  frame.buildsStatics = true;
  const values = expressions.map((expression) => lowerExpression(frame, expression).values);
  frame.buildsStatics = buildsStatics;
  return values;
}

export function staticListOf(list: Layout, items: readonly (readonly Value[])[]): Value {
  return staticList(expectKind(list, "list").shape, items);
}
