// The entry of the process that holds a program's databases. It is sent its limits, and then requests.
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { Errno, errnoOf, SystemError } from "../../core/errno.ts";
import { Connection } from "./connection.ts";
import type { Answer, Request } from "./protocol.ts";
import type { Limits } from "./service.ts";
import { decodeValues } from "./values.ts";

/** Room for Node's own growth. A value is also copied on its way, so the program's allowance counts twice. */
const SLACK_BYTES = 64 * 2 ** 20;
const GARBAGE_BYTES = 16 * 2 ** 20;
/** A guess at what a prepared statement holds, for each character of its text and at the least. */
const STATEMENT_BYTES = { perCharacter: 64, least: 8192 };

const connections = new Map<number, Connection>();
let garbage = 0;

/** The library frees a statement only when it is collected, and V8 does not know how much memory it holds. */
async function freeStatements(): Promise<void> {
  garbage = 0;
  globalThis.gc?.();
  await setImmediate();
}

function perform(request: Request, limits: Limits): Answer["result"] {
  if (request.call === "open") return void connections.set(request.handle, new Connection(request.path, limits));
  const connection = connections.get(request.handle);
  if (!connection) throw new SystemError(Errno.badHandle);
  if (request.call === "close") {
    connections.delete(request.handle);
    return void connection.close();
  }
  if (request.call === "prepare") {
    garbage += STATEMENT_BYTES.least + request.sql.length * STATEMENT_BYTES.perCharacter;
    return connection.prepare(request.sql);
  }
  if (request.call === "start") {
    garbage += request.values.length;
    connection.start(request.sql, decodeValues(request.values));
  }
  const batch = connection.nextBatch();
  garbage += batch.values.length;
  return batch;
}

function answerTo(request: Request, limits: Limits): Answer {
  let outcome: Answer;
  try {
    outcome = { result: perform(request, limits) };
  } catch (error) {
    outcome = { failure: errnoOf(error) ?? String(Object(error).message) };
  }
  return { ...outcome, isInTransaction: connections.get(request.handle)?.isInTransaction };
}

process.once("message", (limits: Limits) => {
  const { maxMemory } = limits;
  const workerData = maxMemory === undefined ? undefined : process.memoryUsage.rss() + SLACK_BYTES + 2 * maxMemory;
  new Worker(path.join(__dirname, "sqlite-watchdog.cjs"), { workerData, execArgv: [], stdout: true, stderr: true });

  process.on("message", async (request: Request) => {
    if (garbage > GARBAGE_BYTES) await freeStatements();
    const answer = answerTo(request, limits);
    // SQLite keeps a closed connection's files, and its locks in WAL mode, until its last statement is freed.
    if (request.call === "close") await freeStatements();
    process.send?.(answer);
  });
});
