// HttpRequest, WebSocketSession and TlsStream against Node's servers, and the parsers that need no server.
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import tls from "node:tls";
import zlib from "node:zlib";
import { expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { Dice, mutate, times } from "../../stdlib/support.ts";
import { outcomeOf, startMuxc } from "../../support/muxc.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { listen, runOnline } from "../support.ts";
import { buildProgram, makeCertificate } from "./support.ts";

const wasm = await buildProgram("client.mux");

async function obey(commands: string[][], folder?: string) {
  const stdin = commands.map((words) => `${words.join("|")}\n`).join("");
  const grants = { net: true, dirs: folder ? [folder] : [] };
  const { status, stdout, stderr } = await runOnline(wasm, [], { stdin, grants, maxMemory: 64 << 20 });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout.trimEnd().split("\n");
}

function respond(request: http.IncomingMessage, response: http.ServerResponse) {
  const [, page, rest] = /^.*?\/(\w*)\??(.*)/.exec(request.url?.replace(/^http:\/\//, "") ?? "") ?? [];
  let size = 0;
  if (page === "gzip")
    response
      .writeHead(200, { "Content-Encoding": "gzip", "Set-Cookie": ["a", "b"] })
      .end(zlib.gzipSync(Buffer.of(255, 0)));
  else if (page === "to") response.writeHead(302, { Location: rest || "/to" }).end();
  else if (page === "auth") response.end(request.headers.authorization);
  else if (page === "large") response.end(Buffer.alloc(80e6, 1));
  else if (page === "events") response.writeHead(200, { "Content-Type": "text/event-stream" }).write("data: 1234\n\n");
  else if (page === "cut") response.writeHead(200, { "Content-Length": 9 }).write("a", () => response.destroy());
  else if (page === "refuse") response.writeHead(413).end();
  else if (page === "size")
    request.on("data", (piece) => (size += piece.length)).on("end", () => response.end(`${size}`));
}

test("requests", async () => {
  const site = `http://127.0.0.1:${await listen(http.createServer(respond))}`;
  const other = `http://127.0.0.1:${await listen(http.createServer(respond))}`;
  let tries = 0;
  const flaky = await listen(http.createServer((_, response) => response.writeHead(++tries < 3 ? 503 : 200).end()));
  const source = await listen(net.createServer((socket) => socket.end(Buffer.alloc(700_000))));
  const babbler = await listen(net.createServer((socket) => socket.resume().end("nonsense\r\n\r\n")));
  const folder = scratchFolder();
  // It is larger than the memory that the client may use.
  const file = path.join(folder, "large");
  const cases: [string[], string][] = [
    [[`${site}/gzip`], 'Ok(200[a, b]b"\\xff\\x00")'],
    [[`${site}/to?/auth`], 'Ok(200[]b"secret")'],
    [[`${site}/to?${other}/auth`], 'Ok(200[]b"")'],
    [[`${site}/to`], "Err(protocol: http request failed: too many redirects)"],
    [[`${site}/large`, `save=${file}`], 'Ok(200[]b"")'],
    [[`${site}/size`, `upload=${file}`], 'Ok(200[]b"80000000")'],
    [[`${site}/refuse`, `upload=${file}`], 'Ok(413[]b"")'],
    [[`${site}/size`, `127.0.0.1:${source}`], 'Ok(200[]b"700000")'],
    [[`${site}/events`], 'Ok(200[]b"data: 1234\\x0a\\x0a")'],
    [[`${site}/cut`], "Err(transport: http request failed: Connection reset by peer (os error 104))"],
    [[`${site}/silent`, "timeout=50"], "Err(timeout: http request failed: timed out)"],
    [[`http://127.0.0.1:${flaky}`, "retries=5"], 'Ok(200[]b"")'],
    [[`http://127.0.0.1:${babbler}/auth`, `proxy=${site}`], 'Ok(200[]b"secret")'],
    [
      [`http://127.0.0.1:${babbler}`],
      "Err(protocol: http request failed: invalid response: the first line is not VERSION STATUS REASON)",
    ],
  ];
  expect(
    await obey(
      cases.map(([words]) => ["fetch", ...words]),
      folder,
    ),
  ).toEqual(cases.map(([, line]) => line));
  expect(tries).toBe(3);
});

test("HTTPS, through a proxy too, and WebSockets", async () => {
  const { folder, key, cert } = makeCertificate();
  const [plain, secure] = [http.createServer(), https.createServer({ key, cert }, respond)];
  for (const server of [plain, secure]) {
    new WebSocketServer({ server, path: "/a" }).on("connection", (socket) =>
      socket.on("message", (text) => socket.send(`<${text}>`)),
    );
  }
  const [port, securePort] = [await listen(plain), await listen(secure)];
  let tunnels = 0;
  plain.on("connect", (_, socket) => {
    tunnels++;
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket.pipe(net.connect(securePort, "127.0.0.1").on("error", () => {})).pipe(socket);
  });
  fs.writeFileSync(path.join(folder, "client.wasm"), wasm);
  const child = startMuxc(["run", "client.wasm"], {
    cwd: folder,
    env: { NODE_EXTRA_CA_CERTS: path.join(folder, "cert.pem") },
  });
  child.stdin.end(`fetch|https://127.0.0.1:${securePort}/auth|proxy=http://127.0.0.1:${port}
    socket|ws://127.0.0.1:${port}/a?b\nsocket|wss://127.0.0.1:${securePort}/a\nsocket|ws://127.0.0.1:${port}/b\n`);
  expect((await outcomeOf(child)).stdout).toBe(
    'Ok(200[]b"secret")\nOk(<é>)\nOk(<é>)\nErr(status: the server refused the WebSocket)\n',
  );
  expect(tunnels).toBe(1);
});

test("TLS streams", async () => {
  const { folder, key, cert } = makeCertificate();
  const options = { key, cert, ca: cert, requestCert: true, ALPNProtocols: ["y"], allowHalfOpen: true };
  const address = `127.0.0.1:${await listen(tls.createServer(options, (socket) => socket.pipe(socket)))}`;
  const suites = [
    "TLS13_CHACHA20_POLY1305_SHA256",
    "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256",
    "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
  ];
  const commands = [
    ...suites.map((suite) => ["tls", "localhost", address, folder, suite]),
    ["tls", "other.test", address, folder, suites[0]],
    ["tls", "localhost", address, folder, "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256"],
    ["public", "localhost", address],
  ];
  expect(await obey(commands, folder)).toEqual([
    ...suites.map((suite, index) => `Ok(TLSv1_${index ? 2 : 3} ${suite} y true Ok(b"\\xffping"))`),
    expect.stringMatching(/^Err\(certificate: .*other\.test/),
    expect.stringMatching(/^Err\(handshake: /),
    expect.stringMatching(/^certificate: .*self.signed/),
  ]);
});

test("mutated addresses, frames, routes and responses", async () => {
  const dice = new Dice(14);
  const seeds = [
    "192.0.2.1",
    "2001:db8::1",
    "::ffff:1.2.3.4",
    "1:2:3:4:5:6:7:8",
    "10.0.0.0/8",
    "[::1]:80",
    "1.2.3.4:5",
  ];
  const texts = times(
    3000,
    () => `${mutate(dice, dice.pick(seeds), [":", "::", ".", "0", "256", "f", "/", "]", "é", "0x"])}`,
  ).filter(Boolean);
  const isBlock = (text: string) => {
    const [, ip = "", bits] = /^(.*)\/(\d+)$/.exec(text) ?? [];
    return net.isIP(ip) > 0 && Number(bits) <= (net.isIPv4(ip) ? 32 : 128);
  };
  const isPlace = (text: string) => {
    const [, v6, v4, port] = /^(?:\[(.*)\]|(.*)):(\d+)$/.exec(text) ?? [];
    return (v6 === undefined ? net.isIPv4(v4) : net.isIPv6(v6)) && Number(port) <= 65535;
  };
  const verdicts = await obey(texts.map((text) => ["address", text]));
  expect(
    texts.filter((text, index) => verdicts[index] !== `[${net.isIP(text) > 0}, ${isBlock(text)}, ${isPlace(text)}]`),
  ).toEqual([]);

  const frames = ["\x81\x02\xc3\xa9", "\x88\x03\x03\xe8a", "\x82\x81abcde", `\x02\x7e\x00\x7e${"a".repeat(126)}`];
  const digits = times(3000, () =>
    Buffer.from(mutate(dice, dice.pick(frames), [..."\0\x01\x02\x7e\x7f\x80\x82\xff"]), "latin1").toString("hex"),
  );
  const decoded = await obey(digits.map((each) => ["frame", each]));
  expect(decoded.filter((line, index) => line !== digits[index] && !/^(refused|masked)/.test(line))).toEqual([]);
  expect(decoded.filter((line, index) => line === digits[index]).length).toBeGreaterThan(100);

  const marks = ["{", "}", "...", "/", "%", "é", "?", "{a}"];
  const routes = times(2000, () => ["route", mutate(dice, "/a/{b}/{...c}", marks), mutate(dice, "/a/%41/c/d", marks)]);
  expect(new Set(await obey(routes))).toEqual(new Set(["true", "false", "refused"]));

  const valid = [
    "HTTP/1.1 200 OK\r\nSet-Cookie: a\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n0\r\n\r\n",
    `HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n${zlib.gzipSync("ab").toString("latin1")}`,
    "HTTP/1.1 101 Switching\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: a\r\n\r\n",
  ];
  const answer = () => mutate(dice, dice.pick(valid), ["\r\n", "\n", "\0", "\xff", ":", " ", "9".repeat(30)]);
  const port = await listen(net.createServer((socket) => socket.resume().end(answer(), "latin1")));
  const lines = await obey(
    times(400, (index) => (index % 4 ? ["fetch", `http://127.0.0.1:${port}`] : ["socket", `ws://127.0.0.1:${port}`])),
  );
  expect(new Set(lines.map((line) => /^(Ok|Err\(\w+)/.exec(line)?.[1]))).toEqual(
    new Set(["Ok", "Err(protocol", "Err(transport", "Err(status"]),
  );
});
