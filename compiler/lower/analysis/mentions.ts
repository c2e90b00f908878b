// The places that a piece of code names, and what it does with each.
import { childrenOf, nodesOf } from "../../check/analysis/walk.ts";
import type { FunctionSymbol, Variable } from "../../check/symbols.ts";
import type { Expression, TreeNode } from "../../check/tree.ts";
import { resolve } from "../../check/types.ts";
import { cached } from "../../support/memo.ts";
import type { Usage } from "./mod-ref.ts";
import { changedBy, isReference, type PlaceStart, startOf } from "./nodes.ts";

/** From a start to a place: the name of each field, and `undefined` for each index. */
export type Route = readonly (string | undefined)[];

export interface Path {
  readonly start: PlaceStart;
  readonly steps: Route;
}

export interface Mention extends Path {
  /** The whole place, or a variable that hands on the reference which it holds. */
  readonly node: Expression;
  /** What is given the place or its value, and as which operand. */
  readonly consumer?: TreeNode;
  readonly operand: Expression;
  /** Whether the consumer may change the place. */
  readonly isChanged: boolean;
}

export function pathOf(place: Expression): Path | undefined {
  const start = startOf(place);
  const steps: (string | undefined)[] = [];
  for (let part = place; part.kind === "field" || part.kind === "index"; part = part.object) {
    steps.push(part.kind === "field" ? part.name : undefined);
  }
  return start && { start, steps: steps.reverse() };
}

/** How one place lies to another with the same start. Any two indexes may be equal. */
export function relate(steps: Route, other: Route): "apart" | "around" | "within" {
  const partsWays = steps.some((name, index) => name !== undefined && (other[index] ?? name) !== name);
  return partsWays ? "apart" : steps.length < other.length ? "around" : "within";
}

export class Mentions {
  /** In the order of evaluation. */
  readonly nodes: readonly TreeNode[];
  readonly parents = new Map<TreeNode, TreeNode>();
  readonly all: Mention[] = [];

  constructor(roots: readonly TreeNode[]) {
    this.nodes = nodesOf(roots);
    for (const node of this.nodes) for (const child of childrenOf(node)) if (child) this.parents.set(child, node);
    for (const node of this.nodes) if ("type" in node) this.add(node);
  }

  private add(node: Expression): void {
    const parent = this.parents.get(node);
    const isInner = (parent?.kind === "field" || parent?.kind === "index") && parent.object === node && startOf(parent);
    const path = isInner ? undefined : pathOf(node);
    if (!path) return;
    const operand = parent?.kind === "reference" ? parent : node;
    const consumer = this.parents.get(operand);
    const isChanged = parent !== undefined && changedBy(parent) === node;
    this.all.push({ start: path.start, steps: path.steps, node, consumer, operand, isChanged });
    if (node.kind !== "variable" || !isReference(node.type) || parent?.kind === "deref") return;
    const start: PlaceStart = { kind: "deref", reference: node, type: node.type, span: node.span };
    this.all.push({ start, steps: [], node, consumer, operand, isChanged: true });
  }
}

const SIZE_METHODS: ReadonlySet<string> = new Set(["size", "len", "is_empty"]);
const KEY_QUERIES: ReadonlySet<string> = new Set(["contains", "get_keys"]);

/** Whether only a collection's size or a map's keys are asked for, and nothing that it holds. */
function readsOnlyOutline({ node, consumer }: Mention): boolean {
  const type = resolve(node.type);
  const isMap = type.kind === "named" && type.symbol.builtin === "map";
  if (consumer?.kind === "in") return isMap && consumer.container === node;
  if (consumer?.kind !== "call" || consumer.receiver !== node || !consumer.callee.span.file.isStdlib) return false;
  const { name } = consumer.callee;
  return isMap
    ? SIZE_METHODS.has(name) || KEY_QUERIES.has(name)
    : SIZE_METHODS.has(name) && type.kind === "named" && type.symbol.builtin === "list";
}

const bodies = new WeakMap<FunctionSymbol, Mentions>();

export function mentionsIn(symbol: FunctionSymbol): Mentions {
  return cached(bodies, symbol, () => new Mentions(symbol.body()));
}

/**
 * Whether a mention may have that effect on the part at `steps` from the same start. A function of the program's that
 * is given something around the part is followed, to see which fields it uses.
 */
export function affects(mention: Mention, steps: Route, usage: Usage): boolean {
  const pending = [{ mention, steps }];
  const asked = new Map<Variable, Set<string>>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const relation = relate(next.mention.steps, next.steps);
    if (relation === "apart" || (usage === "change" && !next.mention.isChanged)) continue;
    if (relation === "within") return true;
    if (readsOnlyOutline(next.mention)) continue;
    const given = formalFor(next.mention);
    if (!given) return true;
    const rest = next.steps.slice(next.mention.steps.length);
    const questions = asked.get(given.formal) ?? new Set<string>();
    if (questions.has(rest.join())) continue;
    asked.set(given.formal, questions.add(rest.join()));
    const { nodes, all } = mentionsIn(given.callee);
    if (nodes.some((node) => node.kind === "lambda" && node.captures.includes(given.formal))) return true;
    for (const inner of all) if (namesFormal(inner, given.formal)) pending.push({ mention: inner, steps: rest });
  }
  return false;
}

/** What matters of a value that is only read: all of it, or the parts that a function which is given it names. */
export function partsReadBy(mention: Mention): Path[] {
  const given = mention.isChanged ? undefined : formalFor(mention);
  if (!given) return [mention];
  const { nodes, all } = mentionsIn(given.callee);
  if (nodes.some((node) => node.kind === "lambda" && node.captures.includes(given.formal))) return [mention];
  return all
    .filter((inner) => namesFormal(inner, given.formal))
    .map(({ steps }) => ({ start: mention.start, steps: [...mention.steps, ...steps] }));
}

function formalFor({ consumer, operand }: Mention): { callee: FunctionSymbol; formal: Variable } | undefined {
  if (consumer?.kind !== "call" || consumer.callee.span.file.isStdlib) return undefined;
  const { callee, receiver, args } = consumer;
  const formal = operand === receiver ? callee.self : callee.params[args.indexOf(operand)];
  return formal && { callee, formal };
}

function namesFormal({ start }: Mention, formal: Variable): boolean {
  const named = isReference(formal.type) ? start.kind === "deref" && start.reference : start;
  return named && named.kind === "variable" && named.variable === formal;
}
