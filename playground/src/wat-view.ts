import { EditorView } from "@codemirror/view";
import { byId } from "./dom.ts";
import { forWat } from "./editor/setup.ts";
import type { Request } from "./tasks.ts";
import { startCompiler } from "./workers/start.ts";

/** The text format of the program as it now is. It has a compiler of its own, so that it disturbs no run. */
export class WatView {
  private readonly panel = byId("wat-view");
  private readonly view = new EditorView({ parent: this.panel, extensions: forWat });
  private readonly compiler = startCompiler();
  private shownKey: string | undefined;
  private isBuilding = false;

  constructor(private readonly currentRequest: () => Request) {}

  /** Dims the text until a `refresh` has caught up. */
  markStale(): void {
    this.panel.ariaBusy = String(this.shownKey !== this.currentKey());
  }

  /** Builds only while it is in view, and one version at a time. */
  async refresh(): Promise<void> {
    this.markStale();
    if (this.isBuilding) return;
    this.isBuilding = true;
    try {
      while (!this.panel.hidden && this.shownKey !== this.currentKey()) {
        const key = this.currentKey();
        this.show(await this.textOf(this.currentRequest()));
        this.shownKey = key;
      }
      this.markStale();
    } catch (error) {
      this.show(`;; The text could not be made. Choose this tab to try again.\n;; ${Object(error).message}`);
      this.shownKey = undefined;
      this.panel.ariaBusy = "false";
    }
    this.isBuilding = false;
  }

  private currentKey(): string {
    const { files, optimize } = this.currentRequest();
    return JSON.stringify([files, optimize]);
  }

  private async textOf({ files, optimize }: Request): Promise<string> {
    if (this.shownKey === undefined) this.show(";; Compiling…");
    await this.compiler.call("prepare");
    const { output, diagnostics } = await this.compiler.call("build", files, files[0].name, { optimize, names: true });
    if (output) return this.compiler.call("textFormatOf", output.wasm);
    return `;; The program does not compile: ${diagnostics.find(({ severity }) => severity === "error")?.message}`;
  }

  private show(text: string): void {
    const { scrollTop } = this.view.scrollDOM;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
    this.view.scrollDOM.scrollTop = scrollTop;
  }
}
