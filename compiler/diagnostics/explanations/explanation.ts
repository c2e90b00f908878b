import type { Code } from "../diagnostic.ts";

export interface Explanation {
  readonly about: string;
  /**
   * A program that has the mistake, and the same program put right. A line `// NAME.mux` starts another file, and `…`
   * stands for text that is too long to show.
   */
  readonly example?: readonly [wrong: string, right: string];
}

export type Explanations = Readonly<Record<Code, Explanation>>;

export function explained(about: string, wrong: string, right: string): Explanation {
  return { about, example: [wrong, right] };
}
