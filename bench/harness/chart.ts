import { type LanguageId, TITLES } from "./languages.ts";
import { formatRatio } from "./markdown.ts";
import type { Result } from "./measure.ts";
import { compare, ratio } from "./ratios.ts";

const WIDTH = 820;
const MARGIN = 20;
const PLOT = { left: 170, right: 720, top: 112 };
const ROW_HEIGHT = 30;
const INK = "#1f2328";
const MUTED = "#656d76";
const MUX_COLOUR = "#0b62d6";

/** Shapes differ as well as colours. The last number moves a mark off its row's middle, so that ties stay visible. */
const MARKS: readonly (readonly [LanguageId, string, number])[] = [
  ["native", `<circle r="4" fill="none" stroke="${MUTED}" stroke-width="1.5"/>`, 0],
  ["js", `<path d="M0-6 6 5H-6z" fill="#e09b00" stroke="#fff"/>`, 7],
  ["as", `<path d="M0-6.5 6.5 0 0 6.5-6.5 0z" fill="#b5489a" stroke="#fff"/>`, -7],
  ["mux", `<circle r="6.5" fill="${MUX_COLOUR}" stroke="#fff"/>`, 0],
];

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}

function mark(shape: string, x: number, y: number): string {
  return `<g transform="translate(${x} ${y})">${shape}</g>`;
}

function legend(): string[] {
  let x = MARGIN + 6;
  return MARKS.toReversed().flatMap(([id, shape]) => {
    const title = TITLES[id];
    const entry = [mark(shape, x, 76), text(x + 13, 80, title)];
    x += 44 + title.length * 7;
    return entry;
  });
}

/** A dot plot of each language's time over C's, on a logarithmic axis. */
export function renderChart(results: readonly Result[]): string {
  const series = MARKS.map(([id, shape, offset]) => {
    const values = results.map((result) => ratio(result, "milliseconds", id, "c"));
    const mean = values.includes(undefined) ? undefined : compare(results, "milliseconds", id, "c")?.mean;
    return { id, shape, offset, values: [...values, mean] };
  });
  const powers = series.flatMap(({ values }) => values.filter((value) => value !== undefined)).map(Math.log2);
  const lowest = Math.floor(Math.min(-1, ...powers));
  const highest = Math.ceil(Math.max(1, ...powers));
  const xOf = (ratio: number): number =>
    Math.round(PLOT.left + ((Math.log2(ratio) - lowest) / (highest - lowest)) * (PLOT.right - PLOT.left));
  const labels = [...results.map(({ workload }) => workload.replaceAll("_", " ")), "geometric mean"];
  const bottom = PLOT.top + labels.length * ROW_HEIGHT;
  const height = bottom + 40;

  const bands = labels.map((_, row) => {
    const fill = row === results.length ? "#e3eefc" : row % 2 === 0 ? "#f6f8fa" : "#fff";
    const y = PLOT.top + row * ROW_HEIGHT;
    return `<rect x="${MARGIN - 8}" y="${y}" width="${WIDTH - 2 * MARGIN + 16}" height="${ROW_HEIGHT}" fill="${fill}"/>`;
  });
  const axis = Array.from({ length: highest - lowest + 1 }, (_, step) => 2 ** (lowest + step)).flatMap((ratio) => [
    `<path d="M${xOf(ratio)} ${PLOT.top}V${bottom}" stroke="${ratio === 1 ? INK : "#d0d7de"}"/>`,
    text(xOf(ratio), bottom + 20, `${ratio}×`, `text-anchor="middle" fill="${MUTED}"`),
  ]);
  const rows = labels.flatMap((label, row) => {
    const y = PLOT.top + (row + 0.5) * ROW_HEIGHT;
    const weight = `font-weight="${row === results.length ? "bold" : "normal"}"`;
    const figure = `${weight} text-anchor="end" fill="${MUX_COLOUR}"`;
    return [
      text(MARGIN, y + 4, label, weight),
      ...series.flatMap(({ id, shape, offset, values }) => {
        const value = values[row];
        if (value === undefined) return [];
        const dot = mark(shape, xOf(value), y + offset);
        return id === "mux" ? [dot, text(WIDTH - MARGIN, y + 4, formatRatio(value), figure)] : [dot];
      }),
    ];
  });

  const title = "Run time relative to C compiled to WebAssembly";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"`,
    `  role="img" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${height}" rx="6" fill="#fff"/>`,
    text(MARGIN, 32, title, `font-size="17" font-weight="bold"`),
    text(MARGIN, 52, "Further left is faster. Mux runs with bounds and overflow checks on.", `fill="${MUTED}"`),
    ...legend(),
    text(xOf(1), PLOT.top - 7, "C (wasm)", `text-anchor="middle"`),
    text(WIDTH - MARGIN, PLOT.top - 7, "Mux", `text-anchor="end" fill="${MUX_COLOUR}"`),
    ...bands,
    ...axis,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
