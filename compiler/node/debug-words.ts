// MUX_DEBUG holds words for people who work on the compiler; docs/reference/cli.md lists them.
import type { BackendOptions } from "../driver/backend.ts";
import { debugOptions } from "../optimize/options.ts";

export type DebugSettings = Pick<BackendOptions, "checkHeap" | "verify" | "disabledPasses" | "trace">;

/** Gives a message for a word that names no pass. */
export function readDebugWords(): DebugSettings | string {
  const words = process.env.MUX_DEBUG?.split(",") ?? [];
  const forPasses = debugOptions(words);
  return typeof forPasses === "string" ? forPasses : { ...forPasses, checkHeap: words.includes("heap") };
}
