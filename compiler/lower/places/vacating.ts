// Drops the value of a place that is dead, where `analysis/put-back.ts` has found that to save a copy.
import type { Expression } from "../../check/tree.ts";
import { slotTypes } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { locate, vacate } from "./locations.ts";
import { placeOf } from "./places.ts";

export function vacateAll(frame: Frame, places: readonly Expression[] | undefined): void {
  if (!places || frame.isEarly) return;
  const { code, unit } = frame;
  frame.isEarly = true;
  for (const place of places) {
    // A handle must close when it is overwritten, and no sooner.
    code.provided(unit.holdsNoHandle(slotTypes(frame.layoutOf(place.type))), () =>
      code.block([], (missing) => {
        vacate(frame, locate(frame, placeOf(frame, place), "replace", missing));
        return [];
      }),
    );
  }
  frame.isEarly = false;
}
