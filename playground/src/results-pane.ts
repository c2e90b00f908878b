import { OutputView } from "../../runtime/browser/internal.ts";
import { chartOf, type Row } from "./chart.ts";
import { byId, setBadge, showPane, showTabs, type Tone } from "./dom.ts";
import { formatBytes, formatNanoseconds } from "./figures.ts";

const PANELS = { Output: "output-view", Benchmarks: "chart-view", WAT: "wat-view" } as const;
export type View = keyof typeof PANELS;
const MAX_FITTED_COLUMNS = 80;
const VIEWS = Object.keys(PANELS) as View[];

/** The output, the chart and the WAT, with the status above them and the figures below. */
export class ResultsPane {
  readonly output = new OutputView(byId("output"));

  constructor(private readonly onChoose: () => void) {
    this.clear();
    new MutationObserver(() => fitColumns(byId("output"))).observe(byId("output"), { childList: true });
  }

  clear(): void {
    this.output.clear();
    this.showChart([]);
    for (const figure of document.querySelectorAll(".figures dd")) figure.textContent = "–";
    this.setStatus("plain", "Ready");
    this.show("Output");
  }

  /** Also takes the editor's place, on a screen with room for only one of the two. */
  reveal(view: View): void {
    showPane("Results");
    this.show(view);
  }

  private show(view: View): void {
    for (const each of VIEWS) byId(PANELS[each]).hidden = each !== view;
    showTabs(byId("views"), VIEWS, view, (chosen) => {
      this.show(chosen);
      this.onChoose();
    });
  }

  setStatus(tone: Tone, text: string): void {
    setBadge(byId("status"), tone, text);
  }

  showChart(rows: readonly Row[]): void {
    byId("chart-view").replaceChildren(...chartOf(rows));
  }

  showTime(figure: "compile-time" | "run-time", milliseconds: number | undefined): void {
    byId(figure).textContent = milliseconds === undefined ? "–" : formatNanoseconds(milliseconds * 1e6);
  }

  async showSizes(wasm: Uint8Array<ArrayBuffer>): Promise<void> {
    const gzipped = await new Response(new Blob([wasm]).stream().pipeThrough(new CompressionStream("gzip"))).blob();
    byId("size").textContent = formatBytes(wasm.length);
    byId("gzipped").textContent = formatBytes(gzipped.size);
  }
}

/** A phone shrinks output to fit, so that tables and pictures keep their shape. It wraps lines too long for that. */
function fitColumns(output: HTMLElement): void {
  const lines = Array.from(output.querySelectorAll(".stdout"), ({ textContent }) => textContent ?? "")
    .join("")
    .split("\n");
  const columns = Math.max(1, ...lines.map(({ length }) => length));
  output.style.setProperty("--columns", String(columns > MAX_FITTED_COLUMNS ? 1 : columns));
}
