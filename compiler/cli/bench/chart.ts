import { printable } from "../../diagnostics/excerpt.ts";
import type { Result } from "../../node/baseline.ts";
import { type Alignment, bar, formatBytes, formatCount, formatNanoseconds, formatTable } from "../table.ts";
import type { Paint } from "../terminal.ts";
import type { Comparison } from "./compare.ts";

const BAR_WIDTH = 20;
const ALIGNMENTS: readonly Alignment[] = ["left", "right", "right", "right", "right", "left", "left"];

export interface Row extends Result {
  /** Absent if there is no baseline, or it lacks this benchmark. */
  readonly comparison?: Comparison;
}

export function formatChart(rows: readonly Row[], isCompared: boolean, paint: Paint): string {
  const slowest = Math.max(...rows.map(({ median }) => median));
  const titles = ["benchmark", "median", "spread", "allocs", "bytes", "", ...(isCompared ? ["against baseline"] : [])];
  const cellsOf = (row: Row): string[] => [
    printable(row.name),
    paint("strong", formatNanoseconds(row.median)),
    `±${((50 * (row.high - row.low)) / row.median).toFixed(1)}%`,
    formatCount(row.allocations),
    formatBytes(row.bytes),
    paint("bar", bar(row.median / slowest, BAR_WIDTH)),
    ...(isCompared ? [describeChange(row, paint)] : []),
  ];
  return formatTable([titles.map((title) => paint("faint", title)), ...rows.map(cellsOf)], ALIGNMENTS);
}

function describeChange({ median, allocations, comparison }: Row, paint: Paint): string {
  if (!comparison) return "new";
  const { verdict, before } = comparison;
  const factor = (Math.max(median, before.median) / Math.min(median, before.median)).toFixed(2);
  const change =
    verdict === "within noise" ? verdict : paint(verdict === "faster" ? "good" : "bad", `${factor}× ${verdict}`);
  const allocated = formatCount(before.allocations);
  const others = allocated === formatCount(allocations) ? "" : `, ${allocated} allocs`;
  return `${change} ${paint("faint", `(was ${formatNanoseconds(before.median)}${others})`)}`;
}
