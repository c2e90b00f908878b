import { limitCodes } from "./codes.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { limits } from "./limits.ts";
import type { Span } from "./source.ts";

/** Thrown for the one kind of error that only generating code can find: code that is too large. */
export class Refusal extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function functionTooLarge(place: Span, message: string): Refusal {
  return new Refusal({
    severity: "error",
    code: limitCodes.functionTooLarge,
    span: { ...place, end: place.start },
    message,
    help: "split it into functions, or keep its data in lists",
  });
}

export function functionTooLong(place: Span): Refusal {
  return functionTooLarge(place, `by here, this function has more than ${limits.expressions} expressions`);
}
