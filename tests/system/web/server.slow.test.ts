// Other people's clients, and broken ones, against HttpServer and a TLS server.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, test } from "vitest";
import { WebSocket } from "ws";
import { Dice, mutate, times } from "../../stdlib/support.ts";
import { outcomeOf, startProcess } from "../../support/muxc.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { connect, exchange, listen, readAll, startServer } from "../support.ts";
import { buildProgram, makeCertificate } from "./support.ts";

const wasm = await buildProgram("server.mux");
const UPGRADE =
  "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n";

async function start({ timeout = 0, granted = "." } = {}) {
  const folder = scratchFolder({
    "secret.txt": "secret",
    "site/a.txt": "0123456789",
    "site/.env": "secret",
    "site/sub/index.html": "page",
  });
  const root = path.join(folder, "site");
  const options = { grants: { net: true, dirs: [path.join(folder, granted)] }, maxMemory: 16 << 20 };
  const server = await startServer(wasm, ["http", root, String(timeout)], options);
  const site = `http://127.0.0.1:${server.port}`;
  const ask = async (line: string, headers = "", body = "") =>
    String(await exchange(server.port, `${line} HTTP/1.1\r\nHost: a\r\n${headers}\r\n${body}`));
  async function stop() {
    await ask("GET /stop");
    expect(await server.result).toMatchObject({ status: 0, stderr: "" });
  }
  return { ...server, root, site, ask, stop };
}

function tool(command: string, words: string[], input = "") {
  const child = startProcess(command, words);
  child.stdin.end(input);
  return outcomeOf(child);
}

test("fetch and curl, while other clients stall", async () => {
  const { port, site, root, stop } = await start();
  fs.writeFileSync(path.join(root, "large"), Buffer.alloc(30e6));
  (await connect(port)).write("POST /echo HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nab");
  const deaf = (await connect(port)).pause();
  deaf.write("GET /large HTTP/1.1\r\nHost: a\r\n\r\n");

  const body = randomBytes(900_000);
  const response = await fetch(`${site}/echo`, { method: "POST", body });
  expect(body.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
  const date = response.headers.get("date") ?? "";
  expect(new Date(date).toUTCString()).toBe(date);
  // It is larger than the memory that the server may use.
  expect((await (await fetch(`${site}/large`)).arrayBuffer()).byteLength).toBe(30e6);
  const source = await listen(net.createServer((socket) => socket.end(body)));
  const relayed = await fetch(`${site}/relay`, { method: "POST", body: `127.0.0.1:${source}` });
  expect(relayed.headers.get("transfer-encoding")).toBe("chunked");
  expect(body.equals(Buffer.from(await relayed.arrayBuffer()))).toBe(true);

  const words = ["-s", "--noproxy", "*", "-w", " %{num_connects};", "-H", "Transfer-Encoding: chunked", "-d", "é"];
  expect((await tool("curl", [...words, `${site}/echo`, `${site}/echo`])).stdout).toBe("é 1;é 0;");
  deaf.destroy();
  await stop();
});

test("a request that is wrong gets its status, and no other after it is read", async () => {
  const { port, ask, stop } = await start({ timeout: 2000 });
  const answers = {
    400: String(await exchange(port, "GET / HTTP/1.1\r\n\r\n")),
    413: await ask("POST /echo", "Content-Length: 1000001\r\n", "GET / HTTP/1.1\r\n\r\n"),
    426: await ask("GET /socket"),
    431: await ask("GET /", "A: b\r\n".repeat(20)),
    501: await ask("POST /", "Transfer-Encoding: gzip\r\n"),
  };
  for (const [status, text] of Object.entries(answers))
    expect(text.match(/HTTP\/1.1 \d+/g)).toEqual([`HTTP/1.1 ${status}`]);
  const [idle, slow] = [await connect(port), await connect(port)];
  slow.write("GET /");
  expect((await Promise.all([idle, slow].map(readAll))).map((bytes) => String(bytes).slice(0, 12))).toEqual([
    "",
    "HTTP/1.1 408",
  ]);
  await stop();
});

test("static files stay inside their root", async () => {
  const { root, ask, stop } = await start();
  const links = {
    out: "../secret.txt",
    up: "..",
    whole: path.join(root, "../secret.txt"),
    loop: "loop",
    inside: "sub/../a.txt",
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, name));
  const escapes = "/../secret.txt /%2e%2e/secret.txt /..%2fsecret.txt /sub/..%5c..%5csecret.txt /.env /a.txt%00 //sub";
  for (const target of [...escapes.split(" "), "/out", "/up/secret.txt", "/whole", "/loop", "/"]) {
    expect(await ask(`GET ${target}`), target).toMatch(/^HTTP\/1.1 404 .*not here$/s);
  }
  expect(await ask("GET /inside")).toMatch(/0123456789$/);
  expect(await ask("GET /sub?q")).toContain("Location: /sub/?q\r\n");
  expect(await ask("GET /sub/")).toMatch(/Content-Type: text\/html; charset=utf-8\r\n.*page$/s);
  const head = await ask("HEAD /a.txt");
  expect(head).toMatch(/Content-Length: 10\r\n\r\n$/);
  expect(await ask("GET /a.txt", `If-None-Match: ${/ETag: (.*)/.exec(head)?.[1]}\r\n`)).toMatch(/^HTTP\/1.1 304 /);
  const ranges = {
    "2-4": /206 .*2-4\/10.*\n234$/s,
    "-2": /\n89$/,
    "8-99": /\n89$/,
    "10-": /416 .*\*\/10/s,
    "4-2": /200 /,
  };
  for (const [range, answer] of Object.entries(ranges))
    expect(await ask("GET /a.txt", `Range: bytes=${range}\r\n`)).toMatch(answer);
  await stop();
});

