// What the playground needs beyond `run`. The package does not export this, and it may change at any time.
import { BlockRun } from "../core/blocks.ts";
import type { Measurement } from "../core/measure.ts";
import { callsExterns, limitMemory } from "../core/module-format.ts";
import { Program } from "../core/program.ts";
import { MemoryFiles } from "./files.ts";
import type { Job, Report, StreamName } from "./job.ts";
import { perform } from "./perform.ts";
import { sleep } from "./sleep.ts";
import { streamOf } from "./streams.ts";
import { browserSystem } from "./system.ts";

export { OutputView } from "./page/output-view.ts";
export { splitWords } from "./page/words.ts";
export type { Job, Measurement, StreamName };

const KEPT_CHARACTERS = 2000;
/** An eager run rests for a millisecond after this many writes or bytes, so that their reader keeps up. */
const WRITES_PER_REST = 100;
const BYTES_PER_REST = 16_384;

export type BlockOutcome = { readonly measurement: Measurement } | { readonly failure: string };

/** Runs a program on this thread, and holds none of its output back. Gives the exit status. */
export async function performEagerly(job: Job, write: (stream: StreamName, text: string) => void): Promise<number> {
  refuseExterns(job.wasm);
  const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  let restOwed = 0;
  return new Promise((resolve, reject) => {
    void perform({ ...job, isEager: true }, (report: Report): void => {
      if (report.kind === "output") {
        for (const [stream, start, end] of report.batch.pieces) {
          write(stream, decoders[stream].decode(report.batch.bytes.subarray(start, end), { stream: true }));
        }
        restOwed += 1 / WRITES_PER_REST + report.batch.bytes.length / BYTES_PER_REST;
        for (; restOwed >= 1; restOwed--) sleep(1);
      } else if (report.kind === "ended") resolve(report.ending.status);
      else if (report.kind === "refused") reject(new Error(report.reason));
      else if (report.kind === "failed") reject(report.error);
    });
  });
}

/** Times one `bench` block, blocking this thread. What it prints is dropped. */
export async function measureBlock(wasm: Uint8Array, index: number, maxMemory: number): Promise<BlockOutcome> {
  const block = new BlockRun(index);
  const report = await runBlock(wasm, block, maxMemory, false);
  const { measurement } = block;
  return measurement ? { measurement } : { failure: report };
}

/** Runs one `test` block, blocking this thread. If it fails, gives the end of its output and the reason. */
export async function testBlock(wasm: Uint8Array, index: number, maxMemory: number): Promise<string | undefined> {
  const block = new BlockRun(index);
  const report = await runBlock(wasm, block, maxMemory, true);
  return block.isFinished ? undefined : report;
}

/** Gives what to say if the block did not reach its end. */
async function runBlock(wasm: Uint8Array, block: BlockRun, maxMemory: number, isTest: boolean): Promise<string> {
  refuseExterns(wasm);
  const module = await WebAssembly.compile(new Uint8Array(limitMemory(wasm, maxMemory)));
  const decoder = new TextDecoder();
  let printed = "";
  const keep = (bytes: Uint8Array): void => {
    printed = (printed + decoder.decode(bytes, { stream: true })).slice(-KEPT_CHARACTERS);
  };
  const system = browserSystem({
    args: [],
    env: {},
    net: isTest,
    files: new MemoryFiles(),
    stdin: streamOf(new Uint8Array(0)),
    stdout: { write: isTest ? keep : (): void => {} },
    stderr: { write: keep },
  });
  const status = new Program(module, system, block.imports).run();
  const hasPanicked = status === 1 && printed.includes("panic: ");
  return (hasPanicked ? printed : `${printed}the program ended early, with status ${status}`).trim();
}

function refuseExterns(wasm: Uint8Array): void {
  if (callsExterns(wasm)) throw new Error("the playground has no JavaScript for a program's extern functions to call");
}
