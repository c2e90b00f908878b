// What a piece of code can do to a place, as far as alias analysis and mod/ref analysis tell.
import type { Expression, TreeNode } from "../../check/tree.ts";
import type { Frame } from "../frame.ts";
import { isConstrained } from "../values/constraints.ts";
import type { Callee } from "./escapes.ts";
import { Mentions, type Path, pathOf } from "./mentions.ts";
import type { Usage } from "./mod-ref.ts";

/** The objects around a place that have a constraint on it. A change to one of them may read the place. */
export function watchersOf(frame: Frame, place: Expression): Path[] {
  const watchers: Path[] = [];
  for (let part = place; part.kind === "field" || part.kind === "index"; part = part.object) {
    const isWatched = part.kind === "field" && isConstrained(frame, frame.layoutOf(part.object.type), part.name);
    const owner = isWatched && pathOf(part.object);
    if (owner) watchers.push(owner);
  }
  return watchers;
}

/** Some statements or expressions, to be asked about. */
export class Fragment {
  private readonly mentions: Mentions;

  constructor(
    private readonly frame: Frame,
    roots: readonly TreeNode[],
  ) {
    this.mentions = new Mentions(roots);
  }

  mayTouch(place: Expression): boolean {
    const isWatched = watchersOf(this.frame, place).some((owner) => this.may("change", owner));
    return isWatched || this.may("touch", pathOf(place));
  }

  mayChange(place: Expression): boolean {
    return this.may("change", pathOf(place));
  }

  /** Whether it changes nothing, and runs none of the program's own functions. */
  onlyReads(): boolean {
    const { modRef } = this.frame.unit;
    const isHarmless = (callee: Callee): boolean =>
      typeof callee !== "string" && callee.span.file.isStdlib && modRef.of([callee], "touch") === 0n;
    return this.mentions.nodes.every((node) => "type" in node && modRef.calleesOf(node).every(isHarmless));
  }

  private may(usage: Usage, place: Path | undefined): boolean {
    if (!place) return false;
    const { aliasAnalysis } = this.frame;
    const { bits } = aliasAnalysis.storageOf(place.start);
    return (
      this.mentions.all.some((mention) => aliasAnalysis.mayOverlap(mention, place, usage)) ||
      this.mentions.nodes.some((node) => aliasAnalysis.calleesAffect(node, bits, usage))
    );
  }
}
