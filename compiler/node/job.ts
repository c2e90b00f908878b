// What crosses to the compiler's thread and back, and into the cache. It is all plain data.
import type { BindingOptions, InteropModule } from "../driver/interop.ts";
import type { Observation } from "../driver/observations.ts";
import type { Executable, ExecutableOptions } from "../driver/targets.ts";
import type { DebugSettings } from "./debug-words.ts";
import type { EntryFile } from "./disk.ts";
import type { Report } from "./report.ts";

export interface Job {
  readonly entry: EntryFile;
  readonly goal: "diagnostics" | "ir" | "wat" | "wasm";
  readonly options: Pick<ExecutableOptions, "optimize" | "overflow" | "debug" | "blocks" | "profile" | "isCovered"> &
    DebugSettings;
  /** Asks for a module for JavaScript to call. */
  readonly interop?: BindingOptions;
  /** Whether the report's text is coloured. */
  readonly color: boolean;
}

/** Has what the tools need to know of the module, too. */
export interface Outcome extends Partial<Omit<Executable & InteropModule, "wasm">> {
  readonly report: Report;
  /** Absent if there are errors. */
  readonly output?: Uint8Array;
  readonly observations: readonly Observation[];
}

export interface ThreadSettings {
  /** For V8. */
  readonly flags: readonly string[];
  /** One shared count of the jobs that have been sent and not begun. A busy thread can read it, unlike its messages. */
  readonly waitingJobs: Int32Array;
}

export interface ThreadMessage {
  readonly job: Job;
  /** Such a job is done only to warm the thread, and is not answered. */
  readonly isRehearsal?: boolean;
}
