import type { LanguageId } from "./languages.ts";
import type { Figures, Result } from "./measure.ts";
import { geometricMean } from "./statistics.ts";

export type Metric = keyof Figures;

export interface Comparison {
  readonly mean: number;
  readonly worst: number;
  readonly worstWorkload: string;
}

/** One language's figure over another's; nothing unless both were measured. */
export function ratio({ figures }: Result, metric: Metric, language: LanguageId, peer: LanguageId): number | undefined {
  const [own, other] = [figures[language]?.[metric], figures[peer]?.[metric]];
  return own === undefined || other === undefined ? undefined : own / other;
}

/** Sums up the ratios of the workloads that have one. */
export function compare(
  results: readonly Result[],
  metric: Metric,
  language: LanguageId,
  peer: LanguageId,
): Comparison | undefined {
  const ratios = results.map((result) => ratio(result, metric, language, peer));
  const known = ratios.filter((value) => value !== undefined);
  if (known.length === 0) return undefined;
  const worst = Math.max(...known);
  return { mean: geometricMean(known), worst, worstWorkload: results[ratios.indexOf(worst)].workload };
}
