// The entry of the process that holds a program's databases. Its argument is its limits, as JSON.
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import { readSome, writeAll } from "../files/descriptor-io.ts";
import { extendedCodeOf } from "./codes.ts";
import { Connection } from "./connection.ts";
import { encodeFrame, type Packet, readFrame } from "./frames.ts";
import type { Answer, Batch, Limits, Request } from "./protocol.ts";
import { decodeValues } from "./values.ts";

/** Room for Node's own growth. A value is also copied on its way, so the program's allowance counts twice. */
const SLACK_BYTES = 64 * 2 ** 20;
const PAUSE_AFTER_MS = 5;
const GARBAGE_BYTES = 16 * 2 ** 20;
/** A guess at what a prepared statement holds, for each character of its text and at the least. */
const STATEMENT_BYTES = { perCharacter: 64, least: 8192 };

const limits: Limits = JSON.parse(process.argv[2]);
const input = new Uint8Array(65536);
const connections = new Map<number, Connection>();
let garbage = 0;
/** The request that is being served, and when it is next to pause. */
let current: { readonly request: Request; pauseAt: number; isStopped?: boolean };

/** The library frees a statement only when it is collected, and V8 does not know how much memory it holds. */
async function freeStatements(): Promise<void> {
  garbage = 0;
  globalThis.gc?.();
  await setImmediate();
}

function perform({ fields: request, values }: Packet<Request>): Answer & Partial<Batch> {
  if (request.call === "open") {
    connections.set(request.handle, new Connection(request.path, limits, checkpoint));
    return {};
  }
  const connection = connections.get(request.handle);
  if (!connection) throw new SystemError(Errno.badHandle);
  if (request.call === "close") {
    connections.delete(request.handle);
    connection.close();
    return {};
  }
  if (request.call === "stop") return { changes: connection.finish() };
  if (request.call === "prepare") {
    garbage += STATEMENT_BYTES.least + request.sql.length * STATEMENT_BYTES.perCharacter;
    return { shape: connection.prepare(request.sql) };
  }
  if (request.call === "start") connection.start(request.sql, decodeValues(values), request.mayPause === true);
  return connection.nextBatch();
}

/** Now and then tells the program that the statement goes on, and serves its other connections until it says what to do. */
function checkpoint(): void {
  const paused = current;
  if (performance.now() < paused.pauseAt) return;
  const { handle } = paused.request;
  const { isInTransaction } = connections.get(handle) ?? {};
  send(paused.request, encodeFrame({ isPaused: true, isInTransaction } satisfies Answer));
  let next = readFrame<Request>(nextChunk);
  for (; next.fields.handle !== handle; next = readFrame<Request>(nextChunk)) send(next.fields, answerTo(next));
  current = paused;
  paused.pauseAt = performance.now() + PAUSE_AFTER_MS;
  paused.isStopped = next.fields.call !== "more";
  if (paused.isStopped) throw new Error("interrupted");
}

function answerTo(request: Packet<Request>): Uint8Array {
  let outcome: Answer & Partial<Batch>;
  current = { request: request.fields, pauseAt: performance.now() + PAUSE_AFTER_MS };
  try {
    outcome = perform(request);
  } catch (error) {
    const failure = errnoOf(error) ?? String(Object(error).message);
    outcome = current.isStopped ? {} : { failure, code: extendedCodeOf(error) };
  }
  const { shape, rowCount, changes, failure, code, values } = outcome;
  const isInTransaction = connections.get(request.fields.handle)?.isInTransaction;
  return encodeFrame({ shape, rowCount, changes, failure, code, isInTransaction } satisfies Answer, values);
}

function send({ isDirect }: Request, answer: Uint8Array): void {
  writeAll(isDirect ? 0 : 1, answer);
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
    send(request.fields, answer);
  }
}

const { maxMemory } = limits;
const workerData = maxMemory === undefined ? undefined : process.memoryUsage.rss() + SLACK_BYTES + 2 * maxMemory;
new Worker(path.join(__dirname, "sqlite-watchdog.cjs"), { workerData, execArgv: [], stdout: true, stderr: true });
void serve();
