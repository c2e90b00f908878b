// Which objects a cycle can pass through.
//
// Invariant: every cycle of objects contains an *anchor*, a cell or a handle whose type can reach itself. Any other
// object is filled when it is made, or changed only while it has one owner, so nothing that it holds can hold it.
//
// The graph is of types and not of shapes, since all closures share one shape. A function type leads to what the
// lambdas of that type capture, a `dyn` to the classes that are put in it, and a reference to the roots that it names:
//
//   auto n = 0  auto next = func() returns int { n++  return n }      cell<int> leads nowhere
//   walk = func(int i) returns int { return walk(i - 1) }             cell<func(int) int> → func(int) int → the cell
import type { Shape } from "../../ir/memory.ts";
import { TransitiveClosure } from "../../ir/transitive.ts";
import { isHandle, type Layout } from "../data/layout.ts";
import type { Root } from "../places/places.ts";
import type { Unit } from "../unit.ts";

/** A type, or the shape of a cell. */
export type Holder = Layout | Shape;

/** Gives what a holder may hold directly, by the code that has been lowered. */
export function holdingGraph(unit: Unit): (holder: Holder) => readonly Holder[] {
  const { layouts } = unit;
  const contents = new Map<Shape, Layout>();
  const holderOf = ({ kind, layout }: Root): Holder => {
    if (kind === "reference") return layouts.of({ kind: "reference", target: layout.type });
    if (kind !== "cell") return layout;
    contents.set(layouts.cell(layout), layout);
    return layouts.cell(layout);
  };
  return (holder: Holder): readonly Holder[] => {
    if ("forms" in holder) return [contents.get(holder) ?? []].flat();
    switch (holder.kind) {
      case "scalar":
      case "string":
        return [];
      case "list":
        return [layouts.argument(holder, 0)];
      case "record":
      case "object":
        return holder.members.map((member) => member.layout);
      case "union":
      case "nullable":
      case "node":
        return holder.cases.flatMap((each) => each.payload);
      case "closure":
        return (unit.captures.get(holder) ?? []).map(holderOf);
      case "dyn":
        return unit.dyns.get(holder)?.details() ?? [];
      case "reference":
        return (unit.references.get(layouts.of(holder.target))?.details() ?? []).flatMap(({ root, steps }) => [
          ...(root.kind === "global" ? [] : [holderOf(root)]),
          ...steps.flatMap((step) => (step.kind === "entry" ? [step.key.layout] : [])),
        ]);
    }
  };
}

/** All of the program must have been lowered. */
export function findAnchors(unit: Unit): Shape[] {
  const heldBy = holdingGraph(unit);
  const met: Holder[] = [];
  const graph = new TransitiveClosure<Holder>((holder) => {
    met.push(holder);
    return { bits: 0n, edges: heldBy(holder) };
  });
  for (const layout of unit.layouts.all()) graph.bitsOf(layout);
  return met
    .filter((holder) => graph.reachesItself(holder))
    .flatMap((holder) =>
      "forms" in holder ? [holder] : holder.kind === "object" && isHandle(holder) ? [holder.shape] : [],
    );
}
