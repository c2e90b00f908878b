// MUX_DEBUG holds words for people who work on the compiler; docs/cli.md lists them.
import type { BackendOptions } from "../driver/backend.ts";

export function debugWords(): string[] {
  return process.env.MUX_DEBUG?.split(",") ?? [];
}

export function debugOptions(words: readonly string[]): Partial<BackendOptions> {
  return {
    checkHeap: words.includes("heap"),
    verify: words.includes("verify"),
    disabledPasses: words.filter((word) => word.startsWith("no-")).map((word) => word.slice("no-".length)),
  };
}
