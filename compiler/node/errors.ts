import { getSystemErrorMap } from "node:util";

/** A file that cannot be read, written or used. The message is all that the user sees. */
export class FileError extends Error {}

/** "no such file or directory", without the call and the path that Node's message repeats. */
export function causeOf(error: unknown): string {
  const [, description] = getSystemErrorMap().get(Object(error).errno) ?? [];
  if (Object(error).code === "EISDIR") return "it is a folder";
  return description ?? (error instanceof Error ? error.message : String(error));
}
