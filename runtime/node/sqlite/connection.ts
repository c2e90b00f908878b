import { Errno, SystemError } from "../../core/errno.ts";
import { encodeText } from "../../core/memory.ts";
import { Code, type Engine, type Exports, OpenFlag } from "./engine.ts";
import type { Vfs } from "./vfs.ts";

const BUSY_MS = 5000;
const Type = { integer: 1, real: 2, text: 3, blob: 4 } as const;
/** Tells SQLite to copy what is bound. */
const TRANSIENT = -1;
/** Most builds of SQLite take "text" for a string where it names no column, and existing programs rely on that. */
const DOUBLE_QUOTED_STRINGS = [1013, 1014];
const BLANKS_AND_COMMENTS = /[\s;]+|--.*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** An integer is a bigint and a real a number. Text stays in UTF-8. */
export type SqlValue = null | bigint | number | { readonly text: Uint8Array } | { readonly blob: Uint8Array };

/** A failure that has no error number. The program is given the message. */
export class DatabaseError extends Error {}

/** Works on one statement at a time. */
export class Connection {
  /** The rows that were changed by the last statement to end. */
  changes = 0;
  private readonly c: Exports;
  private pointer = 0;
  private statement = 0;
  private totalChangesBefore = 0n;

  constructor(
    private readonly engine: Engine,
    private readonly vfs: Vfs,
    path: string,
    private readonly onClose: (closed: Connection) => void,
  ) {
    this.c = engine.c;
    vfs.lastErrno = undefined;
    try {
      this.open(path);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get isInTransaction(): boolean {
    return this.c.sqlite3_get_autocommit(this.pointer) === 0;
  }

  /** Gives the names of the columns. */
  prepare(sql: Uint8Array): string[] {
    const { c, engine } = this;
    this.finish();
    this.vfs.lastErrno = undefined;
    const rest = this.withCopy(sql, (text, results) => {
      this.check(c.sqlite3_prepare_v2(this.pointer, text, sql.length + 1, results, results + 4));
      this.statement = engine.view(results).getUint32(0, true);
      return sql.subarray(engine.view(results).getUint32(4, true) - text);
    });
    if (this.statement === 0) throw new DatabaseError("there is no statement");
    if (Buffer.from(rest).toString().replace(BLANKS_AND_COMMENTS, "") !== "") {
      throw new DatabaseError("there is more than one statement; run them one at a time");
    }
    this.totalChangesBefore = c.sqlite3_total_changes64(this.pointer);
    const length = c.sqlite3_column_count(this.statement);
    return Array.from({ length }, (_, column) => engine.text(c.sqlite3_column_name(this.statement, column)));
  }

  bind(values: readonly SqlValue[]): void {
    const wanted = this.c.sqlite3_bind_parameter_count(this.statement);
    if (values.length !== wanted) {
      throw new DatabaseError(
        `the statement takes ${wanted} parameter${wanted === 1 ? "" : "s"}, and was given ${values.length}`,
      );
    }
    for (const [index, value] of values.entries()) this.check(this.bindValue(index + 1, value));
  }

  /** The next row, or undefined once the statement has ended. */
  step(): SqlValue[] | undefined {
    const { c, pointer, statement } = this;
    if (statement === 0) return undefined;
    const code = c.sqlite3_step(statement);
    if (code === Code.row)
      return Array.from({ length: c.sqlite3_column_count(statement) }, (_, at) => this.valueAt(at));
    try {
      if (code !== Code.done) this.check(code);
    } finally {
      this.finish();
    }
    // After a statement that changes no rows, such as CREATE, SQLite still gives the count of an earlier one.
    this.changes =
      c.sqlite3_total_changes64(pointer) === this.totalChangesBefore ? 0 : Number(c.sqlite3_changes64(pointer));
    return undefined;
  }

  /** Rolls back an open transaction. */
  close(): void {
    this.finish();
    this.c.sqlite3_close_v2(this.pointer);
    this.pointer = 0;
    this.onClose(this);
  }

  private open(path: string): void {
    const { c, engine } = this;
    if (path === "" || path.includes("\0")) throw new DatabaseError("that is not a path");
    // SQLite would read such a name as a URI.
    this.withCopy(encodeText(path.startsWith("file:") ? `./${path}` : path), (name, result) => {
      const code = c.sqlite3_open_v2(name, result, OpenFlag.readWrite | OpenFlag.create, 0);
      this.pointer = engine.view(result).getUint32(0, true);
      if (code !== Code.ok && this.vfs.lastErrno !== undefined) throw new SystemError(this.vfs.lastErrno);
      this.check(code);
    });
    for (const option of DOUBLE_QUOTED_STRINGS) engine.api.capi.sqlite3_db_config(this.pointer, option as never, 1, 0);
    const probe = this.execute("PRAGMA schema_version");
    if (probe === Code.notDatabase) this.check(probe);
    // A database in WAL mode needs shared memory, unless one connection keeps it to itself.
    if (probe === Code.cannotOpen) this.execute("PRAGMA locking_mode = EXCLUSIVE");
    c.sqlite3_busy_timeout(this.pointer, BUSY_MS);
  }

  /** Gives SQLite's result code. */
  execute(sql: string): number {
    return this.withCopy(encodeText(sql), (text) => this.c.sqlite3_exec(this.pointer, text, 0, 0, 0));
  }

  private bindValue(index: number, value: SqlValue): number {
    const { c, statement } = this;
    if (value === null) return c.sqlite3_bind_null(statement, index);
    if (typeof value === "bigint") return c.sqlite3_bind_int64(statement, index, value);
    if (typeof value === "number") return c.sqlite3_bind_double(statement, index, value);
    const [bind, bytes] = "text" in value ? [c.sqlite3_bind_text, value.text] : [c.sqlite3_bind_blob, value.blob];
    return this.withCopy(bytes, (copy) => bind(statement, index, copy, bytes.length, TRANSIENT));
  }

  private valueAt(column: number): SqlValue {
    const { c, statement } = this;
    const copy = (pointer: number): Uint8Array =>
      this.engine.bytes(pointer, c.sqlite3_column_bytes(statement, column)).slice();
    switch (c.sqlite3_column_type(statement, column)) {
      case Type.integer:
        return c.sqlite3_column_int64(statement, column);
      case Type.real:
        return c.sqlite3_column_double(statement, column);
      case Type.text:
        return { text: copy(c.sqlite3_column_text(statement, column)) };
      case Type.blob:
        return { blob: copy(c.sqlite3_column_blob(statement, column)) };
      default:
        return null;
    }
  }

  /** Lends SQLite a copy that ends in a zero byte, and room for two pointers that it gives back. */
  private withCopy<T>(bytes: Uint8Array, use: (copy: number, results: number) => T): T {
    const block = this.c.sqlite3_malloc(8 + bytes.length + 1);
    if (block === 0) throw new DatabaseError("out of memory");
    try {
      const copy = this.engine.bytes(block + 8, bytes.length + 1);
      copy.set(bytes);
      copy[bytes.length] = 0;
      return use(block + 8, block);
    } finally {
      this.c.sqlite3_free(block);
    }
  }

  private finish(): void {
    this.c.sqlite3_finalize(this.statement);
    this.statement = 0;
  }

  private check(code: number): void {
    if (code === Code.ok) return;
    throw new DatabaseError(this.engine.text(this.c.sqlite3_errmsg(this.pointer)) + describeCause(this.vfs.lastErrno));
  }
}

function describeCause(errno: number | undefined): string {
  if (errno === Errno.notGranted) return " (access to this path is not granted; use --allow-dir, or grants.dirs)";
  return errno === undefined ? "" : ` (${new SystemError(errno).message})`;
}
