// What the playground needs beyond `run`. The package does not export this, and it may change at any time.
import { BlockRun } from "../core/blocks.ts";
import type { Measurement } from "../core/measure.ts";
import { limitMemory } from "../core/module-format.ts";
import { Program } from "../core/program.ts";
import { MemoryFiles } from "./files.ts";
import { streamOf } from "./streams.ts";
import { browserSystem } from "./system.ts";

export { OutputView } from "./page/output-view.ts";
export type { Measurement };

const KEPT_ERROR_CHARACTERS = 2000;

export type BlockOutcome = { readonly measurement: Measurement } | { readonly failure: string };

/** Times one `bench` block, blocking this thread. What it prints is dropped. */
export async function measureBlock(wasm: Uint8Array, index: number, maxMemory: number): Promise<BlockOutcome> {
  const module = await WebAssembly.compile(new Uint8Array(limitMemory(wasm, maxMemory)));
  const decoder = new TextDecoder();
  let errors = "";
  const system = browserSystem({
    args: [],
    env: {},
    net: false,
    files: new MemoryFiles(),
    stdin: streamOf(new Uint8Array(0)),
    stdout: { write(): void {} },
    stderr: {
      write(bytes: Uint8Array): void {
        errors = (errors + decoder.decode(bytes, { stream: true })).slice(-KEPT_ERROR_CHARACTERS);
      },
    },
  });
  const block = new BlockRun(index);
  const status = new Program(module, system, block.imports).run();
  const { measurement } = block;
  return measurement ? { measurement } : { failure: errors.trim() || `the program ended early, with status ${status}` };
}
