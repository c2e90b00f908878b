import type { Code } from "./diagnostic.ts";

export const limitCodes = {
  internalError: "E0900",
  sourceTooLarge: "E0901",
  nestedTooDeeply: "E0902",
  chainTooLong: "E0903",
  tooManyErrors: "E0904",
  functionTooLarge: "E0905",
  uncheckedFunction: "W0902",
} as const satisfies Record<string, Code>;
