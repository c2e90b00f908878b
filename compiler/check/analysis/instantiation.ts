// Invariant: a program that passes has finitely many instantiations, and none with a type argument past the limit.
// Monomorphisation compiles each one separately, and would otherwise never end.
//
// Why it holds: a type argument is built from the type parameters of the generic that writes it, so types flow along a
// graph whose nodes are type parameters. Every place that supplies type arguments is an edge, calls through bounds
// included. A cycle whose edges all pass a bare parameter hands the same types round; one that wraps a parameter, as
// `f<T>` calling `f<list<T>>` does, grows for ever and is refused. What is left is acyclic between its strongly connected
// components, so one pass over them in order bounds the size of every type.
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { cached } from "../../support/memo.ts";
import { codes } from "../codes.ts";
import type { Generic, Instantiation } from "../findings.ts";
import { checkLimits } from "../limits.ts";
import type { TypeParameter } from "../symbols.ts";
import { resolve, type Type } from "../types.ts";
import { parametersIn, quoted, typesIn } from "../typing/shapes.ts";
import { components } from "./components.ts";

/** A type parameter of one generic. A method has its own for those of its class, since it is compiled only if called. */
interface Slot {
  readonly inflows: { readonly use: Instantiation; readonly parameter: TypeParameter; readonly argument: Type }[];
  /** The size of the largest type that it is given. */
  size: number;
}

/** Gives the generics that have no end. */
export function checkInstantiations(uses: readonly Instantiation[], diagnostics: Diagnostics): Set<Generic> {
  const slots = new Map<Generic, Map<TypeParameter, Slot>>();
  const slotOf = (generic: Generic, parameter: TypeParameter): Slot =>
    cached(
      cached(slots, generic, () => new Map()),
      parameter,
      () => ({ inflows: [], size: 1 }),
    );
  for (const use of uses) {
    for (const [parameter, argument] of use.substitution)
      slotOf(use.generic, parameter).inflows.push({ use, parameter, argument });
  }
  const sources = ({ use, argument }: Slot["inflows"][number]): Slot[] =>
    parametersIn(argument).map((each) => slotOf(use.within, each));
  const sizeOf = (type: Type, within: Generic): number =>
    typesIn(type).reduce((sum, part) => sum + (part.kind === "parameter" ? slotOf(within, part.parameter).size : 1), 0);
  const endless = new Set<Generic>();
  const all = [...slots.values()].flatMap((each) => [...each.values()]);
  for (const component of components(all, ({ inflows }) => inflows.flatMap(sources))) {
    const members = new Set(component);
    const inflows = component.flatMap((slot) => slot.inflows);
    const growing = inflows.find(
      (inflow) => resolve(inflow.argument).kind !== "parameter" && sources(inflow).some((slot) => members.has(slot)),
    );
    if (growing) {
      const { use, parameter, argument } = growing;
      const message = `instantiating '${use.generic.name}' would never end: each time, '${parameter.name}' grows to ${quoted(argument)}`;
      const help = "recurse with the same type arguments, and let an enum hold the nesting";
      diagnostics.error(codes.endlessInstantiation, use.span, message, help);
      for (const inflow of inflows) endless.add(inflow.use.generic);
      continue;
    }
    const sizes = inflows.map(({ use, argument }) => sizeOf(argument, use.within));
    const size = sizes.reduce((a, b) => Math.max(a, b), 1);
    if (size <= checkLimits.typeSize) {
      for (const slot of component) slot.size = size;
    } else if (endless.size === 0) {
      const { use } = inflows[sizes.indexOf(size)];
      const message = `a type argument of '${use.generic.name}' grows to more than ${checkLimits.typeSize} parts here`;
      diagnostics.error(codes.typeTooLarge, use.span, message, "pass simpler types from one generic to the next");
      endless.add(use.generic);
    }
  }
  return endless;
}
