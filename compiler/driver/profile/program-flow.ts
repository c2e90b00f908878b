// The flow graphs of all the user's code, joined by its calls, and which places are live in them.
import type { FunctionSymbol, Program, Variable } from "../../check/symbols.ts";
import type { TreeNode } from "../../check/tree.ts";
import type { Span } from "../../diagnostics/source.ts";
import { changedBy, isReference } from "../../lower/analysis/nodes.ts";
import { declaredCode } from "../../lower/analysis/own-code.ts";
import { type FlowGraph, flowGraphOf, type Point } from "./flow-graph.ts";
import {
  isIndex,
  isPrefix,
  mayContain,
  mayOverlap,
  overwrittenBy,
  type Path,
  pathInCaller,
  pathOf,
  type Store,
  storesOf,
  unsharedBy,
  withoutIndexes,
} from "./paths.ts";

/** A place that has a value: as a whole, so that a change to it ends the sharing, or somewhere inside it. */
export interface Share {
  readonly path: Path;
  readonly isWhole: boolean;
}

export interface Reach {
  readonly points: ReadonlySet<Point>;
  /** Whether no way there loses the value. */
  readonly isCertain: boolean;
}

export class ProgramFlow {
  private readonly graphs = new Map<FunctionSymbol, FlowGraph>();
  private readonly points = new Map<Span, Point>();
  private readonly calls = new Map<FunctionSymbol, Point[]>();
  /** Functions that are used as values, and the names of methods that are called through an interface. */
  private readonly calledUnseen = new Set<FunctionSymbol | string>();
  private readonly users = new Map<Variable, Set<FunctionSymbol>>();

  constructor(private readonly program: Program) {
    const pending = declaredCode(program);
    for (let code = pending.pop(); code; code = pending.pop()) {
      if (this.graphs.has(code) || code.span.file.isStdlib) continue;
      const graph = flowGraphOf(code);
      this.graphs.set(code, graph);
      for (const point of graph.points) if (point.node) pending.push(...this.note(point, point.node));
    }
  }

  pointAt(span: Span): Point | undefined {
    return this.points.get(span);
  }

  graphOf(code: FunctionSymbol): FlowGraph | undefined {
    return this.graphs.get(code);
  }

  /** Nothing, if they are not all known. */
  callsOf(code: FunctionSymbol): readonly Point[] | undefined {
    const isUnseen = this.calledUnseen.has(code) || (code.self !== undefined && this.calledUnseen.has(code.name));
    return isUnseen ? undefined : this.calls.get(code);
  }

  /** Whether other code than this can see the variable. */
  isSeenBeyond(variable: Variable, code: FunctionSymbol): boolean {
    return [...(this.users.get(variable) ?? [])].some((user) => user !== code);
  }

  /** Whether what is in a place after this point may yet be used. */
  isLiveAfter(start: Point, path: Path): boolean {
    const { owner } = start;
    const { root } = path;
    const isSeenBeyond = this.isSeenBeyond(root, owner);
    const runsOnce = owner === this.program.main || owner === this.program.modules.at(-1)?.topLevel;
    const outlives =
      isLent(root, owner) || (root.storage === "global" && !runsOnce) || (isSeenBeyond && owner !== this.program.main);
    const reached = new Set(start.next);
    for (const point of reached) {
      const { node } = point;
      if (outlives && point === this.graphs.get(owner)?.exit) return true;
      if (overwrites(point, path)) continue;
      const used = node && usedBy(node);
      if ((used && mayOverlap(used, path)) || (node && isSeenBeyond && runsUsersCode(node))) return true;
      if (node?.kind === "lambda" && node.captures.includes(root)) return true;
      for (const next of point.next) reached.add(next);
    }
    return false;
  }

  /** Follows what is in a place after `from`, as far as `to`. */
  reachOf({ path, isWhole }: Share, from: Point, to: Point): Reach {
    const points = new Set(from.next);
    let isCertain = true;
    for (const point of points) {
      if (point === to) continue;
      if (overwrites(point, path) || (isWhole && mayUnshare(point, path))) isCertain &&= point === from;
      else for (const next of point.next) points.add(next);
    }
    return { points, isCertain };
  }

  /** Those of a callee's own statements that outlast the call, in its caller's terms. */
  storesWithin(node: TreeNode): Store[] {
    if (node.kind !== "call") return [];
    const { callee } = node;
    const stores = this.graphs.get(callee)?.points.flatMap((point) => (point.node ? storesOf(point.node) : [])) ?? [];
    return stores.flatMap((store) => {
      const outlasts = store.into && (store.into.root.storage === "global" || isLent(store.into.root, callee));
      const from = pathInCaller(node, store.from);
      const into = outlasts ? pathInCaller(node, store.into) : undefined;
      return from && into
        ? [{ from, into: withoutIndexes(into), isWhole: store.isWhole && !into.steps.some(isIndex) }]
        : [];
    });
  }

  /** Gives the functions that the node mentions. */
  private note(point: Point, node: TreeNode): FunctionSymbol[] {
    this.points.set(node.span, point);
    const root = usedBy(node)?.root;
    if (root) this.users.set(root, (this.users.get(root) ?? new Set()).add(point.owner));
    switch (node.kind) {
      case "call": {
        const calls = this.calls.get(node.callee) ?? [];
        calls.push(point);
        this.calls.set(node.callee, calls);
        return [node.callee];
      }
      case "function":
        this.calledUnseen.add(node.callee);
        return [node.callee];
      case "lambda":
        this.calledUnseen.add(node.code);
        return [node.code];
      case "dispatch":
        this.calledUnseen.add(node.method.name);
        return [];
      default:
        return [];
    }
  }
}

export function runsUsersCode(node: TreeNode): boolean {
  return node.kind === "call" ? !node.callee.span.file.isStdlib : node.kind === "dispatch" || node.kind === "apply";
}

/** Whether a variable of a function stands for a place of its caller's. */
export function isLent(variable: Variable, code: FunctionSymbol): boolean {
  return variable === code.self ? code.mutatesSelf : isReference(variable.type);
}

function usedBy(node: TreeNode): Path | undefined {
  const place = changedBy(node) ?? ("type" in node ? node : undefined);
  return place && pathOf(place);
}

function overwrites({ node, binding }: Point, path: Path): boolean {
  const overwritten = node && overwrittenBy(node);
  return overwritten ? isPrefix(overwritten, path) : (binding?.variables.includes(path.root) ?? false);
}

function mayUnshare({ node }: Point, path: Path): boolean {
  const changed = node && changedBy(node) && usedBy(node);
  if (!changed) return false;
  const unshared = unsharedBy(node);
  return mayContain(changed, path) || (unshared !== undefined && isPrefix(path, unshared));
}
