import type { Block } from "../../compiler/driver/blocks.ts";
import type { BlockOutcome, Measurement } from "../../runtime/browser/internal.ts";
import { create } from "./dom.ts";
import { formatBytes, formatCount, formatNanoseconds } from "./figures.ts";

export interface Row {
  readonly block: Block;
  /** Absent until it has been timed. */
  readonly outcome?: BlockOutcome;
}

const IDLE_WARNING = "This was optimised to nothing. Pass its inputs and its result through 'keep' from std.bench.";

/** A bar for each benchmark, as long as its median time. */
export function chartOf(rows: readonly Row[]): HTMLElement[] {
  const measurementOf = ({ outcome }: Row): Measurement | undefined =>
    outcome && "measurement" in outcome ? outcome.measurement : undefined;
  const medians = rows.flatMap((row) => measurementOf(row)?.median ?? []);
  const [fastest, slowest] = [Math.min(...medians), Math.max(...medians)];

  const partsOf = ({ median, low, high, allocations, bytes }: Measurement): HTMLElement[] => {
    const spread = `±${((50 * (high - low)) / median).toFixed(1)}%`;
    const comparison = median === fastest ? "fastest" : `${formatCount(median / fastest)}× slower`;
    return [
      create("strong", {}, formatNanoseconds(median)),
      track(create("div", { class: "length", style: `width: ${(100 * median) / slowest}%` })),
      create("small", {}, `${spread} · ${formatCount(allocations)} allocs · ${formatBytes(bytes)}`),
      create("small", {}, medians.length > 1 ? comparison : ""),
    ];
  };

  return rows.map((row) => {
    const { block, outcome } = row;
    const measurement = measurementOf(row);
    const element = create("article", { class: "benchmark" }, create("h2", {}, block.name));
    element.classList.toggle("fastest", medians.length > 1 && measurement?.median === fastest);
    if (!outcome) element.append(track());
    else if ("failure" in outcome) element.append(create("p", { "data-tone": "error" }, outcome.failure));
    else element.append(...partsOf(outcome.measurement));
    if (block.isIdle) element.append(create("p", { "data-tone": "warning" }, IDLE_WARNING));
    return element;
  });
}

function track(...bar: HTMLElement[]): HTMLElement {
  return create("div", { class: "track" }, ...bar);
}
