import type { NamedSymbol } from "../../check/symbols.ts";
import type { Substitution } from "../../check/types.ts";
import type { Edit } from "../../diagnostics/fix.ts";
import { describe, type Kind } from "../describe.ts";

/** A lower one is likelier to be wanted. */
export const Rank = { expected: 0, local: 1, declared: 2, library: 3, keyword: 4, unimported: 5 } as const;

export interface Completion {
  readonly label: string;
  readonly kind: Kind | "keyword" | "arm";
  readonly rank: number;
  readonly declaration?: string;
  readonly documentation?: string;
  /** What to write, if that is not the label. Its later lines are indented already. */
  readonly text?: string;
  /** Where in that to leave the cursor, if not at its end. */
  readonly caret?: number;
  /** The import that it needs. */
  readonly also?: Edit;
}

export function itemFor(label: string, symbol: NamedSymbol, rank: number, substitution?: Substitution): Completion {
  return { label, rank, ...describe(symbol, substitution) };
}

export function keywordItems(words: readonly string[]): Completion[] {
  return words.map((label) => ({ label, kind: "keyword", rank: Rank.keyword }));
}
