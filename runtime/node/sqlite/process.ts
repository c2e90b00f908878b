// The entry of the process that holds a program's databases. Its argument is its limits, as JSON.
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import { readSome, writeAll } from "../descriptor-io.ts";
import { Connection } from "./connection.ts";
import { encodeFrame, type Packet, readFrame } from "./frames.ts";
import type { Answer, Batch, Limits, Request } from "./protocol.ts";
import { decodeValues } from "./values.ts";

/** Room for Node's own growth. A value is also copied on its way, so the program's allowance counts twice. */
const SLACK_BYTES = 64 * 2 ** 20;
const GARBAGE_BYTES = 16 * 2 ** 20;
/** A guess at what a prepared statement holds, for each character of its text and at the least. */
const STATEMENT_BYTES = { perCharacter: 64, least: 8192 };

const limits: Limits = JSON.parse(process.argv[2]);
const input = new Uint8Array(65536);
const connections = new Map<number, Connection>();
let garbage = 0;

/** The library frees a statement only when it is collected, and V8 does not know how much memory it holds. */
async function freeStatements(): Promise<void> {
  garbage = 0;
  globalThis.gc?.();
  await setImmediate();
}

function perform({ fields: request, values }: Packet<Request>): Answer & Partial<Batch> {
  if (request.call === "open") {
    connections.set(request.handle, new Connection(request.path, limits));
    return {};
  }
  const connection = connections.get(request.handle);
  if (!connection) throw new SystemError(Errno.badHandle);
  if (request.call === "close") {
    connections.delete(request.handle);
    connection.close();
    return {};
  }
  if (request.call === "prepare") {
    garbage += STATEMENT_BYTES.least + request.sql.length * STATEMENT_BYTES.perCharacter;
    return { shape: connection.prepare(request.sql) };
  }
  if (request.call === "start") connection.start(request.sql, decodeValues(values));
  return connection.nextBatch();
}

function answerTo(request: Packet<Request>): Uint8Array {
  let outcome: Answer & Partial<Batch>;
  try {
    outcome = perform(request);
  } catch (error) {
    outcome = { failure: errnoOf(error) ?? String(Object(error).message) };
  }
  const { shape, rowCount, changes, failure, values } = outcome;
  const isInTransaction = connections.get(request.fields.handle)?.isInTransaction;
  return encodeFrame({ shape, rowCount, changes, failure, isInTransaction } satisfies Answer, values);
}

function nextChunk(): Uint8Array {
  const size = readSome(0, input);
  // The parent has died.
  if (size === 0) process.exit();
  return input.subarray(0, size);
}

async function serve(): Promise<never> {
  for (;;) {
    const request = readFrame<Request>(nextChunk);
    const answer = answerTo(request);
    garbage += request.values.length + answer.length;
    // SQLite keeps a closed connection's files, and its locks in WAL mode, until its last statement is freed.
    if (request.fields.call === "close" || garbage > GARBAGE_BYTES) await freeStatements();
    writeAll(request.fields.isDirect ? 0 : 1, answer);
  }
}

const { maxMemory } = limits;
const workerData = maxMemory === undefined ? undefined : process.memoryUsage.rss() + SLACK_BYTES + 2 * maxMemory;
new Worker(path.join(__dirname, "sqlite-watchdog.cjs"), { workerData, execArgv: [], stdout: true, stderr: true });
void serve();
