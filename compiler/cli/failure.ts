export const Status = { ok: 0, failed: 1, misused: 2 } as const;

/** Wrong usage. The message is all that the user sees. */
export class UsageError extends Error {}
