// Gives each run a process of its own, since only a process can be stopped whatever it is doing, with all that it holds.
import { type ChildProcess, fork, spawnSync } from "node:child_process";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import type { Builder } from "../compiler.ts";
import { causeOf } from "../errors.ts";
import type { Job, Outcome } from "../job.ts";

/** How long a run has to end the programs that it started. */
const GRACE_MS = 2000;

/** A run asks for one build at a time. */
export interface BuildRequest {
  readonly method: Exclude<keyof Builder, "close">;
  readonly job: Job;
}

export type BuildReply = { readonly outcome: Outcome } | { readonly failure: string };

export interface Start<Order> {
  readonly order: Order;
  readonly folder: string;
}

interface Child {
  readonly process: ChildProcess;
  /** With its status, or the signal or the fault that ended it. */
  readonly ended: Promise<number | string>;
}

export class Runner<Order> {
  /** Started ahead, so that a run need not wait for Node. */
  private spare: Child | undefined;
  private current: Child | undefined;
  private stopping: Promise<void> = Promise.resolve();
  private readonly terminalModes = stty("-g");

  get isRunning(): boolean {
    return this.current !== undefined;
  }

  prepare(): Child {
    if (!this.spare?.process.connected) this.spare = spawnChild();
    return this.spare;
  }

  /** Stops the run in hand first. `onEnd` is called only if the new one ends by itself. */
  async start(order: Order, builder: Builder, onEnd: (status: number | string) => void): Promise<void> {
    await this.stop();
    const child = this.prepare();
    [this.current, this.spare] = [child, undefined];
    const send = (message: Start<Order> | BuildReply): void => void child.process.send(message, () => {});
    child.process.on("message", ({ method, job }: BuildRequest) =>
      builder[method]?.(job).then(
        (outcome) => send({ outcome }),
        (error) => send({ failure: causeOf(error) }),
      ),
    );
    send({ order, folder: process.cwd() });
    void child.ended.then((status) => {
      if (this.current !== child) return;
      this.current = undefined;
      this.restoreTerminal();
      this.prepare();
      onEnd(status);
    });
  }

  /** When this resolves, the run's ports and files are free. */
  stop(): Promise<void> {
    const child = this.current;
    this.current = undefined;
    if (child) this.stopping = end(child).then(() => this.restoreTerminal());
    return this.stopping;
  }

  async close(): Promise<void> {
    await Promise.all([this.stop(), this.spare && end(this.spare)]);
  }

  /** A run may have started an editor, say, which had no chance to put the terminal back. */
  private restoreTerminal(): void {
    // Setting them from a background job would stop the job.
    if (this.terminalModes && stty("-g") !== this.terminalModes) stty(this.terminalModes);
  }
}

function spawnChild(): Child {
  const script = fileURLToPath(new URL("./watched-process.cjs", import.meta.url));
  const child = fork(script, { serialization: "advanced" });
  const ended = new Promise<number | string>((resolve) => {
    child.on("exit", (status, signal) => resolve(status ?? String(signal)));
    child.on("error", (error) => resolve(causeOf(error)));
  });
  return { process: child, ended };
}

async function end(child: Child): Promise<void> {
  child.process.kill("SIGTERM");
  const timer = setTimeout(() => child.process.kill("SIGKILL"), GRACE_MS);
  await child.ended;
  clearTimeout(timer);
}

/** Undefined where there is no terminal, or no such command. */
function stty(argument: string): string | undefined {
  if (!isatty(0)) return undefined;
  const { status, stdout } = spawnSync("stty", [argument], { stdio: ["inherit", "pipe", "ignore"], encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}
