// Runs `test` and `bench` blocks on a thread, each with its output held back.
import { ModuleError } from "../../runtime/api.ts";
import { ProgramThread } from "../../runtime/node/launch.ts";
import type { Profile } from "../../runtime/node/profiler.ts";
import type { LaunchOptions } from "../../runtime/node/setup.ts";
import type { RelayedStream } from "../../runtime/node/stdio.ts";
import type { Ending } from "../../runtime/node/thread.ts";
import type { SourceLocation } from "../diagnostics/source.ts";
import { FileError } from "./errors.ts";

const MAX_KEPT_BYTES = 1 << 20;
const PANIC_PREFIX = "panic: ";

export interface Failure extends Partial<SourceLocation> {
  readonly message: string;
}

export interface BlockOutcome extends Pick<Ending, "measurement" | "profile" | "reached"> {
  readonly failure?: Failure;
  readonly stdout: string;
  readonly stderr: string;
}

/** Keeps the latest of what is written, since a block may print without end. */
class Capture implements RelayedStream {
  readonly isTerminal = false;
  private writes: Buffer[] = [];
  private size = 0;
  private dropped = 0;

  write(bytes: Uint8Array): void {
    this.writes.push(Buffer.from(bytes));
    this.size += bytes.length;
    if (this.size > 2 * MAX_KEPT_BYTES) this.dropOldest();
  }

  /** Takes a panic off the end. The stdlib writes its prefix alone, which tells it from the same word in other text. */
  takePanic(): string | undefined {
    const texts = this.writes.map(String);
    const own = texts.lastIndexOf(PANIC_PREFIX);
    const start = own >= 0 ? own : texts.findLastIndex((text) => text.startsWith(PANIC_PREFIX));
    return start < 0 ? undefined : Buffer.concat(this.writes.splice(start)).toString("utf8", PANIC_PREFIX.length);
  }

  takeAll(): string {
    const text = (this.dropped > 0 ? `[${this.dropped} earlier bytes left out]\n` : "") + Buffer.concat(this.writes);
    this.writes = [];
    this.size = 0;
    this.dropped = 0;
    return text;
  }

  private dropOldest(): void {
    let count = 0;
    for (; this.size - this.writes[count].length >= MAX_KEPT_BYTES; count++) {
      this.size -= this.writes[count].length;
      this.dropped += this.writes[count].length;
    }
    this.writes.splice(0, count);
  }
}

/** Runs the blocks of one module in turn, each in a fresh instance with empty input. */
export class BlockRunner {
  /** One for each run, if they are profiled. */
  readonly profiles: Profile[] = [];
  private readonly stdout = new Capture();
  private readonly stderr = new Capture();
  private thread: ProgramThread | undefined;

  constructor(
    private readonly file: string,
    private readonly wasm: Uint8Array,
    private readonly options: LaunchOptions,
    private readonly isProfiled: boolean = false,
  ) {}

  async run(block: number): Promise<BlockOutcome> {
    const ending = await this.launch(block).catch((error) => {
      throw error instanceof ModuleError ? new FileError(`cannot run '${this.file}': ${error.message}`) : error;
    });
    if (ending.status === "timed out") this.close();
    if (ending.profile) this.profiles.push(ending.profile);
    const failure = this.failureOf(ending);
    const { measurement, profile, reached } = ending;
    return { failure, measurement, profile, reached, stdout: this.stdout.takeAll(), stderr: this.stderr.takeAll() };
  }

  close(): void {
    this.thread?.close();
    this.thread = undefined;
  }

  private async launch(block: number): Promise<Ending> {
    const stdin: RelayedStream = { isTerminal: false, read: (): Uint8Array => new Uint8Array(0) };
    this.thread ??= new ProgramThread(this.wasm, [stdin, this.stdout, this.stderr], this.options);
    return this.thread.run({ block, isProfiled: this.isProfiled });
  }

  private failureOf({ status, isFinished, measurement }: Ending): Failure | undefined {
    if (status === "timed out") return { message: `timed out after ${(this.options.timeoutMs ?? 0) / 1000} s` };
    if (status === 0 && (isFinished || measurement)) return undefined;
    const panic = status === 1 ? this.stderr.takePanic() : undefined;
    if (panic === undefined) return { message: `the program exited with status ${status} before the block's end` };
    // A deadlock goes on after its place, to say what each thread waits for.
    const [, head, file, line, column, tail] = /^(.*)\n--> ([^\n]*):(\d+):(\d+)(\n.*)$/s.exec(panic) ?? [];
    if (!file) return { message: panic.trimEnd() };
    return { message: head + tail.trimEnd(), file, line: Number(line), column: Number(column) };
  }
}
