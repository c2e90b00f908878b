import type { RunOptions, RunResult } from "../api.ts";
import { TIMEOUT_STATUS, timeoutMessage } from "../core/exit.ts";
import { callsExterns, checkFormat } from "../core/module-format.ts";
import { checkArguments } from "../core/options.ts";
import type { Stream } from "../core/system.ts";
import { Transcript } from "../core/transcript.ts";
import { copyOfBytes } from "../core/values.ts";
import { inPieces } from "./files/descriptor-io.ts";
import { launch } from "./launch.ts";
import type { RelayedStream } from "./stdio.ts";

export { type Grants, ModuleError, type RunOptions, type RunResult } from "../api.ts";

/**
 * Runs a compiled Mux program to its end, without blocking the caller unless it calls `imports`. A panic is a result with status 1; the promise
 * is rejected only if the bytes or the options are invalid, a handler or an import throws, or the signal aborts.
 */
export async function run(wasm: Uint8Array | ArrayBuffer, options: RunOptions = {}): Promise<RunResult> {
  checkArguments(wasm, options);
  const stdout = new Transcript(options.stdout);
  const stderr = new Transcript(options.stderr);
  const [input, ...outputs] = [inputOf(options.stdin ?? ""), outputTo(stdout), outputTo(stderr)];
  const bytes = copyOfBytes(wasm);
  options.signal?.throwIfAborted();
  checkFormat(bytes);
  let status: number | "timed out";
  if (callsExterns(bytes)) {
    const streams = { stdin: { read: inPieces(input.read) }, stdout: outputs[0], stderr: outputs[1] };
    status = await (await import("./on-caller.ts")).runOnCaller(bytes, streams, options);
  } else {
    ({ status } = await launch(bytes, [input, ...outputs], options));
  }
  if (status === "timed out") stderr.add(timeoutMessage(options.timeoutMs ?? 0));
  return { status: status === "timed out" ? TIMEOUT_STATUS : status, stdout: stdout.text, stderr: stderr.text };
}

function inputOf(input: string | Uint8Array): RelayedStream & { read(): Uint8Array } {
  const pieces = [typeof input === "string" ? new TextEncoder().encode(input) : new Uint8Array(input)];
  return { isTerminal: false, read: (): Uint8Array => pieces.pop() ?? new Uint8Array(0) };
}

/** A handler is someone watching, so it gets each line as it is printed, as a terminal does. */
function outputTo(transcript: Transcript): Pick<Stream, "write"> & { readonly isTerminal: boolean } {
  return { isTerminal: transcript.isWatched, write: (bytes: Uint8Array): void => transcript.write(bytes) };
}
