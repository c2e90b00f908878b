// The native SQLite, which has the interface of `node:sqlite`.
import type * as Library from "@photostructure/sqlite";
import { DatabaseError } from "./protocol.ts";

const PACKAGE = "@photostructure/sqlite";

export type Database = Library.DatabaseSyncInstance;
export type NativeStatement = Library.StatementSyncInstance;
export type NativeValue = null | bigint | number | string | Uint8Array;

export function loadLibrary(): typeof Library {
  try {
    return require(PACKAGE);
  } catch (error) {
    const { code, message } = Object(error);
    const trouble =
      code === "MODULE_NOT_FOUND"
        ? "is not installed; reinstall mux-wasm with it"
        : `does not load on this system: ${String(message).trim().split("\n")[0]}`;
    throw new DatabaseError(`the optional package ${PACKAGE} ${trouble}`);
  }
}
