// std.sql on the program's thread. A request is a round trip to another process, so this keeps what it can answer
// itself, and a statement that is run again takes only one.
import { Errno, SystemError } from "../../core/errno.ts";
import type { GuestMemory } from "../../core/memory.ts";
import { BlockingChannel, type ChannelEnd } from "../channel.ts";
import { sqlImports } from "./imports.ts";
import { type Answer, type Batch, DatabaseError, type Request, type Results, type Shape } from "./protocol.ts";
import { RecentStatements } from "./recent.ts";
import { decodeValues } from "./values.ts";

const NO_VALUES = new Uint8Array(0);

interface ConnectionState {
  readonly shapes: RecentStatements<Shape>;
  statement?: { readonly sql: string; readonly shape: Shape; values: Uint8Array; hasStarted: boolean };
  /** The rows that were changed by the last statement to end. */
  changes: number;
  isInTransaction: boolean;
  /** Why its process ended. */
  loss?: string;
}

/** The databases of one run of a program. */
export class DatabaseClient {
  private readonly channel: BlockingChannel<Answer, Request>;
  private readonly connections = new Map<number, ConnectionState>();
  private lastHandle = 0;

  constructor(end: ChannelEnd) {
    this.channel = new BlockingChannel(end);
  }

  readonly sqlImports = (memory: GuestMemory): WebAssembly.ModuleImports => sqlImports(memory, this);

  connection(handle: number): ConnectionState {
    const connection = this.connections.get(handle);
    if (!connection) throw new SystemError(Errno.badHandle);
    return connection;
  }

  open(path: string): number {
    const handle = ++this.lastHandle;
    this.ask({ call: "open", handle, path });
    this.connections.set(handle, { shapes: new RecentStatements(), changes: 0, isInTransaction: false });
    return handle;
  }

  /** Gives the names of the columns. */
  prepare(handle: number, sql: string): readonly string[] {
    const connection = this.connection(handle);
    connection.statement = undefined;
    const shape = connection.shapes.get(sql) ?? this.ask({ call: "prepare", handle, sql });
    if (shape.isRepeatable) connection.shapes.set(sql, shape);
    else connection.shapes.clear();
    connection.statement = { sql, shape, values: NO_VALUES, hasStarted: false };
    return shape.columns;
  }

  bind(handle: number, values: Uint8Array): void {
    const { statement } = this.connection(handle);
    const wanted = statement?.shape.parameterCount ?? 0;
    const given = decodeValues(values).length;
    if (given !== wanted) {
      const parameters = `${wanted} parameter${wanted === 1 ? "" : "s"}`;
      throw new DatabaseError(`the statement takes ${parameters}, and was given ${given}`);
    }
    if (statement) statement.values = values;
  }

  step(handle: number): Omit<Batch, "changes"> {
    const connection = this.connection(handle);
    const { statement } = connection;
    if (!statement) return { rowCount: 0, values: NO_VALUES };
    const { sql, values, hasStarted } = statement;
    connection.statement = undefined;
    const batch = this.ask(hasStarted ? { call: "more", handle } : { call: "start", handle, sql, values });
    if (batch.changes === undefined) connection.statement = { ...statement, hasStarted: true };
    else connection.changes = batch.changes;
    return batch;
  }

  /** Rolls back an open transaction. */
  close(handle: number): void {
    const { loss } = this.connection(handle);
    this.connections.delete(handle);
    if (loss === undefined) this.exchange({ call: "close", handle });
  }

  /** Rolls back what the program left open. If it was stopped, perhaps in a request, the next to open the file does. */
  end(wasStopped: boolean): void {
    if (!wasStopped) for (const handle of this.connections.keys()) this.close(handle);
  }

  private ask<R extends Request>(request: R): Results[R["call"]] {
    const connection = this.connections.get(request.handle);
    if (connection?.loss !== undefined) throw new DatabaseError(connection.loss);
    const { result, failure, isInTransaction = false } = this.exchange(request);
    if (connection) connection.isInTransaction = isInTransaction;
    if (failure === undefined) return result as Results[R["call"]];
    // A failure may have rolled back a change to the schema.
    connection?.shapes.clear();
    throw typeof failure === "number" ? new SystemError(failure) : new DatabaseError(failure);
  }

  private exchange(request: Request): Answer {
    this.channel.send(request);
    let answer: Answer | undefined;
    while (!answer) answer = this.channel.receive(Number.POSITIVE_INFINITY);
    for (const connection of answer.isLost ? this.connections.values() : []) {
      connection.loss ??= String(answer.failure);
      connection.isInTransaction = false;
    }
    return answer;
  }
}
