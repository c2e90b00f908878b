import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { BenchError } from "./process.ts";

const PAGE = "docs/performance.md";

/** A table that reads as well in a terminal as on a page. The first row is its head; figures align right. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return [rows[0], rule, ...rows.slice(1)].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

export function formatRatio(ratio: number): string {
  return `${ratio.toFixed(2)}×`;
}

export function formatVerdict(met: boolean): string {
  return met ? "met" : "missed";
}

export function describeMethod(runs: number, tools: readonly string[]): string {
  const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores`;
  const software = [`Node ${process.versions.node}`, ...tools].join(", ");
  return `Median of ${runs} ${runs === 1 ? "run" : "runs"} on ${machine}, with ${software}.`;
}

/** Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->` in the performance page. */
export function rewriteSection(name: string, text: string): void {
  const page = readFileSync(PAGE, "utf8");
  const [opening, closing] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
  if (start < 0 || end < start) throw new BenchError(`${PAGE} lacks the markers ${opening} and ${closing}`);
  writeFileSync(PAGE, `${page.slice(0, start)}${opening}\n\n${text}\n\n${page.slice(end)}`);
}
