// The ways to replace what a place holds without looking at it.
//
//   rows[i] = row        table.put(key, row)        table.remove(key), as a statement
//   sheet.set_row(i, row), where all that the method does is `self.rows[i] = row`
import { nodesOf } from "../../check/analysis/walk.ts";
import type { Variable } from "../../check/symbols.ts";
import type { Expression, ExpressionOf, TreeNode } from "../../check/tree.ts";
import { resolve } from "../../check/types.ts";
import { isReference, startOf } from "./nodes.ts";
import { isUpdate } from "./sameness.ts";

export interface Store {
  readonly node: TreeNode;
  readonly target: Expression;
  /** What is evaluated between the start of the node and the store itself, the new value among it. */
  readonly operands: readonly Expression[];
}

export function storeOf(node: TreeNode, parent: TreeNode | undefined): Store | undefined {
  return node.kind === "call" && !node.callee.span.file.isStdlib ? setterStore(node) : directStore(node, parent);
}

function directStore(node: TreeNode, parent: TreeNode | undefined): Store | undefined {
  if (node.kind === "assign") return isUpdate(node) ? undefined : { node, target: node.target, operands: [node.value] };
  if (node.kind !== "call" || !node.receiver) return undefined;
  const { callee, receiver: object, args, span } = node;
  const type = resolve(object.type);
  if (type.kind !== "named" || type.symbol.builtin !== "map") return undefined;
  if (callee.name !== "put" && (callee.name !== "remove" || parent?.kind !== "expression")) return undefined;
  return { node, target: { kind: "index", object, index: args[0], type: type.args[1], span }, operands: args.slice(1) };
}

function setterStore(node: ExpressionOf<"call">): Store | undefined {
  const { callee, receiver, args } = node;
  if (!receiver || !callee.self || !callee.mutatesSelf || callee.typeParameters.length > 0) return undefined;
  const [only, ...others] = callee.body();
  if (!only || others.length > 0 || callee.params.some(({ type }) => isReference(type))) return undefined;
  const store = directStore(only.kind === "expression" ? only.expression : only, only);
  const start = store && startOf(store.target);
  if (start?.kind !== "variable" || start.variable !== callee.self || start === store?.target) return undefined;
  const isGiven = (part: TreeNode): boolean =>
    part.kind === "variable"
      ? callee.params.includes(part.variable)
      : part.kind === "literal" || (part.kind === "variant" && !part.variant.constraint);
  if (!store || !nodesOf(store.operands).every(isGiven)) return undefined;
  const actuals = new Map(callee.params.map((param, index) => [param, args[index]])).set(callee.self, receiver);
  const target = substituted(store.target, actuals);
  return target && { node, target, operands: args };
}

/** Whether it cannot lie in or around an item: a parameter, or a primitive that is reached through fields alone. */
function isPlainIndex(index: Expression): boolean {
  if (index.kind === "variable") return index.variable.storage !== "self";
  return resolve(index.type).kind === "primitive" && nodesOf([index]).every(({ kind }) => kind !== "index");
}

/** A callee's place as its caller would write it, if its indexes are plain. */
function substituted(place: Expression, actuals: ReadonlyMap<Variable, Expression>): Expression | undefined {
  const written = new Map<TreeNode, Expression | undefined>();
  for (const node of nodesOf([place])) {
    if (node.kind === "literal") written.set(node, node);
    else if (node.kind === "variable") written.set(node, actuals.get(node.variable));
    else if (node.kind === "field") {
      const object = written.get(node.object);
      written.set(node, object && { ...node, object });
    } else if (node.kind === "index") {
      const object = written.get(node.object);
      const index = isPlainIndex(node.index) ? written.get(node.index) : undefined;
      written.set(node, object && index && { ...node, object, index });
    }
  }
  return written.get(place);
}
