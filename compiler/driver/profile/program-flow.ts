// The flow graphs of all the user's code, joined by its calls, and which places are live in them.
import type { FunctionSymbol, Program, Variable } from "../../check/symbols.ts";
import type { Span } from "../../diagnostics/source.ts";
import { changedBy, declaredCode, isReference, type TreeNode } from "../../lower/analysis/nodes.ts";
import { type FlowGraph, flowGraphOf, type Point } from "./flow-graph.ts";
import { isPrefix, mayOverlap, overwrittenBy, type Path, pathOf } from "./paths.ts";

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
      if (this.graphs.has(code) || code.span.file.isLibrary) continue;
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
    const isCallers = root.storage === "self" ? owner.mutatesSelf : isReference(root.type);
    const outlives =
      isCallers || (root.storage === "global" && !runsOnce) || (isSeenBeyond && owner !== this.program.main);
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

  /** Whether what is in a place after one point may still be there at another. */
  survives(path: Path, from: Point, to: Point): boolean {
    const reached = new Set(from.next);
    for (const point of reached) {
      if (point === to) return true;
      if (!overwrites(point, path)) for (const next of point.next) reached.add(next);
    }
    return false;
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
  return node.kind === "call" ? !node.callee.span.file.isLibrary : node.kind === "dispatch" || node.kind === "apply";
}

function usedBy(node: TreeNode): Path | undefined {
  const place = changedBy(node) ?? ("type" in node ? node : undefined);
  return place && pathOf(place);
}

function overwrites({ node, binding }: Point, path: Path): boolean {
  const overwritten = node && overwrittenBy(node);
  return overwritten ? isPrefix(overwritten, path) : (binding?.variables.includes(path.root) ?? false);
}
