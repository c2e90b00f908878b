import { run } from "mux-wasm/runtime";
import type { Diagnostic } from "../../compiler/index.ts";
import type { Row } from "./chart.ts";
import { download, toast } from "./dom.ts";
import type { Project } from "./projects/project.ts";
import type { ResultsPane } from "./results-pane.ts";
import type { Compiler, Optimization } from "./workers/compiler.ts";
import { Remote } from "./workers/remote.ts";
import type { Stopwatch } from "./workers/stopwatch.ts";

/** A program that hoards memory panics, rather than taking the tab down. */
const MAX_MEMORY = 1 << 30;

export function startCompiler(): Remote<Compiler> {
  return new Remote(() => new Worker(new URL("./workers/compiler.ts", import.meta.url), { type: "module" }));
}

export interface Request extends Project {
  readonly optimize: Optimization;
}

export type TaskName = "run" | "benchmark" | "download" | "disassemble";

/** What the buttons do, one task at a time. All the work is done in workers, so any of it can be stopped. */
export class Tasks {
  private readonly compiler = startCompiler();
  private readonly stopwatch = new Remote<Stopwatch>(
    () => new Worker(new URL("./workers/stopwatch.ts", import.meta.url), { type: "module" }),
  );
  private current: AbortController | undefined;
  private latest: { readonly key: string; readonly wasm: Uint8Array<ArrayBuffer> } | undefined;

  constructor(
    private readonly results: ResultsPane,
    private readonly onBusy: (isBusy: boolean) => void,
  ) {}

  get isBusy(): boolean {
    return this.current !== undefined;
  }

  /** Takes the place of any task that is under way. */
  async start(name: TaskName, request: Request): Promise<void> {
    this.stop();
    this.current = new AbortController();
    const { signal } = this.current;
    this.onBusy(true);
    try {
      await this[name](request, signal);
    } catch (error) {
      if (!signal.aborted) this.fail("Failed", `error: ${Object(error).message}\n`);
    }
    if (signal.aborted) return;
    this.current = undefined;
    this.onBusy(false);
  }

  stop(): void {
    if (!this.current) return;
    this.current.abort();
    this.compiler.interrupt(this.current.signal.reason);
    this.stopwatch.interrupt(this.current.signal.reason);
    this.current = undefined;
    this.results.setStatus("plain", "Stopped");
    this.onBusy(false);
  }

  /** Forgets the last build, along with the figures that the page showed for it. */
  reset(): void {
    this.stop();
    this.latest = undefined;
    this.results.clear();
  }

  /** Shows the text of the last build, without disturbing a program that is running. */
  async showWat(): Promise<void> {
    const { latest } = this;
    const text = latest && (await this.compiler.call("textFormatOf", latest.wasm));
    if (latest === this.latest) this.results.showWat(text ?? "");
  }

  private async run(request: Request, signal: AbortSignal): Promise<void> {
    const { results } = this;
    results.show("Output");
    results.output.clear();
    results.showTime("run-time", undefined);
    const wasm = await this.build(request, signal);
    if (!wasm) return;
    results.setStatus("busy", "Running");
    const start = performance.now();
    const { status } = await run(wasm, {
      stdin: request.input,
      stdout: (text: string): void => results.output.write("stdout", text),
      stderr: (text: string): void => results.output.write("stderr", text),
      grants: { net: true },
      maxMemory: MAX_MEMORY,
      signal,
    });
    results.showTime("run-time", performance.now() - start);
    results.output.redraw();
    if (status === 0) results.setStatus("good", "Finished");
    else results.setStatus("error", `Exit status ${status}`);
  }

  private async benchmark({ files, optimize }: Request): Promise<void> {
    const { results } = this;
    results.show("Benchmarks");
    results.showChart([]);
    await this.prepare();
    const { output, diagnostics } = await this.compiler.call("buildBenchmarks", files, optimize);
    if (!output) {
      this.refuse(diagnostics);
      return;
    }
    const rows = output.blocks.map((block): Row => ({ block }));
    for (const [index, block] of output.blocks.entries()) {
      results.setStatus("busy", `Timing ${index + 1} of ${rows.length}`);
      results.showChart(rows);
      rows[index] = { block, outcome: await this.stopwatch.call("measureBlock", output.wasm, index, MAX_MEMORY) };
    }
    results.showChart(rows);
    if (rows.length === 0) results.setStatus("warning", "No bench blocks");
    else if (rows.some(({ outcome }) => outcome && "failure" in outcome)) results.setStatus("error", "Failed");
    else results.setStatus("good", "Measured");
  }

  private async download(request: Request, signal: AbortSignal): Promise<void> {
    const wasm = await this.build(request, signal);
    if (!wasm) return;
    const name = `${request.files[0].name.replace(/\.mux$/, "")}.wasm`;
    download(name, wasm);
    toast(`Run it with: muxc run ${name}`);
  }

  private async disassemble(request: Request, signal: AbortSignal): Promise<void> {
    if (await this.build(request, signal)) await this.showWat();
  }

  private async prepare(): Promise<void> {
    this.results.setStatus("busy", "Loading compiler");
    await this.compiler.call("prepare");
    this.results.setStatus("busy", "Compiling");
  }

  /** Undefined, and said so, if there are errors. */
  private async build({ files, optimize }: Request, signal: AbortSignal): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const key = JSON.stringify([files, optimize]);
    if (this.latest?.key !== key) {
      this.latest = undefined;
      this.results.showWat("");
      await this.prepare();
      const { wasm, diagnostics, milliseconds } = await this.compiler.call("build", files, optimize);
      if (!wasm) {
        this.refuse(diagnostics);
        return undefined;
      }
      await this.results.showSizes(wasm);
      signal.throwIfAborted();
      this.latest = { key, wasm };
      this.results.showTime("compile-time", milliseconds);
    }
    this.results.setStatus("good", "Compiled");
    return this.latest.wasm;
  }

  private refuse(diagnostics: readonly Diagnostic[]): void {
    const describe = ({ code, message, file, line, column }: Diagnostic): string =>
      `error[${code}]: ${message}\n --> ${file}:${line}:${column}\n`;
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    this.fail("Does not compile", errors.map(describe).join("\n"));
  }

  private fail(status: string, text: string): void {
    this.results.show("Output");
    this.results.output.clear();
    this.results.output.write("stderr", text);
    this.results.output.redraw();
    this.results.setStatus("error", status);
  }
}
