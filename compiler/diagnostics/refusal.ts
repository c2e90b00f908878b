import type { Diagnostic } from "./diagnostic.ts";

/** Thrown for the one kind of error that only generating code can find: a function that no engine would load. */
export class Refusal extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}
