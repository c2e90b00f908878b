import { blame } from "./mismatch.ts";

export const LIBRARY_IMPORTS = "mux_library_v1";
export const EXTERN_IMPORTS = "mux_extern_v1";

export type Callable = (...args: unknown[]) => unknown;
export type Import = (...args: never[]) => unknown;

/**
 * An instance of a module, to the code that exchanges values with it. Whatever unwinds its stack leaves counts wrong and
 * variables half moved, so it then stops for good.
 */
export abstract class Guest {
  /** Whether it has failed, or is in an output handler. This is all that a call has to look at. */
  isUnavailable = false;
  /** The handles and closures that JavaScript holds. */
  heldCount = 0;
  /** Runs when it stops, perhaps with some of its frames still on the stack. */
  onStop = (): void => this.release();
  stop: { readonly cause: unknown } | undefined;
  /** The extern function whose exception stopped it. */
  failedExtern: string | undefined;
  protected exports: WebAssembly.Exports = {};
  private readonly provided = new Map<string, { target?: Import }>();

  /** `supplied` has the functions that its externs stand for. */
  constructor(readonly supplied: object) {}

  /** Takes what came out of the module, and gives what the caller is to see. */
  abstract stopFor(error: unknown): unknown;

  /** What to do in place of a call while `isUnavailable`. */
  abstract detour(name: string, args: unknown[]): unknown;

  /** Lets the calls in flight go on after a stop, if that is safe, and says whether it is. New calls stay refused. */
  revive(): boolean {
    return false;
  }

  /** Closes what it has open. */
  release(): void {}

  /** Writes the output that it still holds, before JavaScript can print. */
  flush(): void {}

  get memory(): WebAssembly.Memory {
    return this.exports.memory as WebAssembly.Memory;
  }

  exported(name: string): Callable {
    return this.exports[name] as Callable;
  }

  /** Fills in some imports. They need the instance's memory, and so come after it is made. */
  provide(module: string, functions: Readonly<Record<string, Import>>): void {
    for (const [name, target] of Object.entries(functions)) {
      const slot = this.provided.get(`${module}.${name}`);
      if (slot) slot.target = target;
    }
  }

  /** An import that `provide` has not filled in, if there is one. */
  protected get unprovided(): string | undefined {
    return [...this.provided].find(([, { target }]) => !target)?.[0];
  }

  /** Stand-ins for the imports that `provide` fills in. */
  protected forwardersFor(module: WebAssembly.Module): WebAssembly.Imports {
    const imports: WebAssembly.Imports = { [LIBRARY_IMPORTS]: {}, [EXTERN_IMPORTS]: Object.create(null) };
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      if (from !== LIBRARY_IMPORTS && from !== EXTERN_IMPORTS) continue;
      const slot: { target?: Import } = {};
      this.provided.set(`${from}.${name}`, slot);
      imports[from][name] = (...args: never[]): unknown => slot.target?.(...args);
    }
    return imports;
  }

  call(raw: Callable, first?: unknown, second?: unknown): unknown {
    this.throwIfStopped();
    try {
      return raw(first, second);
    } catch (error) {
      throw this.stopFor(error);
    }
  }

  /** A call that may run for as long as the program likes. */
  enter(name: string): unknown {
    return this.call(this.exported(name));
  }

  /** For a direct call: an argument as WebAssembly takes it. */
  convert(check: (value: unknown) => unknown, value: unknown, functionName: string, path: string): unknown {
    try {
      return check(value);
    } catch (error) {
      throw blame(error, { functionName, path });
    }
  }

  throwIfStopped(): void {
    if (this.stop) throw this.stop.cause;
  }

  /** Stops for an exception of the caller's own code, which goes on up as it is. */
  stopAs(cause: unknown): unknown {
    this.isUnavailable = true;
    if (!this.stop) {
      this.stop = { cause };
      this.onStop();
    }
    return cause;
  }
}
