// SQLite runs in a process of its own, for three reasons. Its library has no way to interrupt a statement, and only a
// process can be stopped in native code. It has no limit on memory either. And a process loses its POSIX locks on a
// file when it closes any descriptor of it, as `io.read_file` would, or the code of whoever called `run`.
import { type ChildProcess, spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { type ChannelEnd, ServiceChannel } from "../channel.ts";
import { type Loan, lend } from "../loan.ts";
import { type FromService, type Limits, type ToService, WATCHDOG_FD } from "./protocol.ts";

/** The processes that a program's thread may be blocked on. Node cannot exit until that thread does. */
const awaited = new Set<ChildProcess>();

function killAwaited(): void {
  for (const child of awaited) child.kill("SIGKILL");
}

/** Only the end of the process frees a thread that waits for it, and a worker is not told when it is terminated. */
function lendInput(child: ChildProcess): Loan | undefined {
  const loan = isMainThread && child.stdin ? lend(child.stdin) : undefined;
  if (!loan) return undefined;
  Object(child.stdin)._handle.setBlocking?.(true);
  if (awaited.size === 0) process.on("exit", killAwaited);
  awaited.add(child);
  child.on("close", () => {
    awaited.delete(child);
    if (awaited.size === 0) process.off("exit", killAwaited);
  });
  return loan;
}

/** On the I/O thread, starts that process when the program asks, and joins the two. */
export class DatabaseService {
  readonly farEnd: ChannelEnd;
  private readonly channel = new ServiceChannel<ToService, FromService>((message) => this.receive(message));
  private readonly limits: Limits;
  private child: ChildProcess | undefined;
  private ended: Promise<void> | undefined;
  private isStopped = false;

  /** A timeout cannot stop a thread that waits in a system call, so under one all bytes pass through this thread. */
  constructor(
    { folders, maxMemory }: Limits,
    private readonly hasTimeout: boolean,
  ) {
    this.limits = { folders, maxMemory };
    this.farEnd = this.channel.farEnd;
  }

  /** Once this has settled, no statement runs and no lock is held. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.channel.close();
    this.child?.kill("SIGKILL");
    await this.ended;
  }

  private receive(message: ToService): void {
    if (this.isStopped) return;
    if (message !== "start") return void this.child?.stdin?.write(message);
    try {
      this.start();
    } catch (error) {
      this.channel.send({ loss: describeFailedStart(error) });
    }
  }

  private start(): void {
    const entry = fileURLToPath(new URL("./sqlite-process.cjs", import.meta.url));
    // process.ts says why it needs the flag.
    const child = spawn(process.execPath, ["--expose-gc", entry, JSON.stringify(this.limits)], {
      // The caller's flags and preloads are not meant for this process.
      env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
      stdio: ["pipe", "pipe", "ignore", "pipe"],
      // Ctrl-C is for the caller, who may want to go on.
      detached: process.platform !== "win32",
      windowsHide: true,
    });
    let reason = "";
    child.on("error", (error) => {
      reason = describeFailedStart(error);
    });
    // A pipe fails only when the process has ended, which is reported below.
    for (const pipe of child.stdio ?? []) pipe?.on("error", () => {});
    child.stdout?.on("data", (chunk: Uint8Array) => this.channel.send(chunk));
    child.stdio?.[WATCHDOG_FD]?.on("data", (text: Buffer) => {
      reason += text;
    });
    this.ended = new Promise((resolve) => {
      child.on("close", (status, signal) => {
        this.child = undefined;
        this.channel.send({ loss: reason || `SQLite's process ended with ${signal ?? `status ${status}`}` });
        resolve();
      });
    });
    this.child = child;
    this.channel.send({ loan: this.hasTimeout ? undefined : lendInput(child) });
  }
}

function describeFailedStart(error: unknown): string {
  return `SQLite's process could not start: ${Object(error).message}`;
}
