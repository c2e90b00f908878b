import { type ChildProcess, spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { answer, failure, type Report, type Resource, type Spawn } from "../network/protocol.ts";
import { killGroup, noteLeaderGone, watchGroup } from "./groups.ts";
import { InputPipe, OutputPipe } from "./pipes.ts";

/** How long an ended child's relayed output may be silent and still open, since what it started may hold that. */
const LINGER_MS = 250;

/** A child process. Its handle opens when it has started, and is read for its status. */
export class Child implements Resource {
  /** By their handles. */
  readonly pipes = new Map<number, Resource>();
  private readonly process: ChildProcess;
  private readonly handle: number;
  /** Inherited outputs that have no descriptor, and go through the program's thread. */
  private readonly relays = new Set<Readable>();
  private unwrittenPieces = 0;
  /** From its end until that has been reported. */
  private status: number | undefined;
  private lingering: NodeJS.Timeout | undefined;

  constructor(
    { handle, description, pipes, descriptors }: Spawn,
    private readonly report: Report,
  ) {
    const [modes, cwd, count, ...words] = Buffer.from(description).toString().split("\0");
    const [program, ...args] = words.splice(0, Number(count));
    const variables = words.map((word) => [word.slice(0, word.indexOf("=")), word.slice(word.indexOf("=") + 1)]);
    const stdio = pipes.map((_, index) => {
      if (modes[index] !== "i") return modes[index] === "n" ? "ignore" : "pipe";
      return descriptors[index] ?? (index === 0 ? "ignore" : "pipe");
    });
    this.handle = handle;
    this.process = spawn(program, args, {
      cwd: cwd || undefined,
      env: { PATH: process.env.PATH, ...Object.fromEntries(variables) },
      stdio,
      detached: process.platform !== "win32",
      windowsHide: true,
    });
    const { pid } = this.process;
    this.process.on("error", (error) => pid === undefined && report(failure(handle, error)));
    if (pid === undefined) return;
    watchGroup(pid);
    this.connect(modes, pipes);
    report({ kind: "opened", handle });
    this.process.on("exit", (status) => {
      noteLeaderGone(pid);
      this.status = status ?? -1;
      this.settle();
    });
  }

  /** The program has written a relayed piece. */
  consume(): void {
    if (--this.unwrittenPieces === 0) for (const stream of this.relays) stream.resume();
    this.settle();
  }

  kill(wholeGroup: boolean): void {
    const { pid } = this.process;
    if (pid === undefined) return;
    if (wholeGroup) killGroup(pid);
    else this.process.kill("SIGKILL");
  }

  async close(): Promise<void> {
    this.destroy();
  }

  destroy(): void {
    this.kill(true);
    for (const stream of this.process.stdio ?? []) stream?.destroy();
  }

  private connect(modes: string, handles: readonly number[]): void {
    const { stdin, stdout, stderr } = this.process;
    if (stdin) this.pipes.set(handles[0], new InputPipe(handles[0], stdin, this.report));
    if (modes[1] === "f" && stdout && stderr) {
      this.pipes.set(handles[1], new OutputPipe(handles[1], [stdout, stderr], this.report));
      return;
    }
    for (const [index, stream] of [null, stdout, stderr].entries()) {
      if (!stream) continue;
      if (modes[index] === "i") this.relay(index, stream);
      else this.pipes.set(handles[index], new OutputPipe(handles[index], [stream], this.report));
    }
  }

  private relay(index: number, stream: Readable): void {
    this.relays.add(stream);
    stream.on("error", () => {});
    stream.on("data", (bytes: Buffer) => {
      this.report({ kind: "output", handle: this.handle, index, bytes });
      this.unwrittenPieces++;
      stream.pause();
      this.settle();
    });
    stream.on("close", () => {
      this.relays.delete(stream);
      this.settle();
    });
  }

  /** Reports the status once what the child wrote has been passed on. */
  private settle(): void {
    clearTimeout(this.lingering);
    if (this.status === undefined || this.unwrittenPieces > 0) return;
    const finish = (): void => {
      answer(this.report, this.handle, String(this.status));
      this.status = undefined;
    };
    if (this.relays.size === 0) finish();
    else this.lingering = setTimeout(finish, LINGER_MS);
  }
}
