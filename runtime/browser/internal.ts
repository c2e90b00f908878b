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

export interface BlockJob extends Pick<Job, "wasm" | "baseUrl"> {
  readonly index: number;
  readonly maxMemory: number;
}

type WriteText = (stream: StreamName, text: string) => void;
type WriteBytes = (stream: StreamName, bytes: Uint8Array) => void;

/** Runs a program on this thread, and holds none of its output back. Gives the exit status. */
export async function performEagerly(job: Job, write: WriteText): Promise<number> {
  refuseExterns(job.wasm);
  const pass = paced(write);
  return new Promise((resolve, reject) => {
    void perform({ ...job, isEager: true }, (report: Report): void => {
      if (report.kind === "output") {
        for (const [stream, start, end] of report.batch.pieces) pass(stream, report.batch.bytes.subarray(start, end));
      } else if (report.kind === "ended") resolve(report.ending.status);
      else if (report.kind === "refused") reject(new Error(report.reason));
      else if (report.kind === "failed") reject(report.error);
    });
  });
}

/** Times one `bench` block, blocking this thread. What it prints is dropped. */
export async function measureBlock(job: BlockJob): Promise<BlockOutcome> {
  const block = new BlockRun(job.index);
  const decoder = new TextDecoder();
  let errors = "";
  const status = await runBlock(job, block, (stream, bytes) => {
    if (stream === "stderr") errors = (errors + decoder.decode(bytes, { stream: true })).slice(-KEPT_CHARACTERS);
  });
  if (block.measurement) return { measurement: block.measurement };
  return { failure: (errors + (endingOf(status, errors) ?? "")).trim() };
}

/** Runs one `test` block, blocking this thread. Gives the exit status if it did not reach its end. */
export async function testBlock(job: BlockJob, write: WriteText): Promise<number | undefined> {
  const block = new BlockRun(job.index);
  const status = await runBlock(job, block, paced(write), true);
  return block.isFinished ? undefined : status;
}

/** Why a block did not reach its end, unless its standard error says so already. */
export function endingOf(status: number, stderr: string): string | undefined {
  return status === 1 && stderr.includes("panic: ") ? undefined : `the program ended early, with status ${status}`;
}

/** A live block holds no line back, so one that is stopped loses none. */
async function runBlock(
  { wasm, maxMemory, baseUrl }: BlockJob,
  block: BlockRun,
  write: WriteBytes,
  isLive = false,
): Promise<number> {
  refuseExterns(wasm);
  const module = await WebAssembly.compile(new Uint8Array(limitMemory(wasm, maxMemory)));
  const system = browserSystem({
    args: [],
    env: {},
    net: true,
    baseUrl,
    files: new MemoryFiles(),
    stdin: streamOf(new Uint8Array(0)),
    stdout: { write: (bytes: Uint8Array): void => write("stdout", bytes), isTerminal: isLive },
    stderr: { write: (bytes: Uint8Array): void => write("stderr", bytes) },
  });
  return new Program(module, system, block.imports).run();
}

function paced(write: WriteText): WriteBytes {
  const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  let restOwed = 0;
  return (stream, bytes) => {
    write(stream, decoders[stream].decode(bytes, { stream: true }));
    restOwed += 1 / WRITES_PER_REST + bytes.length / BYTES_PER_REST;
    for (; restOwed >= 1; restOwed--) sleep(1);
  };
}

function refuseExterns(wasm: Uint8Array): void {
  if (callsExterns(wasm)) throw new Error("the playground has no JavaScript for a program's extern functions to call");
}
