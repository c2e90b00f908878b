// Finds who else holds the value that a change has to copy. The IR cannot say, since two names of one value are one
// value there, so this follows the value back through the source. Each way back ends in one of three things:
//   - a holder: a place that got the same value or gave it, and is used after the change;
//   - the value's making or its last change, and then there is nothing to copy on that way;
//   - something that is not followed, and then the search names nobody, since it might name the wrong one.
import { operandsOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol } from "../../check/symbols.ts";
import type { Expression, ExpressionOf, StatementOf, TreeNode } from "../../check/tree.ts";
import { formatType, resolve } from "../../check/types.ts";
import { locationOf, type SourceLocation, type Span } from "../../diagnostics/source.ts";
import { changedBy, isReference } from "../../lower/analysis/nodes.ts";
import type { Point } from "./flow-graph.ts";
import {
  extended,
  firstTermOf,
  formatPath,
  isIndex,
  isPrefix,
  mayContain,
  overwrittenBy,
  type Path,
  pathInCaller,
  pathOf,
  pathsWithin,
  SOME_PART,
  type Store,
  sourceOf,
  storesOf,
  unsharedBy,
} from "./paths.ts";
import { isLent, type ProgramFlow, runsUsersCode, type Share } from "./program-flow.ts";

/** These bound the search, as through a recursive function that descends into its argument. */
const MAX_VISITS = 20_000;
const MAX_PATH_STEPS = 8;
const MAX_NESTED_CALLS = 3;

export interface Holder {
  readonly name: string;
  /** Where it and the changed place came to have one value. */
  readonly since: SourceLocation;
}

export interface Sharing {
  /** Whenever the site copies, one of these holds the value. Empty if that is not known. */
  readonly holders: readonly Holder[];
  /** Whether it changes a place that never has a value of its own, fresh from its making. */
  readonly isAlwaysShared: boolean;
}

/** The value is in `path` just after `point`, and the question is who holds it at `change`, in the same function. */
interface Trail {
  readonly point: Point;
  readonly change: Point;
  readonly path: Path;
  /** Whether, between the two, it was handed to something that may have kept it. */
  readonly hasEscaped: boolean;
}

export function sharingAt(flow: ProgramFlow, site: Span): Sharing {
  const point = flow.pointAt(site);
  if (!point?.node) return { holders: [], isAlwaysShared: false };
  const search = new Search(flow, 0);
  const isChange = search.startAt(point, point.node);
  search.run();
  const holders = search.isLost ? [] : [...search.holders.values()];
  return { holders, isAlwaysShared: isChange && holders.length > 0 && !search.reachesMaking };
}

class Search {
  readonly holders = new Map<string, Holder>();
  isLost = false;
  reachesMaking = false;
  private readonly pending: Trail[] = [];
  private readonly seen = new Map<Point, Map<Point, Trail[]>>();

  /** At a depth above 0 it asks only whether a function's result is new, and does not leave that function. */
  constructor(
    private readonly flow: ProgramFlow,
    private readonly depth: number,
  ) {}

  /** Says whether the node changes a place, rather than making a new value out of an operand. */
  startAt(point: Point, node: TreeNode): boolean {
    const here = { point, change: point, hasEscaped: false };
    const references = "args" in node ? node.args.filter(({ kind }) => kind === "reference") : [];
    const paths = [node, ...references].flatMap((each) => unsharedBy(each) ?? []);
    for (const path of paths) this.goBack({ ...here, path });
    if (paths.length > 0) return true;
    if (changedBy(node)) this.isLost = true;
    else if (node.kind === "arithmetic") this.comesFrom(here, firstTermOf(node), []);
    else if (node.kind === "call" && !runsUsersCode(node)) {
      const alike = operandsOf(node).filter(({ type }) => formatType(type) === formatType(node.type));
      for (const operand of alike) this.comesFrom(here, operand, []);
    }
    return false;
  }

