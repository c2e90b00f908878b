import type { Code } from "../diagnostics/diagnostic.ts";

export const bindingCodes = {
  notExported: "W0900",
  nothingExported: "W0901",
} as const satisfies Record<string, Code>;
