import { type LanguageId, TITLES } from "./languages.ts";
import { formatRatio, table } from "./markdown.ts";
import type { Result } from "./measure.ts";
import { compare, type Metric, ratio } from "./ratios.ts";
import { geometricMean } from "./statistics.ts";

interface Section {
  readonly metric: Metric;
  readonly title: string;
  readonly format: (value: number) => string;
}

const whole = (value: number): string => Math.round(value).toLocaleString("en-US");

const SECTIONS: readonly Section[] = [
  { metric: "milliseconds", title: "Time in ms", format: whole },
  { metric: "defaultFlagsMilliseconds", title: "Time in ms, with V8's default flags", format: whole },
  { metric: "memoryBytes", title: "Peak linear memory in KiB", format: (bytes) => whole(bytes / 1024) },
  { metric: "moduleBytes", title: "Module size in bytes", format: whole },
];

/** Each language's figure, with Mux's ratio to it in brackets. */
function sectionTable(results: readonly Result[], { metric, format }: Section): string | undefined {
  const cell = (value: number | undefined, against: number | undefined): string =>
    [value === undefined ? "" : format(value), against === undefined ? "" : `(${formatRatio(against)})`]
      .join(" ")
      .trim();
  const columns = (Object.keys(TITLES) as LanguageId[]).flatMap((id) => {
    const values = results.flatMap(({ figures }) => figures[id]?.[metric] ?? []);
    if (values.length === 0) return [];
    const isPeer = id !== "mux";
    const cells = results.map((result) =>
      cell(result.figures[id]?.[metric], isPeer ? ratio(result, metric, "mux", id) : undefined),
    );
    // The mean of some workloads cannot be read beside the mean of all, though a ratio can.
    const mean = values.length === results.length ? geometricMean(values) : undefined;
    return [[TITLES[id], ...cells, cell(mean, isPeer ? compare(results, metric, "mux", id)?.mean : undefined)]];
  });
  if (columns.length === 0) return undefined;
  const labels = ["Workload", ...results.map(({ workload }) => workload), "geometric mean"];
  return table(labels.map((label, row) => [label, ...columns.map((column) => column[row])]));
}

export function renderReport(results: readonly Result[]): string {
  return SECTIONS.flatMap((section) => {
    const body = sectionTable(results, section);
    return body === undefined ? [] : [`### ${section.title}\n\n${body}`];
  }).join("\n\n");
}
