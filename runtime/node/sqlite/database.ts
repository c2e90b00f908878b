// Opens a database with the defaults of docs/guides/sql.md, where the library's differ, and within its limits.

import { quoteName } from "./exact.ts";
import { checkAccess, FileGuard, MEMORY, refusalOf } from "./grants.ts";
import { type Database, loadLibrary, type NativeStatement } from "./library.ts";
import { DatabaseError, type Limits, OUT_OF_MEMORY } from "./protocol.ts";

const BUSY_MS = 5000;
const CACHE_BYTES = 16 * 2 ** 20;
const PAGE_BYTES = 4096;
/** SQLite's own limit on a text, a blob or a row. */
const MAX_VALUE_BYTES = 1e9;
const PATH_PRAGMAS = ["temp_store_directory", "data_store_directory", "lock_proxy_file"];
const Code = { busy: 5, notDatabase: 26 } as const;

function codeOf(error: unknown): number {
  return Object(error).errcode & 0xff;
}

export class GuardedDatabase {
  private readonly native: Database;
  private readonly guard: FileGuard;
  private readonly constants = loadLibrary().constants;
  private readonly isInMemory: boolean;
  /** Answers for the authorizer when a statement attaches a file. The name is null unless it is a literal. */
  private mayAttach = (name: string | null): boolean => this.admit(name, false);
  /** Why the authorizer last said no. */
  private refusal: unknown;
  /** The schemas that have yet to get their settings. */
  private readonly unsettled = new Set(["main"]);

  constructor(
    path: string,
    private readonly limits: Limits,
  ) {
    if (path === "" || path.includes("\0")) throw new DatabaseError("that is not a path");
    this.guard = new FileGuard(limits.folders);
    this.isInMemory = path === MEMORY;
    const place = this.isInMemory ? path : this.guard.admit(path);
    if (!this.isInMemory) {
      checkAccess(place);
      this.guard.watch(place);
    }
    this.native = new (loadLibrary().DatabaseSync)(place, {
      enableForeignKeyConstraints: false,
      // Most builds of SQLite take "text" for a string where it names no column, and programs rely on that.
      enableDoubleQuotedStringLiterals: true,
      defensive: false,
      readBigInts: true,
      returnArrays: true,
    });
    try {
      this.configure();
    } catch (error) {
      this.native.close();
      throw error;
    }
  }

  get isInTransaction(): boolean {
    return this.native.isTransaction;
  }

  compile(sql: string): NativeStatement {
    return this.native.prepare(sql);
  }

  /** Adds a function without arguments, which gives 1 unless it throws. */
  define(name: string, body: () => void): void {
    this.native.function(name, { deterministic: false, directOnly: true }, () => {
      body();
      return 1;
    });
  }

  /** Compiles a statement without asking about grants. If it attaches a file, it must not be run. */
  inspect(sql: string): { native: NativeStatement; attached: string | null | undefined } {
    let attached: string | null | undefined;
    const native = this.compileAsking(sql, (name) => {
      attached = name;
      return true;
    });
    return { native, attached };
  }

  /** Unlike the file that VACUUM INTO attaches, this one stays open. */
  compileAttach(sql: string): NativeStatement {
    return this.compileAsking(sql, (name) => this.admit(name, true));
  }

  /** Runs work that may read or write files, and puts any failure in SQLite's usual words. */
  guarded<T>(work: () => T): T {
    this.refusal = undefined;
    try {
      this.guard.checkJournals();
      return work();
    } catch (error) {
      throw this.refusal ?? (this.isOutOfMemory(error) ? new DatabaseError(OUT_OF_MEMORY) : refusalOf(error));
    }
  }

  noteAttachment(): void {
    const [, name] = this.native.prepare("PRAGMA database_list").all().at(-1);
    this.unsettled.add(name);
  }

