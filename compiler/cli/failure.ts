import { getSystemErrorMap } from "node:util";

export const Status = { ok: 0, failed: 1, misused: 2 } as const;

/** Wrong usage, or a file that cannot be read or written. The message is all that the user sees. */
export class UsageError extends Error {}

/** "no such file or directory", without the call and the path that Node's message repeats. */
export function causeOf(error: unknown): string {
  const [, description] = getSystemErrorMap().get(Object(error).errno) ?? [];
  if (Object(error).code === "EISDIR") return "it is a folder";
  return description ?? (error instanceof Error ? error.message : String(error));
}
