// Runs modules on an engine that is not V8, with a WASI host that is not ours. It is given only local files.
import path from "node:path";
import { outcomeOf, startProcess } from "./muxc.ts";
import { scratchFolder } from "./scratch.ts";

const WASMER = process.env.MUX_TEST_WASMER ?? "wasmer";
/** As much as `muxc run` gives. */
const STACK_BYTES = 256 << 20;

/** The programs that meet a fault of Wasmer 7.0, and must fail until it is mended. */
export const WASMER_FAULTS: Record<string, string> = {
  "system/streams.mux": "fd_filestat_get gives the size that a file had before it was truncated",
};

export function isPlainWasi(wasm: Uint8Array<ArrayBuffer>) {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
  return imports.every(({ module }) => module === "wasi_snapshot_preview1");
}

/** The program's working directory is an empty folder in Wasmer's memory. */
export async function runOnWasmer(wasm: Uint8Array, stdin: Uint8Array) {
  const home = scratchFolder({ "main.wasm": wasm });
  const words = [
    ...["run", "--quiet", "--disable-cache", "--wasmer-dir", home, "--cache-dir", home],
    ...["--stack-size", String(STACK_BYTES), "--env", "NO_COLOR=1", "--volume", "."],
    path.join(home, "main.wasm"),
  ];
  const child = startProcess(WASMER, words, { cwd: scratchFolder() });
  child.stdin.end(stdin);
  const { status, stdout, stderr } = await outcomeOf(child);
  // Only a host can report a stack overflow, and this one has its own words and status.
  if (stderr.includes("call stack exhausted")) return { status: 1, stdout, stderr: "panic: stack overflow\n" };
  return { status, stdout, stderr };
}
