// Places as the source spells them, such as `game.rows[i]`, and what the nodes of the typed tree do with them.
import { operandsOf } from "../../check/analysis/walk.ts";
import type { Variable } from "../../check/symbols.ts";
import type { Expression, ExpressionOf, TreeNode } from "../../check/tree.ts";
import { resolve } from "../../check/types.ts";
import { textOf } from "../../diagnostics/source.ts";
import { changedBy, startOf } from "../../lower/analysis/nodes.ts";
import { isUpdate } from "../../lower/analysis/sameness.ts";

export interface Path {
  /** A reference stands for what it names. */
  readonly root: Variable;
  /** Each is ".name" or "[index]". */
  readonly steps: readonly string[];
}

/** A value that a node leaves in a second place. */
export interface Store {
  readonly from: Path;
  /** Absent if it may have gone anywhere. */
  readonly into?: Path;
  /** Whether it is all of that place, and not just somewhere in it. */
  readonly isWhole?: boolean;
}

/** Stands for some item, or some part of what a pattern took apart. */
export const SOME_PART = "[]";

export function pathOf(node: Expression): Path | undefined {
  if (node.kind === "variable") return { root: node.variable, steps: [] };
  if (node.kind === "deref") return pathOf(node.reference);
  if (node.kind === "reference") return pathOf(node.target);
  if ((node.kind !== "field" && node.kind !== "index") || !startOf(node)) return undefined;
  return extended(pathOf(node.object), [node.kind === "field" ? `.${node.name}` : indexStep(node.index)]);
}

/** As `pathOf`, but `rows.get(i)` reads `rows[i]`, and an optional is read to get at its payload. */
export function sourceOf(node: Expression): Path | undefined {
  if (node.kind === "use") return sourceOf(node.operand);
  if (node.kind !== "call" || !node.receiver || !node.callee.span.file.isStdlib) return pathOf(node);
  const owner = resolve(node.receiver.type);
  const builtin = owner.kind === "named" ? owner.symbol.builtin : undefined;
  if (builtin === "optional" || builtin === "result") {
    return resolve(node.callee.result).kind === "parameter" ? sourceOf(node.receiver) : undefined;
  }
  if (builtin === "list" && node.callee.name === "to_list") return sourceOf(node.receiver);
  return builtin && node.callee.name === "get" ? extended(pathOf(node.receiver), [indexStep(node.args[0])]) : undefined;
}

function indexStep({ span }: Expression): string {
  return `[${textOf(span).replace(/\s+/g, " ")}]`;
}

export function extended(path: Path | undefined, steps: readonly string[]): Path | undefined {
  return path && { root: path.root, steps: [...path.steps, ...steps] };
}

export function formatPath({ root, steps }: Path): string {
  return root.name + steps.join("");
}

export function isIndex(step: string): boolean {
  return step.startsWith("[");
}

/** Whether one is spelt as the other, or as its beginning. */
export function isPrefix(outer: Path, inner: Path): boolean {
  return outer.root === inner.root && outer.steps.every((step, index) => step === inner.steps[index]);
}

/** Any two indexes may be equal. */
export function mayOverlap(a: Path, b: Path): boolean {
  const mayMatch = (step: string, other = step): boolean => step === other || (isIndex(step) && isIndex(other));
  return a.root === b.root && a.steps.every((step, index) => mayMatch(step, b.steps[index]));
}

export function mayContain(outer: Path, inner: Path): boolean {
  return outer.steps.length <= inner.steps.length && mayOverlap(outer, inner);
}

/** What a callee's place is to its caller. Nothing, for a local or for an argument that is not a place. */
export function pathInCaller({ callee, receiver, args }: ExpressionOf<"call">, path: Path): Path | undefined {
  if (path.root.storage === "global") return path;
  const given = path.root === callee.self ? receiver : args[callee.params.indexOf(path.root)];
  return given && extended(pathOf(given), path.steps);
}

/** The place that a node gives a whole new value. */
export function overwrittenBy(node: TreeNode): Path | undefined {
  if (node.kind === "declare") return { root: node.variable, steps: [] };
  return node.kind === "assign" && !isUpdate(node) ? pathOf(node.target) : undefined;
}

/** The innermost object that a node must have to itself. So must it have all those on the way there. */
export function unsharedBy(node: TreeNode): Path | undefined {
  const target = changedBy(node);
  const path = target && pathOf(target);
  if (!path) return undefined;
  const type = resolve(target.type);
  const isScalar = type.kind === "primitive" && type.name !== "string";
  const isAppend = node.kind === "assign" && !isScalar && isUpdate(node);
  const isStdlibMethod = node.kind === "call" && node.callee.span.file.isStdlib;
  if (isAppend || isStdlibMethod) return path;
  return path.steps.length > 0 ? { root: path.root, steps: path.steps.slice(0, -1) } : undefined;
}

export function firstTermOf(sum: Expression): Expression {
  let first = sum;
  while (first.kind === "arithmetic") first = first.left;
  return first;
}

/** The places whose values are in this one, such as `board` in `some((turn, board))`. */
export function pathsWithin(value: Expression): Path[] {
  if (["variant", "tuple", "collection", "map", "toDyn"].includes(value.kind)) {
    return operandsOf(value).flatMap(pathsWithin);
  }
  const path = value.kind === "reference" ? undefined : sourceOf(value);
  return path ? [path] : [];
}

export function storesOf(node: TreeNode): Store[] {
  const stores = (values: readonly Expression[], into?: Path): Store[] =>
    values.flatMap(pathsWithin).map((from) => ({ from, into: into && withoutIndexes(into) }));
  switch (node.kind) {
    case "declare":
    case "assign": {
      if (!node.value) return [];
      const into = node.kind === "declare" ? overwrittenBy(node) : pathOf(node.target);
      const from = sourceOf(node.value);
      const isCopy = overwrittenBy(node) && node.value.kind !== "reference" && !into?.steps.some(isIndex);
      if (from && isCopy) return [{ from, into, isWhole: true }];
      // `xs += ys` holds the items of `ys`, and not `ys` itself.
      return node.kind === "assign" && node.operator && from ? [] : stores([node.value], into);
    }
    case "slice":
      return stores([node.object]);
    case "call": {
      const { callee, receiver, args } = node;
      if (!callee.span.file.isStdlib) return mayKeepArguments(node) ? stores(operandsOf(node)) : [];
      const items = args.filter((_, index) => resolve(callee.params[index].type).kind === "parameter");
      return callee.mutatesSelf && receiver ? stores(items, pathOf(receiver)) : [];
    }
    case "dispatch":
    case "apply":
      return mayKeepArguments(node) ? stores(operandsOf(node)) : [];
    default:
      return [];
  }
}

function mayKeepArguments(call: Expression): boolean {
  const result = resolve(call.type);
  return result.kind !== "primitive" || result.name === "void" || changedBy(call) !== undefined;
}

/** An index may have changed since, so only the collection is known. */
export function withoutIndexes({ root, steps }: Path): Path {
  const first = steps.findIndex(isIndex);
  return { root, steps: first < 0 ? steps : steps.slice(0, first) };
}
