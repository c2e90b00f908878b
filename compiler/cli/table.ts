// Figures in columns, and bars beside them.
import { stripVTControlCharacters } from "node:util";

const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

export type Alignment = "left" | "right";

/** A row may be shorter than the others, and its cells may be coloured. */
export function formatTable(rows: readonly (readonly string[])[], alignments: readonly Alignment[]): string {
  const widthOf = (cell = ""): number => [...stripVTControlCharacters(cell)].length;
  const widths = alignments.map((_, column) => Math.max(...rows.map((row) => widthOf(row[column]))));
  const pad = (cell: string, column: number): string => {
    const space = " ".repeat(widths[column] - widthOf(cell));
    return alignments[column] === "left" ? cell + space : space + cell;
  };
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

/** Never empty, so that every row has its mark. */
export function bar(fraction: number, width: number): string {
  const eighths = Math.max(1, Math.round(fraction * width * 8) || 0);
  return "█".repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
}

/** To three digits, in the largest unit that the amount fills. */
function scaled(amount: number, step: number, units: readonly string[]): string {
  const rounded = Number(amount.toPrecision(3));
  if (rounded >= step && units.length > 1) return scaled(amount / step, step, units.slice(1));
  return `${rounded >= 100 ? Math.round(amount) : rounded.toFixed(rounded >= 10 ? 1 : 2)} ${units[0]}`;
}

export function formatNanoseconds(nanoseconds: number): string {
  return scaled(nanoseconds, 1000, ["ns", "µs", "ms", "s"]);
}

export function formatBytes(bytes: number): string {
  return bytes < 1024 ? `${formatCount(bytes)} B` : scaled(bytes / 1024, 1024, ["KiB", "MiB", "GiB"]);
}

/** An average of whole things. Growth that happens now and then shows as a fraction. */
export function formatCount(count: number): string {
  if (count > 0 && count < 0.01) return "<0.01";
  return String(count >= 100 ? Math.round(count) : Number(count.toFixed(2)));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
