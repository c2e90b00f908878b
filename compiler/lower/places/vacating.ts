// Drops the value of a place that is dead, where `analysis/put-back.ts` has found that to save a copy.
import type { Expression } from "../../check/tree.ts";
import { builtinOf, slotTypes } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { hasZero } from "../values/zero.ts";
import { vacate } from "./access.ts";
import { locate } from "./locations.ts";
import { type Place, placeOf } from "./places.ts";

export function vacateAll(frame: Frame, places: readonly Expression[] | undefined): void {
  if (!places || frame.isEarly) return;
  const { code, unit } = frame;
  frame.isEarly = true;
  for (const place of places) {
    // A handle must close when it is overwritten, and no sooner.
    code.provided(unit.holdsNoHandle(slotTypes(frame.layoutOf(place.type))), () =>
      code.block([], (missing) => {
        const found = placeOf(frame, place);
        if (!marksWholeAsSet(found)) vacate(frame, locate(frame, found, "replace", missing));
        return [];
      }),
    );
  }
  frame.isEarly = false;
}

/** A tuple counts as unset while a part that has no zero value is empty, and even a store to that part checks it. */
function marksWholeAsSet({ root, steps }: Place): boolean {
  const part = steps.at(-1);
  return part !== undefined && builtinOf((steps.at(-2) ?? root).layout) === "tuple" && !hasZero(part.layout);
}
