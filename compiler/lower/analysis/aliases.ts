// Alias analysis within one function: which of the places that it names may be the same.
//
// Invariant: "no" is certain, and "may" is not. Under value semantics two variables never share a part, so code reaches
// a place only by naming its root, by following a reference that may name it, or by a call that mod/ref analysis says
// may reach it. Paths from one start are apart once they name different fields; any two indexes may be equal.
//
//   a.xs[i] and a.ys[j] are apart; a.xs[i] and a.xs[j] may overlap; so may a global and `*r`, for an `r` from elsewhere
import type { Variable } from "../../check/symbols.ts";
import type { Expression, TreeNode } from "../../check/tree.ts";
import type { Frame } from "../frame.ts";
import { sharedBits } from "../places/places.ts";
import { affects, type Mention, mentionsIn, type Path, relate } from "./mentions.ts";
import { EVERYTHING, type Usage } from "./mod-ref.ts";
import { isReference, type PlaceStart, startOf, withoutRoundTrip } from "./nodes.ts";
import { isSame } from "./sameness.ts";

/** The storage that a place lies in. */
export interface Storage {
  /** Absent behind a reference from elsewhere. */
  readonly variable?: Variable;
  /** The bits under which other code may know it; none if it is private to this call of the function. */
  readonly bits: bigint;
  /** Whether it is gone once the function returns. */
  readonly isLocal: boolean;
}

const UNKNOWN: Storage = { bits: EVERYTHING, isLocal: false };

export class AliasAnalysis {
  /** What each local variable that is only a name for a place was given. */
  private readonly targets = new Map<Variable, Expression>();

  constructor(private readonly frame: Frame) {
    for (const node of frame.symbol ? mentionsIn(frame.symbol).nodes : []) {
      if (node.kind !== "declare" || !node.value || !frame.unit.escapes.isAlias(node.variable)) continue;
      this.targets.set(node.variable, withoutRoundTrip(node.value));
    }
  }

  storageOf(start: PlaceStart): Storage {
    for (let current: Expression = start; current.kind === "deref"; ) {
      let reference: Expression = current.reference;
      while (reference.kind === "variable") {
        const { variable }: { variable: Variable } = reference;
        const target = this.targets.get(variable);
        if (!target) return this.frame.aliases.has(variable) ? { variable, bits: 0n, isLocal: false } : UNKNOWN;
        if (target.kind === "reference" && !startOf(target.target)) return { variable, bits: 0n, isLocal: true };
        reference = target;
      }
      const next: PlaceStart | undefined = reference.kind === "reference" ? startOf(reference.target) : undefined;
      if (next?.kind === "variable") return this.storageOfVariable(next.variable);
      if (!next) break;
      current = next;
    }
    return start.kind === "variable" ? this.storageOfVariable(start.variable) : UNKNOWN;
  }

  /** Whether a mention may have that effect on the value in a place. */
  affects(mention: Mention, place: Path, usage: Usage): boolean {
    if (!this.mayOverlap(mention, place, usage)) return false;
    return !haveOneStart(mention, place) || affects(mention, place.steps, usage);
  }

  /** Whether a mention, made for that effect, may name the place, a part of it, or something around it. */
  mayOverlap(mention: Mention, place: Path, usage: Usage): boolean {
    if (usage === "change" && !mention.isChanged) return false;
    if (haveOneStart(mention, place)) return relate(mention.steps, place.steps) !== "apart";
    if (isReferenceVariable(mention) || isReferenceVariable(place)) return false;
    const a = this.storageOf(mention.start);
    const b = this.storageOf(place.start);
    return (a.variable !== undefined && a.variable === b.variable) || (a.bits & b.bits) !== 0n;
  }

  /** Whether the code that a node runs may have that effect on storage with these bits, other than through operands. */
  calleesAffect(node: TreeNode, bits: bigint, usage: Usage): boolean {
    const { modRef } = this.frame.unit;
    return bits !== 0n && (modRef.of(modRef.calleesOf(node), usage) & bits) !== 0n;
  }

  private storageOfVariable(variable: Variable): Storage {
    const { escapes, modRef } = this.frame.unit;
    const root = this.frame.roots.get(variable);
    const isShared = variable.storage === "global" || escapes.needsCell(variable);
    const canChange = !variable.isConst && !variable.span.file.isStdlib;
    const bits = root ? sharedBits(this.frame, root) : isShared && canChange ? modRef.bitOf(variable) : 0n;
    return { variable, bits, isLocal: !isShared && variable.storage !== "self" };
  }
}

/** A reference that is not in a variable may be another one each time that it is worked out. */
export function haveOneStart({ start: a }: Path, { start: b }: Path): boolean {
  return isSame(a, b) && (a.kind === "variable" || a.reference.kind === "variable");
}

/** No reference can name one. */
function isReferenceVariable({ start }: Path): boolean {
  return start.kind === "variable" && isReference(start.type);
}
