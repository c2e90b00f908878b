// SQLite's own build for WebAssembly, and the part of its C interface that we use.
import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";

export const PACKAGE = "@sqlite.org/sqlite-wasm";

export const Code = {
  ok: 0,
  busy: 5,
  ioError: 10,
  notFound: 12,
  full: 13,
  cannotOpen: 14,
  notDatabase: 26,
  row: 100,
  done: 101,
  shortRead: 522,
} as const;

export const OpenFlag = { readOnly: 0x1, readWrite: 0x2, create: 0x4, exclusive: 0x10, mainDatabase: 0x100 } as const;

type Pointer = number;
type Call = (...args: number[]) => number;
type Plain =
  | "open_v2"
  | "close_v2"
  | "exec"
  | "errmsg"
  | "busy_timeout"
  | "get_autocommit"
  | "prepare_v2"
  | "finalize"
  | "step"
  | "bind_parameter_count"
  | "bind_null"
  | "bind_double"
  | "bind_text"
  | "bind_blob"
  | "column_count"
  | "column_name"
  | "column_type"
  | "column_double"
  | "column_text"
  | "column_blob"
  | "column_bytes"
  | "malloc"
  | "free"
  | "vfs_find"
  | "vfs_unregister";

/** The module's exports, without the package's wrappers, which would turn bytes into strings and integers into floats. */
export interface Exports extends Record<`sqlite3_${Plain}`, Call> {
  sqlite3_bind_int64(statement: Pointer, index: number, value: bigint): number;
  sqlite3_column_int64(statement: Pointer, column: number): bigint;
  sqlite3_changes64(database: Pointer): bigint;
  sqlite3_total_changes64(database: Pointer): bigint;
}

export class Engine {
  readonly c: Exports;

  constructor(readonly api: Sqlite3Static) {
    this.c = api.wasm.exports as Exports;
  }

  /** Valid until the next call of SQLite. */
  bytes(pointer: Pointer, length: number): Uint8Array {
    return this.api.wasm.heap8u().subarray(pointer, pointer + length);
  }

  view(pointer: Pointer): DataView {
    return new DataView(this.api.wasm.heap8u().buffer, pointer);
  }

  text(pointer: Pointer): string {
    return this.api.wasm.cstrToJs(pointer) ?? "";
  }
}

/** Undefined if the optional package is not installed. */
export async function loadEngine(): Promise<Engine | undefined> {
  try {
    const { default: initialize } = await import("@sqlite.org/sqlite-wasm");
    return new Engine(await initialize());
  } catch (error) {
    if (Object(error).code === "ERR_MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}
