// The table of the lines that copied most.
import type { CopyCount } from "../../../runtime/node/profiler.ts";
import { printable } from "../../diagnostics/excerpt.ts";
import type { SourceLocation } from "../../diagnostics/source.ts";
import type { Holder } from "../../driver/profile/holders.ts";
import type { CopySite } from "../../driver/profile/index.ts";
import { counted, formatTable } from "../table.ts";
import type { Paint } from "../terminal.ts";

const MAX_ROWS = 10;
/** A longer list of those who may have held a value says too little. */
const MAX_HOLDERS = 3;

interface Line {
  readonly place: SourceLocation;
  readonly sites: Set<CopySite>;
  times: number;
  bytes: number;
}

/** Empty if nothing was copied. */
export function formatCopies(counts: readonly CopyCount[], sites: readonly CopySite[], paint: Paint): string {
  const lines = byLine(counts, sites);
  if (lines.length === 0) return "";
  const rows = lines
    .slice(0, MAX_ROWS)
    .map((line) => [
      "copied",
      paint("strong", `${grouped(line.bytes)} B`),
      line.times === 1 ? "once" : `${grouped(line.times)} times`,
      printable(`${line.place.file}:${line.place.line}`),
      printable(describeHolders(line)),
    ]);
  const more = lines.length > MAX_ROWS ? `and ${counted(lines.length - MAX_ROWS, "more line")}\n` : "";
  const table = formatTable(rows, ["left", "right", "right", "left", "left"]);
  return `\n${paint("strong", "copies")} of values that were changed while shared:\n${table}${paint("faint", more)}\n`;
}

function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Largest first. */
function byLine(counts: readonly CopyCount[], sites: readonly CopySite[]): Line[] {
  const lines = new Map<string, Line>();
  for (const { site: number, isLiteral, times, bytes } of counts) {
    const site = sites[number - 1];
    // A literal is static data, so its first change copies it. That is the cost of making it, unless a name shares it.
    if (!site || (isLiteral && !site.isAlwaysShared)) continue;
    const key = `${site.place.file}:${site.place.line}`;
    const line = lines.get(key) ?? { place: site.place, sites: new Set(), times: 0, bytes: 0 };
    line.sites.add(site);
    line.times += times;
    line.bytes += bytes;
    lines.set(key, line);
  }
  return [...lines.values()].sort((a, b) => b.bytes - a.bytes || a.place.line - b.place.line);
}

function describeHolders({ place, sites }: Line): string {
  const describe = ({ name, since }: Holder): string =>
    `${name} (line ${since.line}${since.file === place.file ? "" : ` of ${since.file}`})`;
  const choices = [...sites].map(({ holders }) => (holders.length > MAX_HOLDERS ? [] : holders.map(describe).sort()));
  if (choices.some((names) => names.length === 0)) return "";
  return `still held by ${[...new Set(choices.map((names) => names.join(" or ")))].join(" and ")}`;
}
