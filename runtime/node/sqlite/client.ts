// std.sql on the program's thread. A request is a round trip to another process, so this keeps what it can answer
// itself, and a statement that is run again takes only one.
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import type { GuestMemory } from "../../core/memory.ts";
import { BlockingChannel, type ChannelEnd } from "../channel.ts";
import { readSome, writeAll } from "../files/descriptor-io.ts";
import { borrow, type Loan } from "../loan.ts";
import { encodeFrame, NO_VALUES, type Packet, readFrame } from "./frames.ts";
import { sqlImports } from "./imports.ts";
import {
  type Answer,
  type Batch,
  DatabaseError,
  type FromService,
  type Request,
  type Shape,
  type ToService,
} from "./protocol.ts";
import { RecentStatements } from "./recent.ts";
import { decodeValues } from "./values.ts";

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
  private readonly channel: BlockingChannel<FromService, ToService>;
  private readonly connections = new Map<number, ConnectionState>();
  private lastHandle = 0;
  private hasProcess = false;
  private loan: Loan | undefined;
  private readonly input = new Uint8Array(65536);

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
    const shape = connection.shapes.get(sql) ?? (this.ask({ call: "prepare", handle, sql }).fields.shape as Shape);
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

  /** With `mayPause`, a statement that takes long to find a row gives EAGAIN now and then. */
  step(handle: number, mayPause: boolean): Batch {
    const connection = this.connection(handle);
    const { statement } = connection;
    if (!statement) return { rowCount: 0, values: NO_VALUES };
    const { sql, values, hasStarted } = statement;
    connection.statement = undefined;
    const answer = hasStarted
      ? this.ask({ call: "more", handle })
      : this.ask({ call: "start", handle, sql, mayPause }, values);
    const { rowCount = 0, changes, isPaused } = answer.fields;
    if (changes === undefined) connection.statement = { ...statement, hasStarted: true };
    else connection.changes = changes;
    if (isPaused) throw new SystemError(Errno.again);
    return { rowCount, values: answer.values };
  }

  /** Gives up a statement that has started and not ended. */
  stop(handle: number): void {
    const connection = this.connection(handle);
    const hasStarted = connection.statement?.hasStarted;
    connection.statement = undefined;
    if (hasStarted) this.ask({ call: "stop", handle });
  }

  /** Rolls back an open transaction. */
  close(handle: number): void {
    const { loss } = this.connection(handle);
    try {
      this.stop(handle);
      if (loss === undefined) this.exchange({ call: "close", handle });
    } catch (error) {
      // A process that has ended has closed it too.
      if (!(error instanceof DatabaseError)) throw error;
    } finally {
      this.connections.delete(handle);
    }
  }

  /** Rolls back what the program left open. If it was stopped, perhaps in a request, the next to open the file does. */
  end(wasStopped: boolean): void {
    if (!wasStopped) for (const handle of this.connections.keys()) this.close(handle);
  }

  private ask(request: Request, values?: Uint8Array): Packet<Answer> {
    const connection = this.connections.get(request.handle);
    if (connection?.loss !== undefined) throw new DatabaseError(connection.loss);
    const answer = this.exchange(request, values);
    const { failure, code, isInTransaction = false } = answer.fields;
    if (connection) connection.isInTransaction = isInTransaction;
    if (failure === undefined) return answer;
    // A failure may have rolled back a change to the schema.
    connection?.shapes.clear();
    throw typeof failure === "number" ? new SystemError(failure) : new DatabaseError(failure, code);
  }

  private exchange(request: Request, values?: Uint8Array): Packet<Answer> {
    if (!this.hasProcess) {
      this.channel.send("start");
      this.loan = (this.receive() as { loan?: Loan }).loan;
      this.hasProcess = true;
    }
    if (this.loan) {
      const frame = encodeFrame({ ...request, isDirect: true }, values);
      const answer = borrow(this.loan, (descriptor) => this.exchangeOver(descriptor, frame));
      if (answer) return answer;
    } else {
      this.channel.send(encodeFrame(request, values));
    }
    return readFrame(() => this.receive() as Uint8Array);
  }

  /** Undefined if the process has ended, in which case the I/O thread says why. */
  private exchangeOver(descriptor: number, frame: Uint8Array): Packet<Answer> | undefined {
    try {
      writeAll(descriptor, frame);
      return readFrame(() => {
        const size = readSome(descriptor, this.input);
        if (size === 0) throw new SystemError(Errno.brokenPipe);
        return this.input.subarray(0, size);
      });
    } catch (error) {
      if (errnoOf(error) === Errno.brokenPipe || Object(error).code === "ECONNRESET") return undefined;
      throw error;
    }
  }

  private receive(): FromService {
    let message: FromService | undefined;
    while (!message) message = this.channel.receive(Number.POSITIVE_INFINITY);
    if (!("loss" in message)) return message;
    this.hasProcess = false;
    for (const connection of this.connections.values()) {
      connection.loss ??= message.loss;
      connection.shapes.clear();
      connection.isInTransaction = false;
    }
    throw new DatabaseError(message.loss);
  }
}
