import type { Code } from "../diagnostics/diagnostic.ts";

export const moduleCodes = {
  missingModule: "E0201",
  importCycle: "E0202",
  unreadableModule: "E0203",
} as const satisfies Record<string, Code>;
