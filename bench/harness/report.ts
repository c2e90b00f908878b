import { type LanguageId, TITLES } from "./languages.ts";
import { formatRatio, formatVerdict, table } from "./markdown.ts";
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

interface Target {
  readonly title: string;
  readonly metric: Metric;
  readonly peer: LanguageId;
  readonly of: "mean" | "worst";
  readonly limit: number;
}

const TARGETS: readonly Target[] = [
  { title: "Time against C", metric: "milliseconds", peer: "c", of: "mean", limit: 1.15 },
  { title: "Time against C", metric: "milliseconds", peer: "c", of: "worst", limit: 1.75 },
  { title: "Time against AssemblyScript", metric: "milliseconds", peer: "as", of: "worst", limit: 1 },
  { title: "Time against JavaScript", metric: "milliseconds", peer: "js", of: "worst", limit: 1 },
  { title: "Memory against C", metric: "memoryBytes", peer: "c", of: "worst", limit: 1.5 },
  { title: "Size against C", metric: "moduleBytes", peer: "c", of: "mean", limit: 1 },
  { title: "Size against AssemblyScript", metric: "moduleBytes", peer: "as", of: "mean", limit: 1 },
  { title: "Time against the other build", metric: "milliseconds", peer: "other", of: "mean", limit: 1 },
  // The margin is for noise.
  { title: "Time against the other build", metric: "milliseconds", peer: "other", of: "worst", limit: 1.05 },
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

function targetsTable(results: readonly Result[]): string | undefined {
  const rows = TARGETS.flatMap(({ title, metric, peer, of, limit }) => {
    const against = compare(results, metric, "mux", peer);
    if (against === undefined) return [];
    const value = against[of];
    const scope = of === "mean" ? "geometric mean" : `worst (${against.worstWorkload})`;
    return [[`${title}, ${scope}`, formatRatio(value), formatRatio(limit), formatVerdict(value <= limit)]];
  });
  return rows.length > 0 ? table([["Target", "Measured", "Limit", ""], ...rows]) : undefined;
}

export function renderReport(results: readonly Result[]): string {
  const sections = [
    ...SECTIONS.map((section) => [section.title, sectionTable(results, section)]),
    ["Against the targets", targetsTable(results)],
  ];
  return sections.flatMap(([title, body]) => (body === undefined ? [] : [`### ${title}\n\n${body}`])).join("\n\n");
}
