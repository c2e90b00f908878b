import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { BenchError } from "./process.ts";

const PAGE = "docs/performance.md";

/** The first row is the table's head; figures align right. */
export function table([head, ...rows]: readonly (readonly string[])[]): string {
  const rule = head.map((_, column) => (column === 0 ? "---" : "---:"));
  const line = (row: readonly string[]): string => `|${row.map((cell) => (cell ? ` ${cell} |` : " |")).join("")}`;
  return [head, rule, ...rows].map(line).join("\n");
}

export function formatRatio(ratio: number): string {
  return `${ratio.toFixed(2)}×`;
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
