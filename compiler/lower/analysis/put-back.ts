// Liveness of places, so that taking a value out, changing it and putting it back copies nothing.
//
// The change would copy the value, since the place still holds it. But where the place is dead, because it is
// overwritten on every path before anything can see it, its value can be dropped early:
//
//   auto top = frames[i + 1]              auto top = frames[i + 1]
//   if top.is_empty() { return }          if top.is_empty() { return }
//   top.push_back(x)                 →    (vacate frames[i + 1])
//   self.tick()                           top.push_back(x)
//   frames[i + 1] = top                   self.tick()
//                                         frames[i + 1] = top
//
// Invariant: from a point at which a place is vacated, every path reaches a store to that place, a panic, or the end of
// the local variable that it lies in, before anything may read it or change which place its indexes name.
//
// It is sound because nothing runs that could see the hole, and a panic ends the program. Where the value came from,
// and how, matters only to whether it pays. It is worked out on the typed tree rather than the IR, where a key such as
// `name.trim()` is still one pure expression and `m[k] = v` is still one store, and so it holds at -O0 too.
import { bindingsIn, childrenOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Variable } from "../../check/symbols.ts";
import type { Expression, TreeNode } from "../../check/tree.ts";
import { isCounted } from "../../ir/memory.ts";
import { slotTypes } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { haveOneStart } from "./aliases.ts";
import { type ControlFlow, controlFlowOf, flood, type Point } from "./control-flow.ts";
import { EarlyEvaluation } from "./early-evaluation.ts";
import { calleeOf, SELF } from "./escapes.ts";
import { watchersOf } from "./interference.ts";
import { type Mention, type Mentions, mentionsIn, type Path, pathOf, relate } from "./mentions.ts";
import { KEY_METHODS } from "./mod-ref.ts";
import { changedBy, isReference, startOf } from "./nodes.ts";
import { isSame, isUpdate } from "./sameness.ts";
import { type Store, storeOf } from "./stores.ts";

/** Nodes times places, past which the rest of a very long function is left alone. */
const MAX_WORK = 2_000_000;

/** The places to vacate just before, and just after, some nodes. */
export interface Vacancies {
  readonly before: Map<TreeNode, Expression[]>;
  readonly after: Map<TreeNode, Expression[]>;
}

export function findVacancies(frame: Frame, symbol: FunctionSymbol): Vacancies {
  const vacancies: Vacancies = { before: new Map(), after: new Map() };
  const mentions = mentionsIn(symbol);
  const groups: Store[][] = [];
  for (const node of mentions.nodes) {
    const store = storeOf(node, mentions.parents.get(node));
    if (!store || !mayBeShared(frame, store)) continue;
    const group = groups.find(([{ target }]) => isSame(target, store.target));
    if (group) group.push(store);
    else if (groups.length * mentions.nodes.length < MAX_WORK) groups.push([store]);
  }
  for (const stores of groups) {
    const [{ target }] = stores;
    const path = pathOf(target);
    const changes = path ? changesOfValueFrom(frame, mentions, path) : [];
    if (!path || changes.length === 0) continue;
    const flow = controlFlowOf(symbol);
    const points = vacatingPoints(frame, mentions, flow, { stores, path, changes });
    for (const node of mentions.nodes) {
      for (const side of ["before", "after"] as const) {
        if (points.has(flow[side](node))) vacancies[side].set(node, [...(vacancies[side].get(node) ?? []), target]);
      }
    }
  }
  return vacancies;
}

function holdsCounted(frame: Frame, { type }: Expression): boolean {
  return slotTypes(frame.layoutOf(type)).some(isCounted);
}

function mayBeShared(frame: Frame, { node, target }: Store): boolean {
  const start = startOf(target);
  const isLiteral = node.kind === "assign" && node.value.kind === "literal";
  if (!start || isLiteral || isReference(target.type) || !holdsCounted(frame, target)) return false;
  const { variable, bits } = frame.aliasAnalysis.storageOf(start);
  // Calls can reach the stdlib's own globals unseen, and the last use of a private variable is a move already.
  if (variable?.storage === "global" && variable.span.file.isStdlib) return false;
  // A key's own `hash` runs when a place is reached, which is later than it is written.
  if (bits !== 0n && (frame.unit.modRef.of(KEY_METHODS, "touch") & bits) !== 0n) return false;
  return target !== start || bits !== 0n;
}

