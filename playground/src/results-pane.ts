import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { OutputView } from "../../runtime/browser/internal.ts";
import { chartOf, type Row } from "./chart.ts";
import { byId, setBadge, showTabs, type Tone } from "./dom.ts";
import { forWat } from "./editor/setup.ts";
import { formatBytes, formatNanoseconds } from "./figures.ts";

const PANELS = { Output: "output-view", Benchmarks: "chart-view", WAT: "wat-view" } as const;
export type View = keyof typeof PANELS;
const VIEWS = Object.keys(PANELS) as View[];

/** The output, the chart and the WAT, with the status above them and the figures below. */
export class ResultsPane {
  readonly output = new OutputView(byId("output"));
  view: View = "Output";
  private readonly wat = new EditorView({ parent: byId("wat-view") });

  constructor(private readonly onChoose: () => void) {
    this.clear();
  }

  clear(): void {
    this.output.clear();
    this.showChart([]);
    this.showWat("");
    for (const figure of document.querySelectorAll(".figures dd")) figure.textContent = "–";
    this.setStatus("plain", "Ready");
    this.show("Output");
  }

  show(view: View): void {
    this.view = view;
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

  showWat(text: string): void {
    this.wat.setState(EditorState.create({ doc: text, extensions: forWat }));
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
