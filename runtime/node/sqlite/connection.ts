import { GuardedDatabase } from "./database.ts";
import { type Binding, bindingOf, RESULTS, resultOf, spell, withQuotedResults } from "./exact.ts";
import type { NativeStatement, NativeValue } from "./library.ts";
import { lastParameterOf, type Outline, outlineOf, type Token } from "./outline.ts";
import { CHECKPOINT, withCheckpoints } from "./pausing.ts";
import { type Batch, DatabaseError, type Limits, type Shape } from "./protocol.ts";
import { RecentStatements } from "./recent.ts";
import { encodedSize, encodeValues, type SqlValue } from "./values.ts";

/** Rows go over in batches of about this size. */
const BATCH_BYTES = 32768;
const REPEATABLE = ["SELECT", "VALUES", "INSERT", "REPLACE", "INTO", "UPDATE", "DELETE", "BEGIN", "COMMIT", "END"];

interface Statement {
  readonly outline: Outline;
  readonly shape: Shape;
  readonly asWritten: NativeStatement;
  /** The name of the file that it attaches, if any; null if that has to be computed. */
  readonly attached: string | null | undefined;
  /** What is run, by the remedies that its parameters need. */
  readonly rewritten: RecentStatements<Rewritten>;
}

interface Rewritten {
  readonly native: NativeStatement;
  readonly isQuoted?: boolean;
  /** If it takes fewer than were written. */
  readonly parameterCount?: number;
}

interface Cursor {
  readonly statement: Statement;
  readonly bindings: readonly Binding[];
  readonly rows: Iterator<NativeValue[]>;
  readonly isQuoted: boolean;
  /** Where the columns that the program was told of are, if they have moved since. */
  readonly positions?: readonly number[];
}

/** Unlike the library's own iterator, this fails with SQLite's code. */
function withoutRows(native: NativeStatement, values: readonly NativeValue[]): Iterator<NativeValue[]> {
  return {
    next(): IteratorResult<NativeValue[]> {
      native.run(...values);
      return { done: true, value: undefined };
    },
  };
}

/** Works on one statement at a time. */
export class Connection {
  private readonly database: GuardedDatabase;
  private readonly recent = new RecentStatements<Statement>();
  private prepared: Statement | undefined;
  private cursor: Cursor | undefined;
  private counts: NativeStatement | undefined;
  private totalChanges = 0n;

  /** A statement that may pause calls `checkpoint` as it works, and is stopped if that throws. */
  constructor(path: string, limits: Limits, checkpoint: () => void) {
    this.database = new GuardedDatabase(path, limits);
    this.database.define(CHECKPOINT, checkpoint);
  }

  get isInTransaction(): boolean {
    return this.database.isInTransaction;
  }

  prepare(sql: string): Shape {
    this.finish();
    this.prepared = this.database.guarded(() => this.compile(sql));
    return this.prepared.shape;
  }

  start(sql: string, values: readonly SqlValue[], mayPause: boolean): void {
    this.finish();
    const { prepared } = this;
    this.prepared = undefined;
    this.cursor = this.database.guarded(() => {
      const statement = prepared?.outline.sql === sql ? prepared : (this.recent.get(sql) ?? this.compile(sql));
      return this.open(mayPause ? this.pausable(statement) : statement, values.map(bindingOf));
    });
  }

  nextBatch(): Batch {
    try {
      return this.database.guarded(() => this.readBatch());
    } catch (error) {
      this.finish();
      throw error;
    }
  }

  /** Rolls back an open transaction. */
  close(): void {
    this.cursor?.rows.return?.();
    this.database.close();
  }

  private compile(sql: string): Statement {
    const outline = outlineOf(sql);
    const { verb, tokens, parameterCount, hasWildcard } = outline;
    if (tokens.length === 0) throw new DatabaseError("there is no statement");
    // This one says how long the settings may wait.
    if (tokens[1]?.text !== "BUSY_TIMEOUT") this.database.settle();
    const { native: asWritten, attached } = this.database.inspect(sql);
    if (outline.secondStatement !== undefined)
      throw new DatabaseError("there is more than one statement; run them one at a time, or with execute_batch");
    const columns = asWritten.columns().map(({ name }) => name);
    const isRepeatable = REPEATABLE.includes(verb?.text ?? "") && !hasWildcard;
    const shape = { columns, parameterCount, isRepeatable };
    const statement = { outline, shape, asWritten, attached, rewritten: new RecentStatements<Rewritten>() };
    if (isRepeatable) this.recent.set(sql, statement);
    return statement;
  }

