// The shapes that each set off one of the loop passes.
import { growingLists } from "./growing-lists.ts";
import type { Scope } from "./scope.ts";

export const LOOP_SHAPES = { growingLists };

export function loopShape(scope: Scope): string {
  return scope.random.pick(Object.values(LOOP_SHAPES))(scope);
}
