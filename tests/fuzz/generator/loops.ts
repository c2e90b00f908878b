// The shapes that each set off one of the loop passes.
import { choices } from "./choices.ts";
import { growingLists } from "./growing-lists.ts";
import { columnWalks, rowsApart } from "./nests.ts";
import type { Scope } from "./scope.ts";
import { boundedSums, powersOfTwo, shortSearches, weightedSums } from "./short-loops.ts";
import { floatSums, vectorLoops } from "./vector-loops.ts";

export const LOOP_SHAPES = {
  choices,
  floatSums,
  growingLists,
  vectorLoops,
  columnWalks,
  shortSearches,
  weightedSums,
  boundedSums,
  rowsApart,
  powersOfTwo,
};

export function loopShape(scope: Scope): string {
  return scope.random.pick(Object.values(LOOP_SHAPES))(scope);
}