/** The nodes that would copy a value which came from the place, if the place still held it. */
function changesOfValueFrom(frame: Frame, mentions: Mentions, place: Path): TreeNode[] {
  const { aliasAnalysis } = frame;
  const sharing = new Set<TreeNode>();
  const variables = new Set<Variable>();
  for (const mention of mentions.all) {
    if (!mention.isChanged && aliasAnalysis.affects(mention, place, "touch")) sharing.add(mention.node);
  }
  const changes: TreeNode[] = [];
  for (const node of mentions.nodes) {
    const hasSharingOperand = childrenOf(node).some((child) => child && sharing.has(child));
    const parent = mentions.parents.get(node);
    const isPassedOn = "type" in node && hasSharingOperand && holdsCounted(frame, node);
    if (isPassedOn || (node.kind === "variable" && variables.has(node.variable))) sharing.add(node);
    if (isPassedOn && CONSUMERS.has(node.kind)) changes.push(node);
    if (!sharing.has(node)) continue;
    if (parent?.kind === "declare" || parent?.kind === "for") variables.add(parent.variable);
    else if (parent?.kind === "match" && parent.subject === node)
      for (const each of bindingsIn(parent)) variables.add(each);
    else if (parent?.kind === "assign") {
      const start = startOf(parent.target);
      if (start?.kind === "variable" && !isSame(start, place.start)) variables.add(start.variable);
    }
  }
  for (const { start, steps, consumer, isChanged } of mentions.all) {
    const isReplaced = consumer?.kind === "assign" && !consumer.operator && steps.length === 0;
    if (consumer && isChanged && !isReplaced && start.kind === "variable" && variables.has(start.variable))
      changes.push(consumer);
  }
  return changes;
}

/** What may build its result in an operand. */
const CONSUMERS: ReadonlySet<TreeNode["kind"]> = new Set(["call", "dispatch", "apply", "arithmetic", "slice"]);

interface Candidate {
  /** All have the same target. */
  readonly stores: readonly Store[];
  readonly path: Path;
  readonly changes: readonly TreeNode[];
}

function vacatingPoints(frame: Frame, mentions: Mentions, flow: ControlFlow, candidate: Candidate): Set<Point> {
  const { stores, path, changes } = candidate;
  const early = EarlyEvaluation.of(frame, mentions, flow, stores[0].target);
  if (!early) return new Set();
  // A store whose own value changes its indexes goes to the place that they named before.
  const certain = stores.filter(({ operands }) => !early.isRedirectedBy(operands));
  const overwrites = new Set(certain.map(({ node }) => flow.after(node)));
  const { reads, others } = sightingsOf(frame, mentions, flow, candidate, certain);
  const sights = [...reads, ...others, ...early.redirections.filter((point) => !overwrites.has(point))];
  if (!frame.aliasAnalysis.storageOf(path.start).isLocal) sights.push(flow.exit);

  // These are about the moment just after a point has had its effect.
  const needed = flood(sights, "predecessors", (point) => overwrites.has(point));
  const isLive = (point: Point): boolean => point.successors.some((next) => needed.has(next) && !overwrites.has(next));
  const leadingTo = (ends: Iterable<Point>): Set<Point> => {
    const starts = [...ends]
      .flatMap((end) => end.predecessors)
      .filter((point) => !isLive(point) && !overwrites.has(point));
    return flood(starts, "predecessors", (point) => isLive(point) || overwrites.has(point));
  };
  const dead = leadingTo(overwrites);
  const paying = leadingTo(changes.map((node) => flow.after(node)).filter((point) => dead.has(point)));

  const usable = usablePoints(mentions, flow);
  const first = [...paying].filter((point) => point.predecessors.some((previous) => !paying.has(previous)));
  const reached = flood(
    first.filter((point) => !usable.has(point)),
    "successors",
    (point) => !paying.has(point) || usable.has(point),
  );
  const points = [...first, ...[...reached].flatMap((point) => point.successors)];
  const disturbances = new Set([...others, ...overwrites]);
  return new Set(
    points.filter((point) => paying.has(point) && usable.has(point) && early.cannotFailAt(point, disturbances)),
  );
}

