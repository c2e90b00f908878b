// Runs a program that has extern functions, on the thread where its imports are.
import { ModuleError } from "../api.ts";
import { customText } from "../core/binary.ts";
import { isStackOverflow } from "../core/exit.ts";
import { Program } from "../core/program.ts";
import type { System } from "../core/system.ts";
import { connectExterns, type Description } from "./described.ts";
import { checkDescription, checkSum } from "./description-check.ts";
import { faultOfImports } from "./externs.ts";
import { Guest } from "./guest.ts";
import type { Tasks } from "./tasks.ts";

/** The newest description that this runtime reads. */
const DESCRIPTION_VERSION = 2;

/** Imports that lack a function that the program calls. */
export class MissingImport extends TypeError {}

export interface ExternSettings {
  readonly imports: object;
  /** For the tools' own imports. */
  readonly moreImports?: WebAssembly.Imports;
  /** For a system that holds output back too. */
  readonly onFlush?: () => void;
}

export class ExternProgram extends Guest {
  readonly program: Program;
  private readonly description: Description;
  private readonly tasks: Tasks | undefined;
  private status: number | undefined;
  private readonly stopped: Promise<void>;
  private readonly flushOutput: (() => unknown) | undefined;

  constructor(
    module: WebAssembly.Module,
    system: System,
    private readonly settings: ExternSettings,
  ) {
    super(settings.imports);
    this.description = readingDescription(() => descriptionOf(module));
    const names = readingDescription(() => this.description.externs.map(({ name }) => String(name)));
    const fault = faultOfImports(settings.imports, names);
    if (fault) throw new MissingImport(fault);
    this.program = new Program(module, system, { ...settings.moreImports, ...this.forwardersFor(module) });
    this.exports = this.program.exports;
    this.flushOutput = this.exported("mux_flush");
    this.tasks = readingDescription(() => {
      const tasks = connectExterns(this, this.description);
      if (this.unprovided) throw new Error(`it does not account for the import '${this.unprovided}'`);
      return tasks;
    });
    const { onStop } = this;
    this.stopped = new Promise((resolve) => {
      this.onStop = (): void => {
        onStop();
        resolve();
      };
    });
  }

  /** Gives the exit status. It is rejected with what an import throws, and on an abort. */
  async run(signal?: AbortSignal): Promise<number> {
    const abort = (): unknown => this.stopAs(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      signal?.throwIfAborted();
      if (this.tasks && this.description.startsAsync) await Promise.race([this.tasks.start("_start"), this.stopped]);
      else this.enter("_start");
    } catch (error) {
      this.stopAs(error);
    }
    signal?.removeEventListener("abort", abort);
    if (!this.stop) this.status = 0;
    const { cause } = this.stop ?? { cause: this.stopAs(this.ending()) };
    // The engine may run out of stack in an import as well as in the module.
    if (this.status === undefined && isStackOverflow(cause)) return this.program.statusAfter(cause);
    if (this.status === undefined) throw cause;
    return this.status;
  }

  override enter(name: string): unknown {
    return this.program.traced(() => super.enter(name));
  }

  override flush(): void {
    if (this.flushOutput) this.call(this.flushOutput);
    this.settings.onFlush?.();
  }

  stopFor(error: unknown): unknown {
    if (this.stop) return this.stop.cause;
    if (isStackOverflow(error)) return this.stopAs(error);
    try {
      this.status = this.program.statusAfter(error);
      return this.stopAs(this.ending());
    } catch (foreign) {
      return this.stopAs(foreign);
    }
  }

  detour(name: string): never {
    throw new Error(`${name} cannot be called: its program has ended`);
  }

  private ending(): Error {
    return new Error(`the Mux program has ended with status ${this.status}`);
  }
}

function descriptionOf(module: WebAssembly.Module): Description {
  const text = customText(module, "mux.externs");
  if (text === undefined) throw new Error("it is missing");
  const description: Description = JSON.parse(text);
  if (!Number.isInteger(description?.version) || description.version < 1) throw new Error("it has no version");
  if (description.version > DESCRIPTION_VERSION)
    throw new Error(`its version is ${description.version}; upgrade mux-wasm`);
  checkSum(description);
  if (typeof description.startsAsync !== "boolean") throw new Error("it does not say how the program starts");
  checkDescription(description);
  return description;
}

function readingDescription<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw new ModuleError(`the module's section "mux.externs" cannot be read: ${Object(cause).message}`, { cause });
  }
}
