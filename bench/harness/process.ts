import { spawnSync } from "node:child_process";

/** A failure that is shown as its message alone. */
export class BenchError extends Error {}

export type Command = readonly [program: string, ...args: string[]];

export interface Finished {
  readonly output: string;
  /** What the process wrote to descriptor 3, which keeps measurements apart from its output. */
  readonly report: string;
  readonly wallMilliseconds: number;
}

const TIMEOUT_MILLISECONDS = 600_000;

export function execute([program, ...args]: Command, input = "", env = process.env): Finished {
  const started = performance.now();
  const child = spawnSync(program, args, {
    input,
    env,
    encoding: "utf8",
    stdio: ["pipe", "pipe", "pipe", "pipe"],
    timeout: TIMEOUT_MILLISECONDS,
  });
  const wallMilliseconds = performance.now() - started;
  if (child.status !== 0) {
    const cause = child.error?.message ?? child.signal ?? `status ${child.status}`;
    throw new BenchError(`${[program, ...args].join(" ")} failed (${cause})\n${child.stderr ?? ""}`.trimEnd());
  }
  return { output: child.stdout, report: child.output[3] ?? "", wallMilliseconds };
}

export function node(...args: string[]): Command {
  return [process.execPath, ...args];
}

/** Shows what is going on in one line of a terminal; an empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}
