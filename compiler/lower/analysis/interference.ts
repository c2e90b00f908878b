// Alias analysis within one function: what a piece of code can do to a place.
//
// Invariant: "no" is certain, and "may" is not. Under value semantics two variables never share a part, so code reaches
// a place only by naming its root, by following a reference that may name it, or by a call that mod/ref analysis says
// may reach it. Paths from one root are apart once they name different fields; any two indexes may be equal.
//
//   a.xs[i] and a.ys[j] are apart; a.xs[i] and a.xs[j] may overlap; so may a global and `*r`, for an `r` from elsewhere
import type { Expression } from "../../check/tree.ts";
import type { Frame } from "../frame.ts";
import { mayOverlap, type Root, rootBehind, rootOf, sharedBits } from "../places/places.ts";
import { isConstrained } from "../values/constraints.ts";
import type { Callee } from "./escapes.ts";
import type { Effect } from "./mod-ref.ts";
import { changedBy, isReference, nodesOf, startOf, type TreeNode } from "./nodes.ts";

function pathOf(place: Expression): Expression[] {
  const path = [place];
  for (let part = place; part.kind === "field" || part.kind === "index"; part = part.object) path.push(part.object);
  return path.reverse();
}

/** Whether two expressions are written alike and have no effects, so that they have the same value. */
export function isSame(a: Expression, b: Expression): boolean {
  if (!isSameStep(a, b)) return false;
  const these = nodesOf([a]);
  const those = nodesOf([b]);
  return these.length === those.length && these.every((node, index) => isSameStep(node, those[index]));
}

/** Each of these kinds has a fixed number of operands, so equal sequences of nodes are equal trees. */
function isSameStep(a: TreeNode, b: TreeNode): boolean {
  switch (a.kind) {
    case "literal":
      return b.kind === a.kind && Object.is(a.value, b.value);
    case "variable":
      return b.kind === a.kind && a.variable === b.variable;
    case "deref":
    case "index":
      return b.kind === a.kind;
    case "field":
      return b.kind === a.kind && a.name === b.name;
    case "arithmetic":
      return b.kind === a.kind && a.operator === b.operator;
    default:
      return false;
  }
}

/** Some statements or expressions, to be asked about. */
export class Code {
  readonly nodes: readonly TreeNode[];

  constructor(
    private readonly frame: Frame,
    roots: readonly TreeNode[],
  ) {
    this.nodes = nodesOf(roots);
  }

  /** The whole places in it that may share a part with `place`. */
  mentionsOf(place: Expression): Expression[] {
    const inner = new Set<TreeNode>();
    for (const node of this.nodes) {
      if (node.kind === "field" || node.kind === "index") inner.add(node.object);
      else if (node.kind === "deref") inner.add(node.reference);
    }
    return this.nodes.filter(
      (node): node is Expression => "type" in node && !inner.has(node) && this.overlaps(node, place),
    );
  }

  /** Whether something that it calls may use the place's root. */
  callsReach(place: Expression, effect: Effect): boolean {
    const root = rootOf(this.frame, place);
    const bits = root ? sharedBits(this.frame, root) : 0n;
    const { modRef } = this.frame.unit;
    return bits !== 0n && this.nodes.some((node) => (modRef.of(modRef.calleesOf(node), effect) & bits) !== 0n);
  }

  mayTouch(place: Expression): boolean {
    return this.mentionsOf(place).length > 0 || this.mayTouchUnnamed(place);
  }

  /** Whether it may use the place without naming it: in a call, or in a constraint that a change beside it sets off. */
  mayTouchUnnamed(place: Expression): boolean {
    const { frame } = this;
    const isWatched = (part: Expression): boolean =>
      part.kind === "field" &&
      isConstrained(frame, frame.layoutOf(part.object.type), part.name) &&
      this.mayChange(part.object);
    return this.callsReach(place, "touch") || pathOf(place).some(isWatched);
  }

  mayChange(place: Expression): boolean {
    const changes = (node: TreeNode): boolean => {
      const changed = changedBy(node) ?? (node.kind === "variable" && isReference(node.type) ? node : undefined);
      return changed !== undefined && this.overlaps(changed, place);
    };
    return this.nodes.some(changes) || this.callsReach(place, "change");
  }

  /** Whether it may change the place, or anything that the place's indexes and references are read from. */
  mayRedirect(place: Expression): boolean {
    const inputs = pathOf(place).flatMap((part) =>
      part.kind === "index" ? [part.index] : part.kind === "deref" ? [part.reference] : [],
    );
    const variables = nodesOf(inputs).filter((node) => node.kind === "variable" || node.kind === "deref");
    return variables.some((variable) => !this.isFixedName(variable) && this.mayChange(variable));
  }

  /** Whether it changes nothing, and runs none of the program's own functions. */
  onlyReads(): boolean {
    const isHarmless = (callee: Callee): boolean =>
      typeof callee !== "string" && callee.span.file.isLibrary && this.frame.unit.modRef.of([callee], "touch") === 0n;
    return this.nodes.every((node) => "type" in node && this.frame.unit.modRef.calleesOf(node).every(isHarmless));
  }

  mayLeave(): boolean {
    return this.nodes.some(
      ({ kind }) => kind === "use" || kind === "return" || kind === "break" || kind === "continue",
    );
  }

  private isFixedName(node: Expression): boolean {
    return node.kind === "variable" && this.frame.aliases.has(node.variable);
  }

  private overlaps(node: Expression, place: Expression): boolean {
    const root = this.rootNamedBy(node);
    const other = rootOf(this.frame, place);
    if (!root || !other || !mayOverlap(this.frame, root, other)) return false;
    const path = pathOf(node);
    const otherPath = pathOf(place);
    const partsWays = (part: Expression, index: number): boolean => {
      const counterpart = otherPath[index];
      return part.kind === "field" && counterpart?.kind === "field" && part.name !== counterpart.name;
    };
    return !(isSame(path[0], otherPath[0]) && path.some(partsWays));
  }

  /** An alias that is handed on stands for its target. */
  private rootNamedBy(node: Expression): Root | "unknown" | undefined {
    if (this.isFixedName(node)) return rootBehind(this.frame, node);
    return startOf(node) && rootOf(this.frame, node);
  }
}
