// HttpServer's log, and what it does with more than it can take at once.
import { once } from "node:events";
import net from "node:net";
import { expect, test } from "vitest";
import { connect, exchange, listen, readAll, startServer } from "../support.ts";
import { buildProgram } from "./support.ts";

const wasm = await buildProgram("busy.mux");

async function start() {
  const { port, result } = await startServer(wasm, []);
  const ask = async (line: string, rest = "\r\n") =>
    String(await exchange(port, Buffer.from(`${line} HTTP/1.1\r\nHost: a\r\n${rest}`, "latin1")));
  /** Gives the lines of the log. */
  async function stop() {
    await ask("GET /stop");
    const { status, stderr } = await result;
    expect(status, stderr).toBe(0);
    return stderr.split("\n").slice(0, -2);
  }
  return { port, ask, stop };
}

test("each request is one line of the log, without its query", async () => {
  const { ask, stop } = await start();
  const targets = [
    "/a?key=secret",
    "/fail",
    "/a%0d%0aGET",
    "/a\x1b[2J",
    "/a\rb",
    "/a\xc2\x85\xc2\x9b",
    "/a\xe2\x80\xa8b",
  ];
  for (const target of targets) await ask(`GET ${target}`);
  expect(await stop()).toEqual([
    "GET /a 200",
    "GET /fail 500",
    "GET /a%0d%0aGET 200",
    "- - 400",
    "- - 400",
    "GET /a\\u{85}\\u{9b} 200",
    "GET /a\\u{2028}b 200",
  ]);
});

test("handlers beyond worker_count wait, and then run in the order in which they came", async () => {
  const { port, ask, stop } = await start();
  const gate = net.createServer();
  const hold = `GET /hold/${await listen(gate)}`;
  const answers = [ask(hold)];
  const [first] = await once(gate, "connection");
  answers.push(ask(hold));
  const [second] = await once(gate, "connection");

  const queued = [];
  for (const name of ["one", "two", "three"]) {
    // A preflight needs no worker. Once it is answered, the server has the request behind it too.
    const socket = await connect(port);
    const preflight = "OPTIONS / HTTP/1.1\r\nHost: a\r\nOrigin: null\r\nAccess-Control-Request-Method: PUT\r\n\r\n";
    socket.end(`${preflight}GET /${name} HTTP/1.1\r\nHost: a\r\n\r\n`);
    queued.push(readAll(socket));
    await once(socket, "data");
  }
  first.end();
  await Promise.all(queued);
  second.end();
  await Promise.all(answers);
  const served = (await stop()).filter((line) => line.startsWith("GET"));
  expect(served).toEqual([hold, "GET /one", "GET /two", "GET /three", hold].map((line) => `${line} 200`));
});

test("too many large bodies at once give 503, small requests go on, and the room comes back", async () => {
  const { port, ask, stop } = await start();
  const body = Buffer.alloc(16e6);
  const uploads = [];
  for (let count = 0; count < 17; count++) {
    const socket = await connect(port);
    socket.write(`POST / HTTP/1.1\r\nHost: a\r\nContent-Length: ${body.length + 1}\r\n\r\n`);
    socket.write(body);
    uploads.push({ socket, answer: readAll(socket).then(String) });
  }
  expect(await Promise.race(uploads.map(({ answer }) => answer))).toMatch(/^HTTP\/1.1 503 .*too many large requests/s);
  expect(await ask("POST /", "Content-Length: 2\r\n\r\nab")).toMatch(/^HTTP\/1.1 200 .*\n2$/s);
  for (const { socket } of uploads) socket.end("x");
  const statuses = await Promise.all(uploads.map(async ({ answer }) => (await answer).slice(9, 12)));
  expect(statuses.sort()).toEqual([...Array(16).fill("200"), "503"]);
  expect(await ask("POST /", `Content-Length: ${body.length}\r\n\r\n${body}`)).toMatch(/\n16000000$/);
  await stop();
});
