import { ModuleError } from "../../runtime/api.ts";
import { TIMEOUT_STATUS, timeoutMessage } from "../../runtime/core/exit.ts";
import { endsBy } from "../../runtime/node/deadline.ts";
import { runInPlace } from "../../runtime/node/in-place.ts";
import { launch } from "../../runtime/node/launch.ts";
import { type DirectStream, type RelayedStream, type Stdio, writeTo } from "../../runtime/node/stdio.ts";
import { type Builder, Compiler } from "../node/compiler.ts";
import { type EntryFile, readEntry } from "../node/disk.ts";
import type { Outcome } from "../node/job.ts";
import { type CompileFlags, compileCached, jobFor } from "./compile.ts";
import { Status, UsageError } from "./failure.ts";
import type { KeepFlags } from "./keep.ts";
import { type LimitFlags, limitsOf } from "./limits.ts";
import { isTerminal, STDERR, STDIN, STDOUT } from "./terminal.ts";

/** How long the last message may wait for a reader that has stopped reading. */
const REPORT_MS = 500;

export interface RunFlags extends CompileFlags, LimitFlags, KeepFlags {}

/** A module, and how the user wants it run. It is plain data, which can cross to another process. */
export interface Run extends Pick<Outcome, "legend"> {
  readonly file: string;
  readonly wasm: Uint8Array;
  readonly args: readonly string[];
  readonly flags: RunFlags;
}

export async function runCommand(file: string, args: readonly string[], flags: RunFlags): Promise<number> {
  const run = await prepareRun(file, args, flags, new Compiler());
  return run ? performRun(run) : Status.failed;
}

/** Undefined if the program has errors. */
export async function prepareRun(
  file: string,
  args: readonly string[],
  flags: RunFlags,
  compiler: Builder,
): Promise<Run | undefined> {
  // A wrong flag is reported before the build.
  limitsOf(flags);
  const entry = readEntry(file);
  if (flags.profile && isModule(entry)) throw new UsageError(`--profile needs the source of '${file}', a .mux file`);
  if (isKept(flags) && isModule(entry)) throw new UsageError(`'${file}' is already built; give its .mux source`);
  const { output: wasm, legend } = isModule(entry)
    ? { output: entry.bytes, legend: undefined }
    : await build(entry, flags, compiler).finally(() => compiler.close());
  return wasm && { file, wasm, legend, args, flags };
}

/** `mayBlock` is false if this thread must go on hearing events. */
export async function performRun({ file, wasm, legend, args, flags }: Run, mayBlock: boolean = true): Promise<number> {
  const options = { ...limitsOf(flags, "run"), args };
  const { timeoutMs } = options;
  try {
    const mayStayHere = mayBlock && timeoutMs === undefined && !flags.profile;
    const statusHere = mayStayHere ? runInPlace(wasm, directStdio(), options) : undefined;
    if (statusHere !== undefined) return statusHere;
    const stdio = timeoutMs === undefined ? directStdio() : stoppableStdio();
    const { status, profile } = await launch(wasm, stdio, options, { isProfiled: flags.profile });
    if (status === "timed out") await reportTimeout(stdio, timeoutMs ?? 0);
    if (profile && legend) (await import("./profile/index.ts")).reportProfile(file, [profile], legend);
    return status === "timed out" ? TIMEOUT_STATUS : status;
  } catch (error) {
    throw error instanceof ModuleError ? new UsageError(`cannot run '${file}': ${error.message}`) : error;
  }
}

function isKept({ output, intermediate }: KeepFlags): boolean {
  return output !== undefined || intermediate === true;
}

async function build(entry: EntryFile, flags: RunFlags, compiler: Builder): Promise<Outcome> {
  const job = jobFor(entry, flags);
  const outcome = await compileCached(job, compiler);
  if (isKept(flags)) await (await import("./keep.ts")).keepBuild(job, outcome, flags, compiler);
  return outcome;
}

async function reportTimeout(stdio: Stdio, timeoutMs: number): Promise<void> {
  const written = writeTo(stdio[STDERR], timeoutMessage(timeoutMs)).catch(() => {});
  await endsBy(performance.now() + REPORT_MS, written);
}

function isModule({ path, bytes }: EntryFile): boolean {
  return path.endsWith(".wasm") || Buffer.from(bytes.subarray(0, 4)).toString() === "\0asm";
}

function directStdio(): DirectStream[] {
  return [STDIN, STDOUT, STDERR].map((fd) => ({ fd, isTerminal: isTerminal(fd) }));
}

/** A thread that is blocked on a silent or full pipe cannot be stopped, so under a timeout this thread does the I/O. */
function stoppableStdio(): Stdio {
  let pieces: AsyncIterator<Uint8Array> | undefined;
  const input: RelayedStream = {
    isTerminal: isTerminal(STDIN),
    descriptor: STDIN,
    async read(): Promise<Uint8Array> {
      pieces ??= process.stdin[Symbol.asyncIterator]();
      return (await pieces.next()).value ?? new Uint8Array(0);
    },
  };
  const outputs = [process.stdout, process.stderr].map((stream): RelayedStream => {
    stream.on("error", () => {});
    // Node blocks on a terminal, which may be paused, and has no public way not to.
    if (stream.isTTY) Object(stream)._handle?.setBlocking?.(false);
    return {
      isTerminal: stream.isTTY === true,
      descriptor: stream.fd,
      write: (bytes: Uint8Array): Promise<void> =>
        new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve()))),
    };
  });
  return [input, ...outputs];
}
