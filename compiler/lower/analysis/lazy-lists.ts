// Which lists need not be built. The stdlib marks a function such as `get_keys` with `@lazy`, naming another that gives
// a lazy list: a copy of the map that answers as the list would.
//
//   auto keys = cache.get_keys()             auto keys = (a lazy list of cache)
//   cache.remove(keys[0])               →    cache.remove(keys._item(0))
//
// Invariant: a lazy list is only walked, searched, counted or indexed, so no code that expects a list ever gets one.
//
// It is sound because a lazy list holds a value, which later changes to the map do not reach. But such a change would then
// copy the map, and share all that is in it. So a list is still built if the map may change while it is in use.
import type { FunctionSymbol, Variable } from "../../check/symbols.ts";
import type { Expression, ExpressionOf, Pattern, TreeNode } from "../../check/tree.ts";
import type { Frame } from "../frame.ts";
import { mayHoldHandle } from "../places/variables.ts";
import { controlFlowOf, flood, type Point } from "./control-flow.ts";
import { type Mentions, mentionsIn, pathOf } from "./mentions.ts";
import { changedBy } from "./nodes.ts";
import { isSame } from "./sameness.ts";

const READERS: ReadonlySet<string> = new Set([
  "size",
  "len",
  "is_empty",
  "contains",
  "index_of",
  "map",
  "filter",
  "fold",
]);
/** On a list that is not used again, these only read too. */
const POPS: ReadonlySet<string> = new Set(["pop", "pop_back"]);

/** The calls that are to give lazy lists, and each mention of a variable that holds one. */
export function findLazyLists(frame: Frame, symbol: FunctionSymbol): Set<Expression> {
  const lazyLists = new Set<Expression>();
  const mentions = mentionsIn(symbol);
  for (const node of mentions.nodes) {
    if (node.kind !== "call" || !node.callee.attributes.has("lazy")) continue;
    const parent = mentions.parents.get(node);
    const uses = parent?.kind === "declare" ? usesOf(frame, mentions, parent.variable) : [node];
    if (!uses?.every((use) => isOnlyRead(mentions, node, use)) || mayCostMore(frame, symbol, node, uses)) continue;
    if (isUsedAfterPop(symbol, node, uses)) continue;
    lazyLists.add(node);
    for (const use of uses) lazyLists.add(use);
  }
  return lazyLists;
}

/** Nothing if other code could see the variable, or could tell when it lets go of a handle. */
function usesOf(frame: Frame, { nodes }: Mentions, variable: Variable): Expression[] | undefined {
  const isCaptured = nodes.some((node) => node.kind === "lambda" && node.captures.includes(variable));
  if (variable.storage === "global" || isCaptured || mayHoldHandle(frame.layoutOf(variable.type))) return undefined;
  return nodes.filter((node): node is Expression => node.kind === "variable" && node.variable === variable);
}

function isOnlyRead(mentions: Mentions, source: ExpressionOf<"call">, use: Expression): boolean {
  const reader = mentions.parents.get(use);
  // Any item but a range's may take a walk to reach, so a variable that is indexed at will is better off as a list.
  const isQuick = (index: Expression): boolean => use === source || !source.receiver || isNearAnEnd(index, use);
  switch (reader?.kind) {
    case "for":
      return reader.source === use;
    case "in":
      return reader.container === use;
    case "index":
      return reader.object === use && isQuick(reader.index) && (use === source || isReadAsValue(mentions, reader));
    case "match":
      return reader.subject === use && reader.arms.every(({ pattern }) => needsOnlyItems(mentions, pattern));
    case "call": {
      const { name } = reader.callee;
      if (reader.receiver !== use) return false;
      return READERS.has(name) || (name === "get" && isQuick(reader.args[0])) || POPS.has(name);
    }
    default:
      return false;
  }
}

