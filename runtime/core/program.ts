import { ModuleError } from "../api.ts";
import { linesOf, translateTrace, withFullTraces } from "./call-stack.ts";
import { attempt } from "./errno.ts";
import { Exit, isStackOverflow, PANIC_STATUS } from "./exit.ts";
import { cipherImports } from "./imports/ciphers.ts";
import { hostImports } from "./imports/host.ts";
import { localOffsetIn } from "./imports/local-time.ts";
import { zoneOffsetIn } from "./imports/named-zones.ts";
import { wasiImports } from "./imports/wasi.ts";
import { permissionImports } from "./imports/wasi-files.ts";
import { encodeText, GuestMemory } from "./memory.ts";
import { PanicReport } from "./panic-report.ts";
import type { System } from "./system.ts";

/** One instance of a module, joined to a system. */
export class Program {
  /** Whether the engine ended the run, which may have been in the middle of an import. */
  hasCrashed = false;
  readonly exports: WebAssembly.Exports;
  private readonly lines: ReturnType<typeof linesOf>;
  private readonly report = new PanicReport();

  constructor(
    module: WebAssembly.Module,
    private readonly system: System,
    moreImports: WebAssembly.Imports = {},
  ) {
    const memory = new GuestMemory();
    this.lines = linesOf(module);
    const { stderr } = system;
    const write = (bytes: Uint8Array): void => {
      this.report.absorbs(new TextDecoder().decode(bytes));
      stderr.write?.(bytes);
    };
    this.exports = instantiate(module, {
      ...moreImports,
      wasi_snapshot_preview1: wasiImports(memory, this.lines ? { ...system, stderr: { ...stderr, write } } : system),
      mux_host_v1: {
        ...hostImports(memory, system.network),
        ...permissionImports(memory, system.files),
        ...cipherImports(memory, system.ciphers),
        local_offset: localOffsetIn(system.timeZone),
        zone_offset: zoneOffsetIn(memory),
        ...system.sqlImports?.(memory),
      },
    });
    if (typeof this.exports._start !== "function" || !(this.exports.memory instanceof WebAssembly.Memory)) {
      throw new ModuleError("the module is not a program: it does not export '_start' and 'memory'");
    }
    memory.attach(this.exports.memory);
  }

  /** Runs to the end, and gives the exit status. */
  run(): number {
    try {
      this.traced(() => this.call("_start"));
      return 0;
    } catch (error) {
      return this.statusAfter(error);
    }
  }

  /** Runs some of the program so that a panic in it can show its call stack. */
  traced<Result>(work: () => Result): Result {
    return this.lines ? withFullTraces(work) : work();
  }

  /** Reports what came out of the module, or throws it on if it is not the program's doing. */
  statusAfter(error: unknown): number {
    const panic = this.report.read();
    if (error instanceof Exit && !panic) return error.status;
    this.hasCrashed = !(error instanceof Exit);
    const message = (panic ? "" : describeCrash(error)) + this.callStack(Object(error).stack, panic?.place);
    this.flush();
    attempt(() => this.system.stderr.write?.(encodeText(message)));
    return PANIC_STATUS;
  }

  /** Writes the output that a program still held when it was stopped from outside. */
  flush(): void {
    try {
      this.call("mux_flush");
    } catch (error) {
      if (!(error instanceof Exit || error instanceof WebAssembly.RuntimeError)) throw error;
    }
  }

  private callStack(trace = "", place?: string): string {
    const frames = this.lines ? translateTrace(trace, this.lines, place) : [];
    return frames.map(({ text, isMux }) => (isMux ? `${text}\n` : "")).join("");
  }

  private call(name: string): void {
    const exported = this.exports[name];
    if (typeof exported === "function") exported();
  }
}

function instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Exports {
  if (WebAssembly.Module.exports(module).some(({ name }) => name === "_initialize")) {
    throw new ModuleError("the module is a library; import its .mjs and call 'load'");
  }
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    if (!Object.hasOwn(imports, from) || !Object.hasOwn(imports[from], name)) {
      if (from === "mux_extern_v1")
        throw new ModuleError(`it calls the extern function '${name}', and has no imports here`);
      throw new ModuleError(`the module imports '${from}.${name}', which this runtime lacks; upgrade mux-wasm`);
    }
  }
  try {
    return new WebAssembly.Instance(module, imports).exports;
  } catch (error) {
    throw new ModuleError(`the module cannot start: ${error instanceof Error ? error.message : "it exited"}`);
  }
}

/** A module reports its own panics. These are the two ends that it cannot see coming. */
function describeCrash(error: unknown): string {
  if (isStackOverflow(error)) return "panic: stack overflow\n";
  if (!(error instanceof WebAssembly.RuntimeError)) throw error;
  return (
    `panic: internal error: the module trapped (${error.message})\n` +
    "This is a fault in mux-wasm, or a damaged module. Please report it, with the program's source.\n"
  );
}