  private pausable(statement: Statement): Statement {
    const sql = withCheckpoints(statement.outline);
    if (sql === undefined) return statement;
    try {
      return { ...(this.recent.get(sql) ?? this.compile(sql)), shape: statement.shape };
    } catch {
      // It has no room to grow, or uses a keyword as a name.
      return statement;
    }
  }

  private open(statement: Statement, bindings: readonly Binding[]): Cursor {
    const remedies = bindings.map(({ remedy }) => remedy).join();
    const rewritten = statement.rewritten.get(remedies) ?? this.rewrite(statement, bindings);
    statement.rewritten.set(remedies, rewritten);
    const { native, isQuoted = false, parameterCount } = rewritten;
    const values = bindings.slice(0, parameterCount).map(({ value }) => value);
    // Some pragmas take many steps although they have no columns.
    const isOneStep = statement.shape.columns.length === 0 && statement.outline.verb?.text !== "PRAGMA";
    const rows = isOneStep ? withoutRows(native, values) : native.iterate(...values);
    return { statement, bindings, isQuoted, rows };
  }

  private rewrite(statement: Statement, bindings: readonly Binding[]): Rewritten {
    const { outline, shape, asWritten, attached } = statement;
    if (attached !== undefined) return this.rewriteAttach(statement, bindings);
    const quoted = withQuotedResults(outline, shape.columns, bindings);
    try {
      if (quoted) return { native: this.database.compile(quoted), isQuoted: true };
    } catch {
      // A statement that is at one of SQLite's limits has no room to grow, and is run as it is.
    }
    // Some pragmas act when they are compiled, which must be only once.
    if (shape.parameterCount === 0) return { native: asWritten };
    return { native: this.database.compile(spell(outline.sql, outline.tokens, bindings)) };
  }

  /** The authorizer is told a file's name only if it is a literal, so any other is computed first. */
  private rewriteAttach({ outline, attached }: Statement, bindings: readonly Binding[]): Rewritten {
    const { sql, tokens, verb } = outline;
    const text = (part: readonly Token[]): string => spell(sql, part, bindings);
    if (attached !== null || verb?.text !== "ATTACH") return { native: this.database.compileAttach(text(tokens)) };

    const at = tokens.findIndex(({ text, depth }) => text === "AS" && depth === 0);
    const [name, rest] = [tokens.slice(tokens[1].text === "DATABASE" ? 2 : 1, at), tokens.slice(at)];
    const query = this.database.compile(`SELECT quote(ifnull(CAST((${text(name)}) AS TEXT), ''))`);
    const [literal] = query.get(...bindings.slice(0, lastParameterOf(name)).map(({ value }) => value));
    const native = this.database.compileAttach(`ATTACH ${literal} ${text(rest)}`);
    return { native, parameterCount: lastParameterOf(rest) };
  }

  private readBatch(): Batch {
    const values: SqlValue[] = [];
    let rowCount = 0;
    let changes: number | undefined;
    for (let bytes = 0; bytes < BATCH_BYTES && changes === undefined; ) {
      const row = this.nextRow();
      if (row) {
        values.push(...row);
        bytes += encodedSize(row);
        rowCount++;
      } else {
        if (this.cursor?.statement.outline.verb?.text === "ATTACH") this.database.noteAttachment();
        changes = this.finish();
      }
    }
    return { rowCount, values: encodeValues(values), changes };
  }

  private nextRow(): SqlValue[] | undefined {
    if (!this.cursor) return undefined;
    const { statement, bindings, rows, isQuoted, positions } = this.cursor;
    try {
      const { done, value: row } = rows.next();
      if (done) return undefined;
      return (positions?.map((at) => row[at] ?? null) ?? row).map((value) => resultOf(value, isQuoted));
    } catch (error) {
      if (positions || !String(Object(error).message).startsWith(`table ${RESULTS.slice(1, -1)} has`)) throw error;
      // Another connection has changed the columns that a `*` stands for, and SQLite has only now found out.
      rows.return?.();
      const fresh = this.compile(statement.outline.sql);
      const moved = statement.shape.columns.map((name) => fresh.shape.columns.lastIndexOf(name));
      this.cursor = { ...this.open(fresh, bindings), positions: moved };
      return this.nextRow();
    }
  }

  /** Ends the statement that is running, and gives the number of rows that it changed. */
  finish(): number {
    if (!this.cursor) return 0;
    const { rows, statement } = this.cursor;
    rows.return?.();
    this.cursor = undefined;
    if (statement.outline.verb?.text === "SELECT") return 0;
    this.counts ??= this.database.compile("SELECT total_changes(), changes()");
    const before = this.totalChanges;
    const [total, changes] = this.counts.get();
    this.totalChanges = total;
    // After a statement that changes no rows, such as CREATE, SQLite still gives the count of an earlier one.
    return total === before ? 0 : Number(changes);
  }
}
