// Whether the indexes of a place can be evaluated ahead of their turn, so that nothing could tell.
//
// They must have no effects, and what they are computed from must not change in between. Nor may they panic, which
// would come too soon: so each part either cannot fail, or has just been evaluated from the same inputs. Arithmetic
// counts as unable to fail, since it is done without checks; if it overflows, the store that follows panics.
import { childrenOf, nodesOf } from "../../check/analysis/walk.ts";
import type { Expression, TreeNode } from "../../check/tree.ts";
import { involvesUserCode } from "../data/type-table.ts";
import type { Frame } from "../frame.ts";
import { hasZero } from "../values/zero.ts";
import { type ControlFlow, flood, type Point } from "./control-flow.ts";
import { Mentions, partsReadBy } from "./mentions.ts";
import { EVERYTHING } from "./mod-ref.ts";
import { changedBy, isReference } from "./nodes.ts";
import { isSame } from "./sameness.ts";

const TOTAL_METHODS: ReadonlySet<string> = new Set(["size", "len", "length", "is_empty", "to_string"]);

export class EarlyEvaluation {
  /** The points at which the place may come to name another one. */
  readonly redirections: Point[] = [];
  /** For each part that could fail, the points at which one like it has succeeded. */
  private readonly precedents: Set<Point>[] = [];

  /** Nothing if the place's indexes have effects. */
  static of(frame: Frame, mentions: Mentions, flow: ControlFlow, place: Expression): EarlyEvaluation | undefined {
    const { modRef } = frame.unit;
    const isPure = (node: TreeNode): boolean =>
      "type" in node &&
      !changedBy(node) &&
      (node.kind === "variable" || modRef.calleesOf(node).every((callee) => modRef.isPure(callee)));
    const nodes = nodesOf([place]);
    const isHandedOn = (node: TreeNode): boolean =>
      node.kind !== "deref" && childrenOf(node).some((child) => child && "type" in child && isReference(child.type));
    // `isSame` knows only the kinds of node that compute a value and do nothing else.
    if (!isSame(place, place) || !nodes.every(isPure) || nodes.some(isHandedOn)) return undefined;
    return new EarlyEvaluation(frame, mentions, flow, place, nodes);
  }

  private constructor(
    private readonly frame: Frame,
    private readonly mentions: Mentions,
    private readonly flow: ControlFlow,
    place: Expression,
    nodes: readonly TreeNode[],
  ) {
    this.findRedirections(place, nodes);
    for (let part = place; ; part = part.object) {
      const mayBeGone = part.kind === "deref" && frame.aliasAnalysis.storageOf(part).bits === EVERYTHING;
      const isSelfReference = part.kind === "variable" && frame.roots.get(part.variable)?.kind === "reference";
      if (mayBeGone || isSelfReference || (part !== place && !hasZero(frame.layoutOf(part.type)))) this.require(part);
      if (part.kind === "deref" && part.reference.kind !== "variable") this.require(part.reference);
      if (part.kind === "index") this.requireParts(part.index);
      if (part.kind !== "field" && part.kind !== "index") break;
    }
  }

  isRedirectedBy(operands: readonly Expression[]): boolean {
    const redirections = new Set(this.redirections);
    return nodesOf(operands).some((node) => redirections.has(this.flow.after(node)));
  }

  /** `disturbances` are the points at which something on the way to the place may change. */
  cannotFailAt(point: Point, disturbances: ReadonlySet<Point>): boolean {
    const changes = new Set([...this.redirections, ...disturbances, this.flow.entry]);
    return this.precedents.every((precedents) => {
      if (precedents.has(point)) return true;
      const since = flood([point], "predecessors", (previous) => precedents.has(previous));
      return ![...since].some((each) => changes.has(each));
    });
  }

