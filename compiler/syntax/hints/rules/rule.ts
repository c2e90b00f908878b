import type { Code } from "../../../diagnostics/diagnostic.ts";

/** What was being parsed: an item of a block, or the header before one. */
export type Construct = "statement" | "member" | "variant" | "arm" | "condition" | "for" | "signature" | "class";

/** A hint for syntax of another language, which it knows by the text on either side of the token that did not fit. */
export interface HintRule {
  readonly within?: readonly Construct[];
  /** Matches the statement, or its last line, up to the token. */
  readonly before?: RegExp;
  /** Matches the rest of the line, from the token on. */
  readonly after?: RegExp;
  /** Matches what the grammar expected. */
  readonly expected?: RegExp;
  readonly code: Code;
  readonly message: string;
  /** A function gets the groups of `before` and then those of `after`. */
  readonly help: string | ((...groups: string[]) => string);
}