  run(): void {
    let visits = 0;
    for (let trail = this.pending.pop(); trail && !this.isLost; trail = this.pending.pop()) {
      if (++visits > MAX_VISITS || trail.path.steps.length > MAX_PATH_STEPS) this.isLost = true;
      else this.visit(trail);
    }
  }

  private goBack(trail: Trail): void {
    const { change, path, hasEscaped } = trail;
    const byPoint = this.seen.get(change) ?? new Map<Point, Trail[]>();
    this.seen.set(change, byPoint);
    const isSame = (other: Trail): boolean =>
      other.hasEscaped === hasEscaped && isPrefix(other.path, path) && isPrefix(path, other.path);
    for (const point of trail.point.previous) {
      const known = byPoint.get(point) ?? [];
      if (known.some(isSame)) continue;
      byPoint.set(point, [...known, trail]);
      this.pending.push({ ...trail, point });
    }
  }

  private visit(trail: Trail): void {
    const { point, path } = trail;
    const { node, loop, binding } = point;
    if (loop && walks(loop, trail)) this.found(loopOver(loop.source), loop.source.span);
    else if (node) this.visitNode(trail, node);
    else if (point === this.flow.graphOf(point.owner)?.entry) this.leaveFunction(trail);
    else if (!binding?.variables.includes(path.root)) this.goBack(trail);
    else if (!binding.isLoop) this.comesFrom(trail, binding.from, [SOME_PART, ...path.steps]);
    else this.found(loopOver(binding.from), binding.from.span);
  }

  private visitNode(trail: Trail, node: TreeNode): void {
    const { point, path } = trail;
    const sharing = (stores: readonly Store[]): Store[] => stores.filter(({ from }) => mayContain(from, path));
    const within = sharing(this.flow.storesWithin(node));
    const isReachable = within.length === 0 && runsUsersCode(node) && this.flow.isSeenBeyond(path.root, point.owner);
    let hasEscaped = trail.hasEscaped || isReachable;
    for (const { from, into, isWhole = false } of within.length > 0 ? within : sharing(storesOf(node))) {
      const held = extended(into, isWhole ? path.steps.slice(from.steps.length) : []);
      const holds = held ? this.holds(trail, { path: held, isWhole }) : "no";
      if (into && holds !== "no") this.found(formatPath(into), node.span);
      else if (!held || !this.findHeirs(trail, { path: held, isWhole })) hasEscaped = true;
      // A callee may not have got as far as its store, and another index may name another item.
      if (holds === "yes" && within.length === 0 && isPrefix(from, path)) return;
    }
    const later = { ...trail, hasEscaped };
    const unshared = unsharedBy(node);
    const overwritten = overwrittenBy(node);
    if (unshared && isPrefix(path, unshared) && !path.steps.some(isIndex)) this.isLost ||= hasEscaped;
    else if (!overwritten || !isPrefix(overwritten, path)) this.goBack(later);
    else if ("value" in node && typeof node.value === "object") {
      this.comesFrom(later, node.value, path.steps.slice(overwritten.steps.length));
    } else this.madeHere(later);
  }

  /** The value is the part of an expression that `rest` leads to. */
  private comesFrom(at: Omit<Trail, "path">, value: Expression, rest: readonly string[]): void {
    // A slice may be a view, which shares with what it was cut from.
    const source = sourceOf(value.kind === "slice" ? value.object : value);
    const path = extended(source, rest);
    if (source && path) {
      const holds = isReference(value.type) ? "no" : this.holds(at, { path, isWhole: true });
      if (holds !== "no") this.found(formatPath(source), value.span);
      if (holds !== "yes") this.goBack({ ...at, path });
    } else if (this.isNew(value, rest)) this.madeHere(at);
    else this.isLost = true;
  }

