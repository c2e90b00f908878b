import { sleep } from "../browser/sleep.ts";
import { withFullTraces } from "../core/call-stack.ts";
import { Descriptors } from "../core/descriptors.ts";
import { GuestMemory } from "../core/memory.ts";
import { PanicReport } from "../core/panic-report.ts";
import type { Stream } from "../core/system.ts";
import { basicCalls, Exit, isStackOverflow, reportingErrors } from "../core/wasi.ts";
import { blame } from "./mismatch.ts";
import { panicOf } from "./panic.ts";

const CALLBACK_IMPORTS = ["open", "call", "close", "forget"];

export type Callable = (...args: unknown[]) => unknown;

/** Adds the imports of a part of the host that not every library needs. */
export type Connector = (imports: WebAssembly.Imports, memory: GuestMemory, descriptors: Descriptors) => void;

export interface InstanceSettings {
  readonly module: WebAssembly.Module;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly connectors: readonly Connector[];
  stdout(text: string): void;
  stderr(text: string): void;
  /** Takes over a call of an instance that has stopped. */
  afterStop(name: string, args: unknown[], cause: unknown): unknown;
}

/**
 * One instance of a library's module. Whatever unwinds its stack leaves counts wrong and variables half moved, so it
 * then stops for good.
 */
export class LibraryInstance {
  /** Whether it has stopped, or is in an output handler. This is all that a call has to look at. */
  isUnavailable = false;
  callbackImports: Readonly<Record<string, (first: number, second: number) => unknown>> = {};
  readonly memory: WebAssembly.Memory;
  private readonly exports: WebAssembly.Exports;
  private stop: { readonly cause: unknown } | undefined;
  private readonly report = new PanicReport();

  constructor(private readonly settings: InstanceSettings) {
    const memory = new GuestMemory();
    const descriptors = new Descriptors({
      stdin: { read: (): number => 0 },
      stdout: this.outputTo((text) => settings.stdout(text)),
      stderr: this.outputTo((text) => this.report.absorbs(text) || settings.stderr(text)),
    });
    const forwarded = CALLBACK_IMPORTS.map((name) => [
      name,
      (first: number, second: number): unknown => this.callbackImports[name](first, second),
    ]);
    const imports: WebAssembly.Imports = {
      wasi_snapshot_preview1: reportingErrors(basicCalls(memory, descriptors, { args: [], env: settings.env, sleep })),
      mux_library_v1: Object.fromEntries(forwarded),
    };
    for (const connect of settings.connectors) connect(imports, memory, descriptors);
    this.exports = new WebAssembly.Instance(settings.module, imports).exports;
    this.memory = this.exports.memory as WebAssembly.Memory;
    memory.attach(this.memory);
    this.call(this.exported("_initialize"));
  }

  get hasStopped(): boolean {
    return this.stop !== undefined;
  }

  get isStateless(): boolean {
    return "mux_stateless" in this.exports;
  }

  exported(name: string): Callable {
    return this.exports[name] as Callable;
  }

  call(raw: Callable, argument?: number): unknown {
    this.throwIfStopped();
    try {
      return raw(argument);
    } catch (error) {
      throw this.stopFor(error);
    }
  }

  /** For a direct call: an argument as WebAssembly takes it. */
  convert(check: (value: unknown) => unknown, value: unknown, functionName: string, path: string): unknown {
    try {
      return check(value);
    } catch (error) {
      throw blame(error, { functionName, path });
    }
  }

  /** What to do in place of a call while `isUnavailable`. */
  detour(name: string, args: unknown[]): unknown {
    if (this.stop) return this.settings.afterStop(name, args, this.stop.cause);
    throw new Error(`${name}: a library cannot be called from its own output handler`);
  }

  throwIfStopped(): void {
    if (this.stop) throw this.stop.cause;
  }

  /** Stops for an exception of the caller's own code, which goes on up as it is. */
  stopAs(cause: unknown): unknown {
    this.isUnavailable = true;
    this.stop ??= { cause };
    return cause;
  }

  /** Takes what came out of the module, and gives what the caller is to see. */
  stopFor(error: unknown): unknown {
    if (this.stop) return error;
    if (error instanceof Exit) {
      const facts = this.report.read() ?? { message: `the library exited with status ${error.status}` };
      return this.stopAs(panicOf(facts, this.settings.module, error.stack));
    }
    if (!isStackOverflow(error)) return this.stopAs(error);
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
        this.isUnavailable = false;
      }
    };
    return { isTerminal: true, write };
  }
}
