// Measures a crowd of paused threads, and the message-board example while it holds many connections open on loopback.
// Usage: node bench/threads.mjs [THREADS [CONNECTIONS]]
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import { WASI } from "node:wasi";
import { build, exchange, inProject, muxc, residentMegabytes, start } from "./service/support.mjs";

const [THREADS = 10_000, CONNECTIONS = 500] = process.argv.slice(2).map(Number);
const TAIL = "HTTP/1.1\r\nHost: board\r\nConnection: close\r\n";
const MAX_MEGABYTES = 100;
const REQUESTS = 2000;
if (![THREADS, CONNECTIONS].every((count) => Number.isInteger(count) && count > 0)) {
  console.error("THREADS and CONNECTIONS must be positive integers");
  process.exit(2);
}

function verify(holds, problem) {
  if (holds) return;
  console.error(problem);
  process.exit(1);
}

/** Gives what it prints, and the peak resident size of the whole process. */
function runCrowd(wasm, count) {
  const words = ["--require", inProject("bench/harness/peak-memory.cjs"), muxc, "run", wasm, "--", String(count)];
  const { output } = spawnSync(process.execPath, words, { stdio: ["ignore", "pipe", "inherit", "pipe"] });
  const report = String(output[1]).trim();
  verify(report.startsWith(`${count} threads finished`), `not every thread finished: ${report}`);
  return { report, megabytes: Number(output[3]) / 1024 };
}

/** A module's memory never shrinks, so its last size is its peak. */
async function linearMegabytes(wasm, count) {
  const wasi = new WASI({ version: "preview1", args: ["crowd", String(count)], stdout: fs.openSync(os.devNull, "w") });
  const { instance } = await WebAssembly.instantiate(fs.readFileSync(wasm), wasi.getImportObject());
  wasi.start(instance);
  return instance.exports.memory.buffer.byteLength / 2 ** 20;
}

async function measureCrowd() {
  const wasm = build("bench/threads/crowd.mux", "crowd");
  const { report, megabytes } = runCrowd(wasm, THREADS);
  console.log(report);
  console.log(`  the module's memory: ${(await linearMegabytes(wasm, THREADS)).toFixed(1)} MB`);
  console.log(
    `  the process: ${megabytes.toFixed(0)} MB, against ${runCrowd(wasm, 1).megabytes.toFixed(0)} MB for one`,
  );
  verify(THREADS > 10_000 || megabytes <= MAX_MEGABYTES, `that is over ${MAX_MEGABYTES} MB`);
}

/** Prints the median time of requests that are made one after another. */
async function timeRequests(board, title) {
  const times = [];
  for (let count = 0; count < REQUESTS; count++) {
    const started = performance.now();
    const response = await exchange(board.port, `GET /posts ${TAIL}\r\n`);
    times.push(performance.now() - started);
    verify(response.startsWith("HTTP/1.1 200"), "a request failed");
  }
  const median = times.sort((a, b) => a - b)[REQUESTS / 2];
  if (title) console.log(`  ${title}: ${median.toFixed(2)} ms a request, ${residentMegabytes(board).toFixed(0)} MB`);
}

/** Sends a post without its last byte. What it gives sends that, and tells whether the post was then accepted. */
async function holdConnection(port, number) {
  const body = `{"author":"client ${number}","text":"worth the wait"}`;
  const socket = net.connect({ host: "127.0.0.1", port });
  await once(socket, "connect");
  let response = "";
  const closed = once(socket, "close");
  socket.on("data", (bytes) => {
    response += bytes;
  });
  socket.write(`POST /posts ${TAIL}Content-Length: ${body.length}\r\n\r\n${body.slice(0, -1)}`);
  return async () => {
    socket.write(body.slice(-1));
    await closed;
    return response.startsWith("HTTP/1.1 201") && response.endsWith(body.slice(1));
  };
}

async function measureBoard() {
  const wasm = build("examples/message_board/server.mux", "message-board");
  const board = await start("the message board", [muxc, "run", wasm, "--", "127.0.0.1:0"]);
  console.log(board.name);
  // The first round warms up the host's JavaScript.
  await timeRequests(board, "");
  await timeRequests(board, "with no other connection");
  const held = [];
  for (let number = 0; number < CONNECTIONS; number++) held.push(await holdConnection(board.port, number));
  await timeRequests(board, `with ${CONNECTIONS} held in mid-request`);
  const served = (await Promise.all(held.map((finish) => finish()))).filter(Boolean).length;
  console.log(`  ${served} of those were then served`);
  verify(served === CONNECTIONS, "some held connections were lost");
}

await measureCrowd();
await measureBoard();
process.exit(0);
