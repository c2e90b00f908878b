import { sleep } from "../browser/sleep.ts";
import { withFullTraces } from "../core/call-stack.ts";
import { Exit, isStackOverflow } from "../core/exit.ts";
import { Descriptors } from "../core/imports/descriptors.ts";
import { basicCalls, reportingErrors } from "../core/imports/wasi.ts";
import { GuestMemory } from "../core/memory.ts";
import { PanicReport } from "../core/panic-report.ts";
import type { Stream } from "../core/system.ts";
import { Guest } from "./guest.ts";
import { panicOf } from "./panic.ts";

/** Adds the imports of a part of the host that not every library needs. It may give a function that closes what that part has opened. */
export type Connector = (imports: WebAssembly.Imports, memory: GuestMemory, descriptors: Descriptors) => unknown;

export interface InstanceSettings {
  readonly module: WebAssembly.Module;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly imports: object;
  readonly connectors: readonly Connector[];
  stdout(text: string): void;
  stderr(text: string): void;
  /** Takes over a call of an instance that has stopped. */
  afterStop(name: string, args: unknown[], cause: unknown): unknown;
}

/** One instance of a library's module. */
export class LibraryInstance extends Guest {
  /** Runs the top-level statements. Bindings replace it if those may wait for a promise. */
  initialize = (): unknown => this.enter("_initialize");
  /** What it first stopped for. Unlike `stop`, this stays if it is revived. */
  private failure: { readonly cause: unknown } | undefined;
  private hasOverflowed = false;
  private report = new PanicReport();
  private readonly descriptors: Descriptors;
  private readonly closers: unknown[];

  constructor(private readonly settings: InstanceSettings) {
    super(settings.imports);
    const memory = new GuestMemory();
    const descriptors = new Descriptors({
      stdin: { read: (): number => 0 },
      stdout: this.outputTo((text) => settings.stdout(text)),
      stderr: this.outputTo((text) => this.report.absorbs(text) || settings.stderr(text)),
    });
    const imports: WebAssembly.Imports = {
      wasi_snapshot_preview1: reportingErrors(basicCalls(memory, descriptors, { args: [], env: settings.env, sleep })),
      ...this.forwardersFor(settings.module),
    };
    this.descriptors = descriptors;
    this.closers = settings.connectors.map((connect) => connect(imports, memory, descriptors));
    this.exports = new WebAssembly.Instance(settings.module, imports).exports;
    memory.attach(this.memory);
  }

  get hasStopped(): boolean {
    return this.failure !== undefined;
  }

  get isStateless(): boolean {
    return "mux_stateless" in this.exports;
  }

  detour(name: string, args: unknown[]): unknown {
    if (this.failure) return this.settings.afterStop(name, args, this.failure.cause);
    throw new Error(`${name}: a library cannot be called from its own output handler`);
  }

  /** Calls in flight share nothing if there are no variables and no held values. An overflow may have hit the allocator. */
  override revive(): boolean {
    if (!this.isStateless || this.heldCount > 0 || this.hasOverflowed) return false;
    this.stop = undefined;
    this.report = new PanicReport();
    return true;
  }

  override release(): void {
    this.descriptors.closeOpened();
    for (const close of this.closers.splice(0)) if (typeof close === "function") close();
  }

  override stopAs(cause: unknown): unknown {
    this.failure ??= { cause };
    this.hasOverflowed ||= isStackOverflow(cause);
    return super.stopAs(cause);
  }

  stopFor(error: unknown): unknown {
    if (this.stop) return error;
    if (error instanceof Exit) {
      const facts = this.report.read() ?? { message: `the library exited with status ${error.status}` };
      return this.stopAs(panicOf(facts, this.settings.module, error.stack));
    }
    if (!isStackOverflow(error)) return this.stopAs(error);
    this.hasOverflowed = true;
    const trace = withFullTraces(() => error.stack);
    return this.stopAs(panicOf({ message: "stack overflow" }, this.settings.module, trace));
  }

  /** As a terminal, it gets each line when that is printed, so no call has to end with a flush. */
  private outputTo(handler: (text: string) => void): Stream {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const write = (bytes: Uint8Array): void => {
      this.isUnavailable = true;
      try {
        handler(decoder.decode(bytes, { stream: true }));
      } finally {
        this.isUnavailable = this.hasStopped;
      }
    };
    return { isTerminal: true, write };
  }
}