test("static files obey the grants", async () => {
  const { ask, stop } = await start({ granted: "site/sub" });
  expect(await ask("GET /a.txt")).toMatch(/^HTTP\/1.1 404 /);
  expect(await ask("GET /sub/")).toMatch(/page$/);
  await stop();
});

test("only the listed origins may call", async () => {
  const { ask, stop } = await start();
  const preflight = (origin: string) =>
    ask("OPTIONS /echo", `Origin: ${origin}\r\nAccess-Control-Request-Method: PUT\r\n`);
  expect(await preflight("https://friend.test")).toMatch(
    /204 .*Allow-Methods: PUT.*Allow-Origin: https:\/\/friend.test\r\n/s,
  );
  expect(await preflight("https://friend.test.other.test")).toMatch(/^HTTP\/1.1 403 /);
  expect(await ask("GET /echo", "Origin: https://other.test\r\n")).not.toContain("Access-Control");
  await stop();
});

test("ws, and an event stream that is open when the server stops", async () => {
  const { port, site, stop } = await start();
  const socket = new WebSocket(`ws://127.0.0.1:${port}/socket`);
  await once(socket, "ping");
  socket.send("é", { fin: false });
  socket.ping("there?");
  expect(String((await once(socket, "pong"))[0])).toBe("there?");
  socket.send("😀");
  expect((await once(socket, "message")).map(String)).toEqual(["é😀", "false"]);
  const data = randomBytes(300_000);
  socket.send(data);
  expect(data.equals((await once(socket, "message"))[0])).toBe(true);
  socket.send("bare", { mask: false });
  expect((await once(socket, "close"))[0]).toBe(1002);

  const events = (await fetch(`${site}/events`)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  while (!text.includes("\n:\n\n")) text += (await events?.read())?.value;
  expect(text.replace(/^:\n\n/gm, "")).toBe("event: first\nid: 1\ndata: a\ndata: \ndata: data: b\n\n");
  await stop();
});

test("mutated requests and frames get a response or a close", async () => {
  const { port, stop } = await start();
  const dice = new Dice(14);
  const valid = [
    "POST /echo HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n0\r\n\r\n",
    'GET /sub/%69ndex.html HTTP/1.1\r\nHost: a\r\nRange: bytes=1-2\r\nIf-None-Match: "a"\r\n\r\n',
    `GET /socket HTTP/1.1\r\nHost: a\r\n${UPGRADE}\r\n\x01\x81abcde\x89\x80abcd\x80\xfe\x00\x7eabcd${"a".repeat(126)}`,
  ];
  const pieces = ["\r\n", "\n", "\0", "\xff", "\x7f", "%", "/", "..", "-", " ", ":", "9".repeat(30), "\xc3\xa9"];
  const statuses = new Set<string>();
  for (const request of times(900, () => mutate(dice, dice.pick(valid), pieces))) {
    const answer = String(await exchange(port, Buffer.from(request, "latin1")));
    expect(answer, JSON.stringify(request)).toMatch(/^(HTTP\/1.1 \d{3} |$)/);
    statuses.add(answer.slice(9, 12));
  }
  expect([...statuses]).toEqual(expect.arrayContaining(["101", "200", "206", "400", "404"]));
  await stop();
});

test("curl, openssl and ws over TLS", async () => {
  const { folder, cert } = makeCertificate();
  const { port, nextLine } = await startServer(wasm, ["tls", folder], { grants: { net: true, dirs: [folder] } });
  await connect(port);
  (await connect(port)).write("GET / HTTP/1.1\r\n\r\n");
  expect(await nextLine()).toBe("handshake: TLS handshake failed: http request");

  const roots = path.join(folder, "cert.pem");
  const body = "0123456789".repeat(200_000);
  const words = ["-s", "--noproxy", "*", "--cacert", roots, "--data-binary", "@-", `https://127.0.0.1:${port}/echo`];
  expect((await tool("curl", words, body)).stdout === body).toBe(true);
  const options = `s_client -connect 127.0.0.1:${port} -tls1_2 -alpn http/1.1 -ign_eof -verify_return_error -CAfile`;
  const { stdout } = await tool("openssl", [...options.split(" "), roots], "GET /a HTTP/1.1\r\n\r\n");
  expect(stdout).toMatch(/ALPN protocol: http\/1.1.*not here/s);

  const socket = new WebSocket(`wss://127.0.0.1:${port}/socket`, { ca: cert });
  await once(socket, "open");
  socket.send("hello");
  expect(String((await once(socket, "message"))[0])).toBe("hello");
  socket.close(3000);
  expect((await once(socket, "close"))[0]).toBe(3000);
});
