import { Errno, SystemError } from "../../core/errno.ts";
import { negatingErrors } from "../../core/host-imports.ts";
import { encodeText, type GuestMemory } from "../../core/memory.ts";
import { type Connection, DatabaseError, type SqlValue } from "./connection.ts";

const Tag = { null: 0, integer: 1, real: 2, text: 3, blob: 4 } as const;
/** A tag, and 8 bytes that are the number or the size of what follows. */
const HEAD_BYTES = 9;
/** Rows go over in batches of about this size. */
const BATCH_BYTES = 32768;

/** The `sql_` calls of `mux_host_v1`. docs/host.md specifies each. */
export function sqlImports(memory: GuestMemory, connect: (path: string) => Connection): WebAssembly.ModuleImports {
  const open = new Map<number, Connection>();
  let lastHandle = 0;
  let reply: Uint8Array = new Uint8Array(0);

  const databaseOf = (handle: number): Connection => {
    const database = open.get(handle);
    if (!database) throw new SystemError(Errno.badHandle);
    return database;
  };
  const calls: Readonly<Record<string, (...args: never[]) => number>> = {
    sql_open(path: number, size: number): number {
      const database = connect(memory.text(path, size));
      open.set(++lastHandle, database);
      return lastHandle;
    },

    sql_prepare(handle: number, text: number, size: number): number {
      const columns = databaseOf(handle).prepare(memory.bytes(text, size));
      reply = encodeValues(columns.map((name) => ({ text: encodeText(name) })));
      return columns.length;
    },

    sql_bind(handle: number, values: number, size: number): number {
      databaseOf(handle).bind(decodeValues(memory.bytes(values, size)));
      return 0;
    },

    sql_step(handle: number): number {
      const database = databaseOf(handle);
      const values: SqlValue[] = [];
      let rows = 0;
      for (let bytes = 0; bytes < BATCH_BYTES; rows++) {
        const row = database.step();
        if (!row) break;
        values.push(...row);
        bytes += encodedSize(row);
      }
      reply = encodeValues(values);
      return rows;
    },

    sql_changes: (handle: number): number => databaseOf(handle).changes,
    sql_in_transaction: (handle: number): number => Number(databaseOf(handle).isInTransaction),

    sql_reply(buffer: number, size: number): number {
      const into = memory.bytes(buffer, size);
      if (reply.length <= into.length) into.set(reply);
      return reply.length;
    },

    sql_close(handle: number): number {
      databaseOf(handle).close();
      open.delete(handle);
      return 0;
    },
  };
  const replyingWithErrors =
    (call: (...args: never[]) => number) =>
    (...args: never[]): number => {
      try {
        return call(...args);
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        reply = encodeValues([{ text: encodeText(error.message) }]);
        throw new SystemError(Errno.databaseFailed);
      }
    };
  return Object.fromEntries(
    Object.entries(calls).map(([name, call]) => [name, negatingErrors(replyingWithErrors(call))]),
  );
}

function contentOf(value: SqlValue): Uint8Array | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  return "text" in value ? value.text : value.blob;
}

function encodedSize(values: readonly SqlValue[]): number {
  return values.reduce((sum: number, value) => sum + HEAD_BYTES + (contentOf(value)?.length ?? 0), 0);
}

function encodeValues(values: readonly SqlValue[]): Uint8Array {
  const bytes = new Uint8Array(encodedSize(values));
  const view = new DataView(bytes.buffer);
  let at = 0;
  for (const value of values) {
    const content = contentOf(value);
    if (typeof value === "bigint") {
      bytes[at] = Tag.integer;
      view.setBigInt64(at + 1, value, true);
    } else if (typeof value === "number") {
      bytes[at] = Tag.real;
      view.setFloat64(at + 1, value, true);
    } else if (value && content) {
      bytes[at] = "text" in value ? Tag.text : Tag.blob;
      view.setUint32(at + 1, content.length, true);
      bytes.set(content, at + HEAD_BYTES);
    }
    at += HEAD_BYTES + (content?.length ?? 0);
  }
  return bytes;
}

function decodeValues(bytes: Uint8Array): SqlValue[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values: SqlValue[] = [];
  let at = 0;
  const take = (size: number): number => {
    if (at + size > bytes.length) throw new SystemError(Errno.invalid);
    at += size;
    return at - size;
  };
  while (at < bytes.length) {
    const head = take(HEAD_BYTES);
    const tag = bytes[head];
    const content = (): Uint8Array => bytes.subarray(take(Number(view.getBigUint64(head + 1, true))), at);
    if (tag === Tag.null) values.push(null);
    else if (tag === Tag.integer) values.push(view.getBigInt64(head + 1, true));
    else if (tag === Tag.real) values.push(view.getFloat64(head + 1, true));
    else if (tag === Tag.text) values.push({ text: content() });
    else if (tag === Tag.blob) values.push({ blob: content() });
    else throw new SystemError(Errno.invalid);
  }
  return values;
}
