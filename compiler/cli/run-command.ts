import fs from "node:fs";
import { type Grants, ModuleError } from "../../runtime/api.ts";
import { TIMEOUT_STATUS, timeoutMessage } from "../../runtime/core/options.ts";
import { runInPlace } from "../../runtime/node/in-place.ts";
import { launch } from "../../runtime/node/launch.ts";
import type { DirectStream, RelayedStream, Stdio } from "../../runtime/node/stdio.ts";
import { type CompileFlags, compileCached } from "./compile.ts";
import { type Entry, readEntry } from "./disk.ts";
import { Status, UsageError } from "./failure.ts";
import { isTerminal, STDERR, STDIN, STDOUT, write } from "./terminal.ts";

export interface RunFlags extends CompileFlags {
  readonly sandbox?: boolean;
  readonly allowDir?: readonly string[];
  readonly allowNet?: boolean;
  readonly allowEnv?: boolean;
  readonly maxMemory?: number;
  /** In milliseconds. */
  readonly timeout?: number;
}

export async function runCommand(file: string, args: readonly string[], flags: RunFlags): Promise<number> {
  const { maxMemory, timeout: timeoutMs } = flags;
  const grants = grantsOf(flags);
  const entry = readEntry(file);
  const wasm = isModule(entry) ? entry.bytes : await compileCached(entry, flags);
  if (!wasm) return Status.failed;
  try {
    const options = { args, grants, maxMemory };
    const ending =
      timeoutMs === undefined
        ? ((await runInPlace(wasm, directStdio(), options)) ?? (await launch(wasm, directStdio(), options)))
        : await launch(wasm, stoppableStdio(), { ...options, timeoutMs });
    if (ending !== "timed out") return ending;
  } catch (error) {
    throw error instanceof ModuleError ? new UsageError(`cannot run '${file}': ${error.message}`) : error;
  }
  write(STDERR, timeoutMessage(timeoutMs ?? 0));
  return TIMEOUT_STATUS;
}

function isModule({ path, bytes }: Entry): boolean {
  return path.endsWith(".wasm") || Buffer.from(bytes.subarray(0, 4)).toString() === "\0asm";
}

/** Naming one grant means that the others are not wanted, so any `--allow` flag implies `--sandbox`. */
function grantsOf({ sandbox, allowDir, allowNet, allowEnv }: RunFlags): Grants {
  if (!(sandbox || allowDir || allowNet || allowEnv)) return { dirs: true, net: true, env: true };
  const missing = allowDir?.find((folder) => !fs.existsSync(folder) || !fs.statSync(folder).isDirectory());
  if (missing !== undefined) throw new UsageError(`--allow-dir: there is no folder '${missing}'`);
  return { dirs: allowDir, net: allowNet, env: allowEnv };
}

function directStdio(): DirectStream[] {
  return [STDIN, STDOUT, STDERR].map((fd) => ({ fd, isTerminal: isTerminal(fd) }));
}

/** A thread that is blocked on a silent or full pipe cannot be stopped, so under a timeout this thread does the I/O. */
function stoppableStdio(): Stdio {
  let pieces: AsyncIterator<Uint8Array> | undefined;
  const input: RelayedStream = {
    isTerminal: isTerminal(STDIN),
    async read(): Promise<Uint8Array> {
      pieces ??= process.stdin[Symbol.asyncIterator]();
      return (await pieces.next()).value ?? new Uint8Array(0);
    },
  };
  const outputs = [process.stdout, process.stderr].map((stream): RelayedStream => {
    stream.on("error", () => {});
    return {
      isTerminal: stream.isTTY === true,
      write: (bytes: Uint8Array): Promise<void> =>
        new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve()))),
    };
  });
  return [input, ...outputs];
}