  /** These settings read the schema, so they wait until no one has the file locked. Throws if someone has. */
  settle(): void {
    if (this.unsettled.size === 0 || this.isInTransaction) return;
    const cacheKibibytes = Math.ceil(Math.min(CACHE_BYTES, (this.limits.maxMemory ?? Infinity) / 4) / 1024);
    for (const name of this.unsettled) {
      const schema = quoteName(name);
      try {
        // In WAL mode, the library's default lets a power cut undo a commit.
        this.native.exec(`PRAGMA ${schema}.synchronous = FULL; PRAGMA ${schema}.cache_size = -${cacheKibibytes}`);
      } catch (error) {
        // A damaged schema is reported by the statement that needs it, and may be mended by one that does not.
        if ([Code.busy, Code.notDatabase].some((code) => code === codeOf(error))) throw error;
      }
      this.unsettled.delete(name);
    }
  }

  close(): void {
    try {
      if (this.isInTransaction) this.native.exec("ROLLBACK");
    } finally {
      this.native.setAuthorizer(null);
      this.native.close();
    }
  }

  private compileAsking(sql: string, mayAttach: (name: string | null) => boolean): NativeStatement {
    const usual = this.mayAttach;
    this.mayAttach = mayAttach;
    try {
      return this.compile(sql);
    } finally {
      this.mayAttach = usual;
    }
  }

  private configure(): void {
    const { native } = this;
    const { maxMemory } = this.limits;
    try {
      this.settle();
    } catch (error) {
      if (codeOf(error) !== Code.busy) throw error;
    }
    native.exec(`PRAGMA busy_timeout = ${BUSY_MS}; PRAGMA temp_store = MEMORY`);
    // The watchdog enforces the limit. These two meet the commonest excesses first, and leave the connection usable.
    if (maxMemory !== undefined) {
      native.limits.length = Math.ceil(Math.min(maxMemory, MAX_VALUE_BYTES));
      const pages = Math.ceil(Math.min(maxMemory / PAGE_BYTES, 2 ** 31));
      if (this.isInMemory) native.exec(`PRAGMA max_page_count = ${pages}`);
    }
    native.setAuthorizer((action, first, second) => this.authorize(action, first, second));
  }

  private authorize(action: number, first: string | null, second: string | null): number {
    const { SQLITE_OK, SQLITE_DENY, SQLITE_IGNORE, SQLITE_ATTACH, SQLITE_PRAGMA, SQLITE_FUNCTION } = this.constants;
    if (action === SQLITE_ATTACH) return this.mayAttach(first) ? SQLITE_OK : SQLITE_DENY;
    // It takes the address of native code.
    if (action === SQLITE_FUNCTION && second === "fts3_tokenizer") return SQLITE_DENY;
    if (action !== SQLITE_PRAGMA || !second || this.limits.folders === "all") return SQLITE_OK;
    const pragma = first?.toLowerCase() ?? "";
    // Temporary files would go to the system's folder for them, which is not granted.
    if (pragma === "temp_store") return SQLITE_IGNORE;
    const isAllowed =
      !PATH_PRAGMAS.includes(pragma) || this.passes(() => this.guard.reach(second), "not a writable directory");
    return isAllowed ? SQLITE_OK : SQLITE_DENY;
  }

  private admit(name: string | null, staysOpen: boolean): boolean {
    if (name === null) return false;
    return this.passes(() => {
      const place = this.guard.admitName(name);
      if (place !== undefined && staysOpen) this.guard.watch(place);
    }, `unable to open database: ${name}`);
  }

  private passes(check: () => void, message: string): boolean {
    try {
      check();
      return true;
    } catch (error) {
      this.refusal = refusalOf(error, message);
      return false;
    }
  }

  private isOutOfMemory(error: unknown): boolean {
    const { maxMemory } = this.limits;
    const { message } = Object(error);
    if (maxMemory === undefined) return false;
    if (message === "string or blob too big") return maxMemory < MAX_VALUE_BYTES;
    return message === "database or disk is full" && this.isInMemory;
  }
}
