// SQLite runs in a process of its own, for three reasons. Its library has no way to interrupt a statement, and only a
// process can be stopped in native code. It has no limit on memory either. And a process loses its POSIX locks on a
// file when it closes any descriptor of it, as `io.read_file` would, or the code of whoever called `run`.
import { type ChildProcess, fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { type ChannelEnd, ServiceChannel } from "../channel.ts";
import type { Surroundings } from "../setup.ts";
import type { Answer, Request } from "./protocol.ts";

export type Limits = Pick<Surroundings, "folders" | "maxMemory">;

/** On the I/O thread, starts that process when a program first connects, and passes requests and answers along. */
export class DatabaseService {
  readonly farEnd: ChannelEnd;
  private readonly channel = new ServiceChannel<Request, Answer>((request) => this.forward(request));
  private readonly limits: Limits;
  private child: ChildProcess | undefined;
  private ended: Promise<void> | undefined;
  /** Why the process ended, until the program has been told. */
  private loss: string | undefined;
  private isAwaited = false;
  private isStopped = false;

  constructor({ folders, maxMemory }: Limits) {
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

  private forward(request: Request): void {
    if (this.isStopped) return;
    this.isAwaited = true;
    if (this.loss !== undefined) this.reportLoss();
    else this.started().send(request, () => {});
  }

  private answer(answer: Answer): void {
    this.isAwaited = false;
    this.channel.send(answer);
  }

  private reportLoss(): void {
    if (!this.isAwaited) return;
    this.answer({ failure: this.loss, isLost: true });
    this.loss = undefined;
  }

  private started(): ChildProcess {
    if (this.child) return this.child;
    const child = fork(fileURLToPath(new URL("./sqlite-process.cjs", import.meta.url)), {
      // The caller's flags and preloads are not meant for this process. process.ts says why it has one of its own.
      execArgv: ["--expose-gc"],
      env: { ...process.env, NODE_OPTIONS: "" },
      serialization: "advanced",
      // The watchdog uses these two.
      stdio: ["pipe", "pipe", "ignore", "ipc"],
      // Ctrl-C is for the caller, who may want to go on.
      detached: process.platform !== "win32",
    });
    let reason = "";
    child.stdout?.on("data", (text: Buffer) => {
      reason += text;
    });
    child.on("error", ({ message }) => {
      reason = `SQLite's process could not start: ${message}`;
    });
    child.on("message", (answer: Answer) => this.answer(answer));
    this.ended = new Promise((resolve) => {
      child.on("close", (status, signal) => {
        this.child = undefined;
        this.loss = reason || `SQLite's process ended with ${signal ?? `status ${status}`}`;
        this.reportLoss();
        resolve();
      });
    });
    child.send(this.limits, () => {});
    this.child = child;
    return child;
  }
}