/** The points at which something may see the place: those that only read its value, and the others. */
function sightingsOf(
  frame: Frame,
  mentions: Mentions,
  flow: ControlFlow,
  { stores, path }: Candidate,
  certain: readonly Store[],
): { reads: Point[]; others: Point[] } {
  const { aliasAnalysis } = frame;
  const reads: Point[] = [];
  const others: Point[] = [];
  const watchers = watchersOf(frame, stores[0].target);
  const overwriting = new Set(certain.map(({ node }) => node));
  for (const mention of mentions.all) {
    const { node, consumer, isChanged } = mention;
    if (consumer && overwriting.has(consumer) && isChanged) continue;
    const isWatched = watchers.some((owner) => aliasAnalysis.mayOverlap(mention, owner, "change"));
    if (!isWatched && !aliasAnalysis.affects(mention, path, "touch")) continue;
    if (!isWatched && isSiblingStore(mentions, mention, path)) continue;
    if (!isChanged) reads.push(flow.after(node));
    if (consumer && isSeenByConsumer(frame, mention, path)) (isChanged ? others : reads).push(flow.after(consumer));
  }
  const { bits } = aliasAnalysis.storageOf(path.start);
  for (const node of mentions.nodes) {
    // Following a reference is a mention, and a store's own lookups come before it.
    if (mentions.parents.get(node)?.kind === "deref" && node.kind === "variable") continue;
    if (!aliasAnalysis.calleesAffect(node, bits, "touch")) continue;
    const point = (node.kind === "match" && flow.decisions.get(node)) || flow.after(node);
    const sights = aliasAnalysis.calleesAffect(node, bits, "change") ? others : reads;
    sights.push(...(overwriting.has(node) ? point.predecessors : [point]));
  }
  return { reads, others };
}

/** A store to `rows[j]` either misses `rows[i]` or replaces it, so it never sees what is there. */
function isSiblingStore({ parents }: Mentions, { node, consumer, isChanged }: Mention, place: Path): boolean {
  if (!isChanged || !consumer || changedBy(consumer) !== node) return false;
  const store = storeOf(consumer, parents.get(consumer));
  const other = store && pathOf(store.target);
  if (!other || !haveOneStart(other, place)) return false;
  return other.steps.length === place.steps.length && relate(other.steps, place.steps) === "within";
}

/** Whether the place, rather than a value that has been read from it, is what the consumer gets. */
function isSeenByConsumer(frame: Frame, { node, consumer, steps, isChanged }: Mention, place: Path): boolean {
  if (isChanged) return true;
  if (consumer?.kind !== "call" && consumer?.kind !== "dispatch") return false;
  // Vacating while the whole collection is an operand would copy it.
  if (steps.length < place.steps.length) return true;
  const mayShare =
    consumer.args.some((arg) => isReference(arg.type)) || frame.unit.escapes.keeps(calleeOf(consumer), SELF);
  return consumer.receiver === node && mayShare;
}

/** The points at which lowering can put code. */
function usablePoints({ nodes, parents, all }: Mentions, flow: ControlFlow): Set<Point> {
  const usable = new Set<Point>();
  const values = new Set(all.filter(({ isChanged }) => !isChanged).map(({ node }) => node));
  // An update holds the address of its target while its operands run, and a guard may run twice.
  const barred = new Set<TreeNode>();
  for (const node of nodes.toReversed()) {
    const parent = parents.get(node);
    const isGuard = parent?.kind === "match" && parent.arms.some(({ guard }) => guard === node);
    if (parent && (barred.has(parent) || isGuard || (parent.kind === "assign" && isUpdate(parent)))) barred.add(node);
    else if (!("type" in node)) usable.add(flow.before(node));
    else if (startOf(node) ? values.has(node) : node.kind === "call" || node.kind === "if" || node.kind === "match")
      usable.add(flow.after(node));
    if (!barred.has(node) && "type" in node && (parent?.kind === "if" || parent?.kind === "match"))
      usable.add(flow.before(node));
  }
  return usable;
}