  private isNew(value: Expression, rest: readonly string[]): boolean {
    switch (value.kind) {
      case "literal":
      case "new":
      case "arithmetic":
        return true;
      case "collection":
      case "map":
      case "variant":
      case "tuple":
        return rest.length === 0 || pathsWithin(value).length === 0;
      case "call":
        return runsUsersCode(value) ? this.returnsNew(value.callee, rest) : !mayGiveItem(value.callee);
      default:
        return false;
    }
  }

  private returnsNew(callee: FunctionSymbol, rest: readonly string[]): boolean {
    const graph = this.flow.graphOf(callee);
    if (!graph || this.depth === MAX_NESTED_CALLS) return false;
    const inner = new Search(this.flow, this.depth + 1);
    for (const point of graph.exit.previous) {
      const value = point.node?.kind === "return" ? point.node.value : undefined;
      if (value) inner.comesFrom({ point, change: point, hasEscaped: false }, value, rest);
    }
    inner.run();
    return !inner.isLost && inner.holders.size === 0;
  }

  private leaveFunction({ point: { owner }, path, hasEscaped }: Trail): void {
    const { root, steps } = path;
    const calls = this.depth === 0 ? this.flow.callsOf(owner) : undefined;
    if (!calls) this.isLost = true;
    for (const point of calls ?? []) {
      const call = point.node as ExpressionOf<"call">;
      const given = root === owner.self ? call.receiver : call.args[owner.params.indexOf(root)];
      const at = { point, change: point, hasEscaped };
      const lent = root.storage === "global" || isLent(root, owner) ? pathInCaller(call, path) : undefined;
      if (lent) this.goBack({ ...at, path: lent });
      else if (given) this.comesFrom(at, given, steps);
      else this.isLost = true;
    }
  }

  /** For a place that is dead by the change: finds where its value was put meanwhile, and says whether it was. */
  private findHeirs({ point, change }: Trail, dead: Share): boolean {
    let hasHeir = false;
    for (const later of this.flow.reachOf(dead, point, change).points) {
      if (!later.node || later === change) continue;
      for (const { from, into, isWhole = false } of [...storesOf(later.node), ...this.flow.storesWithin(later.node)]) {
        if (!into || !isPrefix(from, dead.path)) continue;
        if (this.holds({ point: later, change }, { path: into, isWhole }) === "no") continue;
        this.found(formatPath(into), later.node.span);
        hasHeir = true;
      }
    }
    return hasHeir;
  }

  /** Whether a place that has the value at the point has it still at the change, and needs it afterwards. */
  private holds({ point, change }: Pick<Trail, "point" | "change">, share: Share): "yes" | "maybe" | "no" {
    if (!this.flow.isLiveAfter(change, share.path)) return "no";
    if (point === change) return "yes";
    const { points, isCertain } = this.flow.reachOf(share, point, change);
    return !points.has(change) ? "no" : isCertain ? "yes" : "maybe";
  }

  private madeHere({ hasEscaped }: Omit<Trail, "path">): void {
    this.reachesMaking = true;
    this.isLost ||= hasEscaped;
  }

  private found(name: string, span: Span): void {
    if (!this.holders.has(name)) this.holders.set(name, { name, since: locationOf(span) });
  }
}

/** What comes out of a collection may be anyone's. */
function mayGiveItem({ result, mutatesSelf }: FunctionSymbol): boolean {
  const type = resolve(result);
  return mutatesSelf || type.kind === "parameter" || (type.kind === "named" && type.symbol.kind === "enum");
}

function loopOver(source: Expression): string {
  const path = pathOf(source);
  return path ? `the loop over ${formatPath(path)}` : "the loop";
}

/** Whether the change is in the body of a loop over the value. */
function walks({ source, span }: StatementOf<"for">, { change, path }: Trail): boolean {
  const walked = pathOf(source);
  const { start = 0 } = change.node?.span ?? {};
  return walked !== undefined && mayContain(walked, path) && start >= source.span.end && start < span.end;
}
