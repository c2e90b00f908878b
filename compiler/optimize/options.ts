import type { Instruction, IrFunction, IrModule } from "../ir/ir.ts";
import { OPTIONAL_PASSES, type PassName, REQUIRED_PASSES, SWITCHES } from "./schedule.ts";

/** For a profile, which is of use only if it can tell functions apart. */
export interface InlineObserver {
  /** Such a function is inlined only where that matters to speed: when it is small and called often. */
  keepsApart(fn: IrFunction): boolean;
  /** `block` stands for the call, and has its span. */
  noteInlined(caller: IrFunction, callee: IrFunction, block: Instruction): void;
}

/** What to write to `log`. */
export interface Trace {
  /** Passes, "lower" for the IR before any, or "all". */
  readonly printAfter: readonly string[];
  /** The functions to print; with none, all are. */
  readonly printOnly: readonly string[];
  readonly time: boolean;
}

export interface OptimizeOptions {
  readonly optimize: "speed" | "size" | "none";
  /** Whether to verify the IR, and the analyses that are kept, after each step. */
  readonly verify?: boolean;
  readonly disabledPasses?: readonly string[];
  /** Keeps the call stack as the source has it. */
  readonly debug?: boolean;
  readonly inlineObserver?: InlineObserver;
  readonly trace?: Trace;
  readonly log?: (text: string) => void;
  /** Lets a test see, or damage, the module after each step. */
  readonly afterPass?: (name: PassName, module: IrModule) => void;
}

/** Reads the words of MUX_DEBUG that are the optimiser's, and passes over the rest. Gives a message for a wrong one. */
export function debugOptions(
  words: readonly string[],
): Pick<OptimizeOptions, "verify" | "disabledPasses" | "trace"> | string {
  const after = (prefix: string): string[] =>
    words.filter((word) => word.startsWith(prefix)).map((word) => word.slice(prefix.length));
  const complaint = (prefix: string, known: readonly string[]): string | undefined => {
    const wrong = after(prefix).find((name) => !known.includes(name));
    return wrong === undefined
      ? wrong
      : `MUX_DEBUG has '${prefix}${wrong}', but '${prefix}' takes: ${known.join(", ")}`;
  };
  const trace = { printAfter: after("print-after="), printOnly: after("print-only="), time: words.includes("time") };
  return (
    complaint("no-", SWITCHES) ??
    complaint("print-after=", ["all", "lower", ...REQUIRED_PASSES, ...OPTIONAL_PASSES]) ?? {
      verify: words.includes("verify"),
      disabledPasses: after("no-"),
      trace: trace.time || trace.printAfter.length > 0 ? trace : undefined,
    }
  );
}
