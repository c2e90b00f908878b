// What passes between a program's thread and the process that holds its databases. Each request gets one answer.

/** `handle` names a connection. Values are in the form of values.ts. */
export type Request = { readonly handle: number } & (
  | { readonly call: "open"; readonly path: string }
  | { readonly call: "prepare"; readonly sql: string }
  | { readonly call: "start"; readonly sql: string; readonly values: Uint8Array }
  | { readonly call: "more" }
  | { readonly call: "close" }
);

export interface Shape {
  readonly columns: readonly string[];
  readonly parameterCount: number;
  /** It leaves the schema alone and names its own columns, so it may be started again without being prepared. */
  readonly isRepeatable: boolean;
}

export interface Batch {
  readonly rowCount: number;
  readonly values: Uint8Array;
  /** Present once the statement has ended. */
  readonly changes: number | undefined;
}

export interface Results {
  readonly open: undefined;
  readonly prepare: Shape;
  readonly start: Batch;
  readonly more: Batch;
  readonly close: undefined;
}

export interface Answer {
  readonly result?: Results[keyof Results];
  /** An error number, or a message. */
  readonly failure?: number | string;
  readonly isInTransaction?: boolean;
  /** The process has ended, and every connection with it. */
  readonly isLost?: boolean;
}

/** A failure that has no error number. The program is given the message. */
export class DatabaseError extends Error {}

/** SQLite's own words. */
export const OUT_OF_MEMORY = "out of memory";
