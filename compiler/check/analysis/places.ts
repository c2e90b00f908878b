import type { Expression, ExpressionOf } from "../tree.ts";
import { isPrimitive } from "../types.ts";
import { classOf } from "../typing/shapes.ts";

/** The way from a variable, or a temporary, to a part of it. */
export interface Path {
  /** Absent where the way leads through a handle, whose copies share one object. */
  readonly root?: Expression;
  readonly fields: readonly ExpressionOf<"field">[];
  readonly passesReference: boolean;
}

export function pathOf(place: Expression): Path {
  const fields: ExpressionOf<"field">[] = [];
  let passesReference = false;
  for (let step = place; ; ) {
    if (step.kind === "deref") {
      passesReference = true;
      step = step.reference;
    } else if (step.kind === "index" && !isPrimitive(step.object.type, "string")) {
      step = step.object;
    } else if (step.kind === "field") {
      if (!passesReference) fields.push(step);
      if (classOf(step.object.type)?.isHandle) return { fields, passesReference };
      step = step.object;
    } else {
      return { root: step, fields, passesReference };
    }
  }
}

export function isPlace(expression: Expression): boolean {
  const { root, passesReference } = pathOf(expression);
  return passesReference || !root || root.kind === "variable";
}
