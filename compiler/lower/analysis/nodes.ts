// Walking the typed tree, and the places that its nodes name.
import { operandsOf } from "../../check/analysis/operands.ts";
import type { FunctionSymbol, Program, Variable } from "../../check/symbols.ts";
import type { Body, Expression, ExpressionOf, Statement } from "../../check/tree.ts";
import { resolve, type Type } from "../../check/types.ts";
import { constantsIn } from "./decision-trees.ts";

export type TreeNode = Expression | Statement;

function ofBody(body: Body | undefined): (TreeNode | undefined)[] {
  return body ? [...body.statements, body.value] : [];
}

/** In the order that they run. A lambda's body is not among them, since making a lambda does not run it. */
function childrenOf(node: TreeNode): readonly (TreeNode | undefined)[] {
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
      return [node.subject, ...constantsIn(node.decision), ...arms];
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

/** Every node, each after its children: the order of evaluation. Long sums are deep, so this does not recurse. */
export function nodesOf(roots: readonly TreeNode[]): TreeNode[] {
  const pending = [...roots];
  const reversed: TreeNode[] = [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    reversed.push(node);
    for (const child of childrenOf(node)) if (child) pending.push(child);
  }
  return reversed.reverse();
}

/** The program's own code, but for what is found by walking it: lambdas, nested functions and variants' constraints. */
export function declaredCode({ modules, classes }: Program): FunctionSymbol[] {
  return [
    ...modules.flatMap((module) => [module.topLevel, ...module.functions, ...module.tests, ...module.benches]),
    ...classes.flatMap(({ methods, fields, constraints }) => [
      ...methods.values(),
      ...fields.flatMap((field) => field.initializer ?? []),
      ...constraints.map(({ check }) => check),
    ]),
  ];
}

export function isReference(type: Type): boolean {
  return resolve(type).kind === "reference";
}

/** A constant of the library is an expression with a name, and has no storage. */
export function isLibraryConstant(variable: Variable): boolean {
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
  if (current.kind === "variable") return isLibraryConstant(current.variable) ? undefined : current;
  return current.kind === "deref" ? current : undefined;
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
