// What the warnings share.
import { Binding } from "../declarations/binding.ts";
import type { ClassInfo } from "../declarations/class.ts";
import type { CheckedBody } from "../findings.ts";
import type { Checker } from "../site.ts";
import type { Expression, ExpressionOf, TreeNode } from "../tree.ts";
import type { Type } from "../types.ts";
import { builtinOf, classOf } from "../typing/shapes.ts";

export interface WalkedBody extends CheckedBody {
  readonly nodes: readonly TreeNode[];
}

export type Warning = (checker: Checker, bodies: readonly WalkedBody[]) => void;

export type BuiltinCall = ExpressionOf<"call"> & { readonly receiver: Expression };

/** Whether it calls a method of a primitive, a container or `Json`. Those reach nothing but their operands. */
export function isBuiltinCall(node: TreeNode): node is BuiltinCall {
  return node.kind === "call" && node.receiver !== undefined && isInStdlib(node, "core/");
}

/** `prefix` starts the path of a module, as "std/math" does. */
export function isInStdlib({ callee: { span } }: ExpressionOf<"call">, prefix: string): boolean {
  return span.file.isStdlib && span.file.path.includes(prefix);
}

/** The literal that a constant stands for, or else the expression itself. */
export function throughConstant(expression: Expression): Expression {
  const variable = expression.kind === "variable" ? expression.variable : undefined;
  return (variable instanceof Binding && variable.literal) || expression;
}

/** The number of items in a list literal, or of chars in a string literal. */
export function lengthOf(expression: Expression): number | undefined {
  if (expression.kind === "collection" && builtinOf(expression.type) === "list") return expression.items.length;
  return expression.kind === "literal" && typeof expression.value === "string"
    ? [...expression.value].length
    : undefined;
}

/** The program's classes that `.new()` makes an object of: its own, and those of the fields without a default. */
export function classesMadeBy(type: Type): ClassInfo[] {
  const made = new Set<ClassInfo>();
  const add = (each: Type): void => {
    const owner = classOf(each);
    if (owner && !owner.span.file.isStdlib) made.add(owner);
  };
  add(type);
  for (const { fields } of made) for (const field of fields) if (!field.initializer) add(field.type);
  return [...made];
}
