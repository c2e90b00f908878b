import { linesOf, translateTrace } from "../core/call-stack.ts";

interface PanicFacts {
  readonly message: string;
  /** The three that follow, as "file:line:column". */
  readonly place?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** What a call throws when Mux code panics. */
export class MuxPanic extends Error {
  // A getter, because the stack is written before a field would be set.
  override get name(): string {
    return "MuxPanic";
  }

  /** Absent if the panic has no place, as a stack overflow has none. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** Its stack starts in Mux: with every call if the module was built with -g, or else with the place alone. */
export function panicOf({ message, place, ...where }: PanicFacts, module: WebAssembly.Module, trace = ""): MuxPanic {
  const panic = Object.assign(new MuxPanic(message), where);
  const lines = linesOf(module);
  if (lines) {
    panic.stack = [String(panic), ...translateTrace(trace, lines, place).map(({ text }) => text)].join("\n");
  } else if (place) {
    panic.stack = panic.stack?.replace(/^ +at .*panicOf.*$/m, () => `    at ${place}`);
  }
  return panic;
}
