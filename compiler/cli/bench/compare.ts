import type { Measurement } from "../../../runtime/core/measure.ts";

/** Two processes differ by this much with the same code, through its placement in memory and the processor's clock. */
const SMALLEST_CHANGE = 0.05;

export interface Comparison {
  readonly verdict: "faster" | "slower" | "within noise";
  /** The baseline's figures. */
  readonly before: Pick<Measurement, "median" | "allocations" | "bytes">;
}

/** A change counts if the middle halves of the two sets of samples lie apart, and the medians do by enough. */
export function compare(now: Measurement, before: Measurement, threshold = SMALLEST_CHANGE): Comparison {
  const isAhead = (a: Measurement, b: Measurement): boolean => a.high < b.low && a.median * (1 + threshold) < b.median;
  const verdict = isAhead(now, before) ? "faster" : isAhead(before, now) ? "slower" : "within noise";
  return { verdict, before: { median: before.median, allocations: before.allocations, bytes: before.bytes } };
}