  private findRedirections(place: Expression, nodes: readonly TreeNode[]): void {
    const { frame, flow, mentions } = this;
    const { aliasAnalysis, unit } = frame;
    const inputs = new Mentions([place]).all.filter(({ node }) => node !== place).flatMap(partsReadBy);
    const called = unit.modRef.of(
      nodes.flatMap((node) => (node.kind === "variable" ? [] : unit.modRef.calleesOf(node))),
      "touch",
    );
    const bits = inputs.reduce((all, { start }) => all | aliasAnalysis.storageOf(start).bits, called);
    for (const node of nodes) {
      const binding = node.kind === "variable" && flow.bindings.get(node.variable);
      if (binding) this.redirections.push(binding);
    }
    for (const mention of mentions.all) {
      if (!mention.isChanged || !mention.consumer) continue;
      const changesInput = inputs.some((input) => aliasAnalysis.affects(mention, input, "change"));
      if (changesInput || (aliasAnalysis.storageOf(mention.start).bits & called) !== 0n)
        this.redirections.push(flow.after(mention.consumer));
    }
    for (const node of mentions.nodes) {
      if (mentions.parents.get(node)?.kind === "deref" && node.kind === "variable") continue;
      if (!aliasAnalysis.calleesAffect(node, bits, "change")) continue;
      this.redirections.push(flow.after(node));
      const decision = node.kind === "match" && flow.decisions.get(node);
      if (decision) this.redirections.push(decision);
    }
  }

  private requireParts(index: Expression): void {
    const { unit } = this.frame;
    const hasOwnHash = unit.program.classes.some(({ methods }) => methods.has("hash"));
    if (hasOwnHash && involvesUserCode(this.frame.concrete(index.type))) {
      this.requireLookup(index);
      return;
    }
    const pending = [index];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!this.isTotal(node)) this.require(node);
      else for (const child of childrenOf(node)) if (child && "type" in child) pending.push(child);
    }
  }

  /** Whether it cannot fail once its operands have been evaluated. */
  private isTotal(node: Expression): boolean {
    switch (node.kind) {
      case "literal":
      case "tuple":
      case "unary":
      case "slice":
        return true;
      case "variable":
        return (
          this.frame.roots.get(node.variable)?.kind !== "reference" &&
          (isReference(node.type) || hasZero(this.frame.layoutOf(node.type)))
        );
      case "field":
        return hasZero(this.frame.layoutOf(node.type));
      case "deref":
        return (
          this.frame.aliasAnalysis.storageOf(node).bits !== EVERYTHING &&
          node.reference.kind === "variable" &&
          this.frame.aliases.has(node.reference.variable)
        );
      case "variant":
        return !node.variant.constraint;
      case "arithmetic": {
        const { operator, right } = node;
        if (operator === "/" || operator === "%") return right.kind === "literal";
        return operator !== "**" && !involvesUserCode(node.type);
      }
      case "call":
        return (
          node.callee.span.file.isStdlib &&
          TOTAL_METHODS.has(node.callee.name) &&
          !node.typeArgs.some((type) => node.callee.name === "to_string" && involvesUserCode(type))
        );
      default:
        return false;
    }
  }

  private require(part: Expression): void {
    // The way to a place that is changed is followed later than it is written.
    const unread = new Set<TreeNode>();
    for (const { node, isChanged } of this.mentions.all) {
      for (let inner = node; isChanged; inner = inner.object) {
        unread.add(inner);
        if (inner.kind !== "field" && inner.kind !== "index") break;
      }
    }
    const alike = this.mentions.nodes.filter((node) => "type" in node && !unread.has(node) && isSame(node, part));
    this.precedents.push(new Set(alike.map((node) => this.flow.after(node))));
  }

  /** A key's own `hash` may panic too, so the key must have been looked up before. */
  private requireLookup(key: Expression): void {
    const lookups = this.mentions.nodes.filter((node) => {
      const isGet = node.kind === "call" && node.callee.span.file.isStdlib && LOOKUPS.has(node.callee.name);
      const used = node.kind === "index" ? node.index : node.kind === "in" ? node.item : isGet && node.args[0];
      return used && isSame(used, key);
    });
    this.precedents.push(new Set(lookups.map((node) => this.flow.after(node))));
  }
}

const LOOKUPS: ReadonlySet<string> = new Set(["get", "get_or", "contains"]);