function isUsedAfterPop(symbol: FunctionSymbol, source: Expression, uses: readonly Expression[]): boolean {
  const { parents } = mentionsIn(symbol);
  const readers = uses.flatMap((use) => (use !== source && parents.get(use)) || []);
  const pops = readers.filter((reader) => reader.kind === "call" && POPS.has(reader.callee.name));
  if (pops.length === 0) return false;
  const flow = controlFlowOf(symbol);
  const made = flow.after(source);
  const next = pops.flatMap((pop) => flow.after(pop).successors);
  const later = flood(next, "successors", (point) => point === made);
  // A method reaches its receiver only after its arguments, and one of those may pop.
  const calls = readers.filter(({ kind }) => kind === "call" || kind === "index");
  return [...uses, ...calls].some((node) => later.has(flow.after(node)));
}

/** A literal, or the size less a literal. */
function isNearAnEnd(index: Expression, list: Expression): boolean {
  if (index.kind === "literal") return Math.abs(Number(index.value)) <= MAX_FROM_AN_END;
  if (index.kind !== "arithmetic" || index.operator !== "-" || index.left.kind !== "call") return false;
  const { callee, receiver } = index.left;
  const isSize = (callee.name === "size" || callee.name === "len") && receiver !== undefined && isSame(receiver, list);
  return isSize && index.right.kind === "literal" && isNearAnEnd(index.right, list);
}

const MAX_FROM_AN_END = 8;

/** A lazy list has no places in it, and a method of the program's may want its receiver as one. */
function isReadAsValue({ parents }: Mentions, item: Expression): boolean {
  let place = item;
  let parent = parents.get(place);
  while ((parent?.kind === "field" || parent?.kind === "index") && parent.object === place) {
    place = parent;
    parent = parents.get(place);
  }
  if (!parent || changedBy(parent) === place) return !parent;
  if (parent.kind !== "call" && parent.kind !== "dispatch") return true;
  return parent.receiver !== place || (parent.kind === "call" && parent.callee.span.file.isStdlib);
}

function needsOnlyItems({ nodes }: Mentions, pattern: Pattern): boolean {
  if (pattern.kind !== "any" && pattern.kind !== "list") return false;
  const others = pattern.kind === "any" ? pattern.variable : pattern.rest?.variable;
  return (
    !others ||
    !nodes.some((node) =>
      node.kind === "variable" ? node.variable === others : node.kind === "lambda" && node.captures.includes(others),
    )
  );
}

/** Whether its source may change, or be due to be dropped, while the lazy list is still needed. */
function mayCostMore(
  frame: Frame,
  symbol: FunctionSymbol,
  source: ExpressionOf<"call">,
  uses: readonly Expression[],
): boolean {
  const { receiver } = source;
  if (!receiver) return false;
  const { aliasAnalysis } = frame;
  const { nodes, parents, all } = mentionsIn(symbol);
  const readers = uses.flatMap((use) => parents.get(use) ?? []);
  const path = pathOf(receiver);
  // Whatever the value is shared with is out of sight.
  if (!path) return frame.layoutOf(receiver.type).kind !== "string" && !(uses[0] === source && isBrief(readers[0]));
  const { bits } = aliasAnalysis.storageOf(path.start);
  const changes = [
    ...all.flatMap((mention) => (aliasAnalysis.affects(mention, path, "change") && mention.consumer) || []),
    ...nodes.filter((node) => aliasAnalysis.calleesAffect(node, bits, "change")),
  ];
  if (changes.length === 0) return false;
  const flow = controlFlowOf(symbol);
  const made = flow.after(source);
  const lastUse = (reader: TreeNode): Point =>
    (reader.kind === "for"
      ? flow.bindings.get(reader.variable)
      : reader.kind === "match" && flow.decisions.get(reader)) || flow.after(reader);
  const needed = flood(readers.map(lastUse), "predecessors", (point) => point === made);
  return changes.some((change) => needed.has(flow.after(change)));
}

/** Whether it is over before any statement of the program's runs. */
function isBrief(reader: TreeNode): boolean {
  if (reader.kind === "call") return !["map", "filter", "fold"].includes(reader.callee.name);
  return reader.kind === "in" || reader.kind === "index";
}
