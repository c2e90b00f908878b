import { VERSION } from "../node/build-info.ts";
import { causeOf, FileError } from "../node/errors.ts";
import { STDERR, write, writeError } from "./terminal.ts";

export const Status = { ok: 0, failed: 1, misused: 2 } as const;

/** Wrong usage. The message is all that the user sees. */
export class UsageError extends Error {}

/** Tells the user what a command threw, and gives the status for it. */
export function reportFailure(error: unknown): number {
  if (error instanceof UsageError || error instanceof FileError || (error instanceof Error && "syscall" in error)) {
    writeError(causeOf(error));
    return Status.misused;
  }
  writeError(`internal error: ${process.env.MUX_DEBUG ? Object(error).stack : causeOf(error)}`);
  write(STDERR, `This is a fault in muxc ${VERSION}. Please report this message, the command and the program.\n`);
  return Status.failed;
}
