import type { BlockKind } from "../../compiler/driver/blocks.ts";
import type { Executable } from "../../compiler/driver/targets.ts";
import type { Diagnostic } from "../../compiler/index.ts";
import type { Row } from "./chart.ts";
import { download, toast } from "./dom.ts";
import { Executor } from "./executor.ts";
import type { Project } from "./projects/project.ts";
import type { ResultsPane } from "./results-pane.ts";
import type { TestFile } from "./workers/compiler.ts";
import { startCompiler } from "./workers/start.ts";

/** As in `muxc test`. */
const TEST_TIMEOUT_MS = 10_000;

export type Request = Required<Project>;

export type TaskName = "run" | "benchmark" | "download";

/** Ends a task, with a status and the text to show. */
class Setback extends Error {
  constructor(
    readonly status: string,
    text: string,
  ) {
    super(text);
  }
}

/** What the buttons do, one task at a time. All the work is done in workers, so any of it can be stopped. */
export class Tasks {
  private readonly compiler = startCompiler();
  private readonly executor = new Executor();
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
      if (signal.aborted) return;
      this.fail(error instanceof Setback ? error : new Setback("Failed", `error: ${Object(error).message}\n`), name);
      this.executor.interrupt(error);
    }
    if (signal.aborted) return;
    this.current = undefined;
    this.onBusy(false);
  }

  stop(): void {
    if (!this.current) return;
    this.current.abort();
    for (const worker of [this.compiler, this.executor]) worker.interrupt(this.current.signal.reason);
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

  /** Runs the program, and then its tests. */
  private async run(request: Request, signal: AbortSignal): Promise<void> {
    const { results } = this;
    results.reveal("Output");
    results.output.clear();
    results.showTime("run-time", undefined);
    const wasm = await this.build(request, signal);
    const testFiles = await this.compiler.call("filesWithTests", request.files);
    results.setStatus("busy", "Running");
    const start = performance.now();
    const status = await this.executor.run(wasm, request, (stream, text) => results.output.write(stream, text));
    results.showTime("run-time", performance.now() - start);
    const { passed, failed } = await this.test(request, testFiles);
    results.output.redraw();
    const tests = (count: number): string => `${count} test${count === 1 ? "" : "s"}`;
    if (failed > 0) results.setStatus("error", `${tests(failed)} failed`);
    else if (status !== 0) results.setStatus("error", `Exit status ${status}`);
    else results.setStatus("good", passed > 0 ? `${tests(passed)} passed` : "Finished");
  }

  private async test(request: Request, files: readonly TestFile[]): Promise<{ passed: number; failed: number }> {
    const { output } = this.results;
    const tally = { passed: 0, failed: 0 };
    for (const { path, comments } of files) {
      for (const { place, fault } of comments) {
        if (fault)
          throw new Setback("Failed", `${path}:${place.line}: this 'mux:test' comment is malformed: ${fault}\n`);
      }
      const { wasm, blocks } = await this.buildBlocks(request, path, "tests");
      this.results.setStatus("busy", "Testing");
      output.write("stdout", `\nTests in ${path}\n`);
      for (const [index, { name, line, column }] of blocks.entries()) {
        output.write("stdout", `  ${name} … `);
        const comment = comments.find(({ test }) => test?.line === line && test.column === column);
        const failure = await this.executor.test(wasm, index, comment?.settings.timeoutMs ?? TEST_TIMEOUT_MS);
        tally[failure ? "failed" : "passed"]++;
        if (!failure) output.write("stdout", "ok\n");
        else {
          output.write("stderr", "FAILED\n");
          for (const stream of ["stdout", "stderr"] as const) {
            if (failure[stream]) output.write(stream, `${failure[stream].trimEnd().replace(/^/gm, "    ")}\n`);
          }
        }
      }
    }
    return tally;
  }

  private async benchmark(request: Request): Promise<void> {
    const { results } = this;
    results.reveal("Benchmarks");
    results.showChart([]);
    const output = await this.buildBlocks(request, request.files[0].name, "benches");
    const rows = output.blocks.map((block): Row => ({ block }));
    for (const [index, block] of output.blocks.entries()) {
      results.setStatus("busy", `Timing ${index + 1} of ${rows.length}`);
      results.showChart(rows);
      rows[index] = { block, outcome: await this.executor.measure(output.wasm, index) };
    }
    results.showChart(rows);
    if (rows.length === 0) results.setStatus("warning", "No bench blocks");
    else if (rows.some(({ outcome }) => outcome && "failure" in outcome)) results.setStatus("error", "Failed");
    else results.setStatus("good", "Measured");
  }

  private async download(request: Request, signal: AbortSignal): Promise<void> {
    const wasm = await this.build(request, signal);
    const name = `${request.files[0].name.replace(/\.mux$/, "")}.wasm`;
    download(name, wasm);
    toast(`Run it with: muxc run ${name}`);
  }

  private async prepare(): Promise<void> {
    this.results.setStatus("busy", "Loading compiler");
    await this.compiler.call("prepare").catch(() => {
      const text =
        "The compiler could not be downloaded. This is no fault of your program.\nCheck your connection, and try again.\n";
      throw new Setback("Compiler not loaded", text);
    });
    this.results.setStatus("busy", "Compiling");
  }

  private async build({ files, optimize }: Request, signal: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
    const key = JSON.stringify([files, optimize]);
    if (this.latest?.key !== key) {
      this.latest = undefined;
      await this.prepare();
      const { output, diagnostics, milliseconds } = await this.compiler.call("build", files, files[0].name, {
        optimize,
      });
      if (!output) throw refusal(diagnostics);
      const wasm = new Uint8Array(output.wasm);
      await this.results.showSizes(wasm);
      signal.throwIfAborted();
      this.latest = { key, wasm };
      this.results.showTime("compile-time", milliseconds);
    }
    this.results.setStatus("good", "Compiled");
    return this.latest.wasm;
  }

  private async buildBlocks({ files, optimize }: Request, path: string, blocks: BlockKind): Promise<Executable> {
    await this.prepare();
    const { output, diagnostics } = await this.compiler.call("build", files, path, { optimize, blocks });
    if (!output) throw refusal(diagnostics);
    return output;
  }

  private fail({ status, message }: Setback, task: TaskName): void {
    this.results.reveal("Output");
    // A run has cleared it already, and may have printed since.
    if (task !== "run") this.results.output.clear();
    this.results.output.write("stderr", message);
    this.results.output.redraw();
    this.results.setStatus("error", status);
  }
}

function refusal(diagnostics: readonly Diagnostic[]): Setback {
  const describe = ({ code, message, file, line, column }: Diagnostic): string =>
    `error[${code}]: ${message}\n --> ${file}:${line}:${column}\n`;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return new Setback("Does not compile", errors.map(describe).join("\n"));
}
