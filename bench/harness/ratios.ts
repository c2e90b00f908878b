import type { LanguageId } from "./languages.ts";
import type { Figures, Result } from "./measure.ts";

export type Metric = keyof Figures;

/** One language's figure over another's, for each workload; nothing unless both were measured. */
export function ratios(
  results: readonly Result[],
  metric: Metric,
  language: LanguageId,
  peer: LanguageId,
): number[] | undefined {
  const found: number[] = [];
  for (const { figures } of results) {
    const [own, other] = [figures[language]?.[metric], figures[peer]?.[metric]];
    if (own === undefined || other === undefined) return undefined;
    found.push(own / other);
  }
  return found;
}
