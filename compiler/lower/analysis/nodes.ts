// Walking the typed tree, and the places that its nodes name.
import { nodesOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Program, Variable } from "../../check/symbols.ts";
import type { Expression, ExpressionOf, StatementOf, TreeNode } from "../../check/tree.ts";
import { resolve, type Type } from "../../check/types.ts";
import { unifyAll } from "../../check/typing/unify.ts";
import type { SourceFile } from "../../diagnostics/source.ts";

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

/** All of the program's own code. */
export function ownCode(program: Program): ReadonlySet<FunctionSymbol> {
  const seen = new Set(declaredCode(program));
  for (const symbol of seen) {
    for (const node of nodesOf(symbol.body())) {
      const named = codeNamedBy(node);
      if (named && !named.span.file.isStdlib) seen.add(named);
    }
  }
  return seen;
}

export function codeNamedBy(node: TreeNode): FunctionSymbol | undefined {
  switch (node.kind) {
    case "call":
    case "function":
      return node.callee;
    case "lambda":
      return node.code;
    case "variant":
      return node.variant.constraint;
    default:
      return undefined;
  }
}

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
  const terms: Expression[] = [];
  let first = node;
  for (; first.kind === "arithmetic"; first = first.left) terms.push(first.right);
  return [first, ...terms.reverse()];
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
  let first = value;
  while (first.kind === "arithmetic") first = first.left;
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

/** Such as "core/memory". */
export function stdlibModuleOf({ path }: SourceFile): string {
  return path.replace(/^.*?((?:core|std)\/.*)\.mux$/, "$1");
}
