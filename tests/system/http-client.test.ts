import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import { text } from "node:stream/consumers";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { CODED_TEXTS, listen, runOnline } from "./support.ts";

// Sends each argument as a request, and prints a line of JSON for each: the response, or the error.
const client = await build(
  `import std.(env, net)
  import std.data.json
  for request in env.args() {
      Json answer = match http.request(json.parse(request).value()) {
          ok(response) { response }
          err(problem) { problem }
      }
      print(answer.to_string())
  }`,
  { checkHeap: true, optimize: "none" },
);

async function send(...requests: object[]) {
  const args = requests.map((request) => JSON.stringify({ method: "GET", ...request }));
  const { stdout, ...rest } = await runOnline(client, args);
  expect(rest).toEqual({ status: 0, stderr: "" });
  return stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

const TOO_MUCH = Buffer.alloc(10 * 1024 * 1024 + 1, "x");

const respond: http.RequestListener = async (request, response) => {
  const body = await text(request);
  const [, page, status, ...rest] = String(request.url).split("/");
  const pages: Record<string, () => void> = {
    mirror: () => response.end(JSON.stringify({ method: request.method, headers: request.headers, body })),
    redirect: () => response.writeHead(Number(status), { Location: `/${rest.join("/")}` }).end(),
    text: () => response.writeHead(503, ["X-Tag", "a", "x-tag", "b"]).end("plain é"),
    blank: () => response.end(" \n"),
    binary: () => response.end(Buffer.from([65, 255])),
    gzip: () => response.writeHead(200, { "Content-Encoding": "gzip" }).end(gzipSync("[1, 2]")),
    bomb: () => response.writeHead(200, { "Content-Encoding": "gzip" }).end(gzipSync(TOO_MUCH)),
    huge: () => response.end(TOO_MUCH),
    cut: () => response.writeHead(200, { "Content-Length": 9 }).write("a", () => response.destroy()),
    stall: () => response.write("a"),
  };
  pages[page]();
};

async function startSite() {
  return `http://127.0.0.1:${await listen(http.createServer(respond))}`;
}

test("bodies and headers, both ways", async () => {
  const site = await startSite();
  expect(
    await send(
      { method: "POST", url: `${site}/mirror`, headers: { "X-Id": "7", "Content-Length": "1" }, body: { é: null } },
      { method: "DELETE", url: `${site}/mirror`, body: null },
      ...["text", "blank", "gzip"].map((page) => ({ url: `${site}/${page}` })),
    ),
  ).toMatchObject([
    { status: 200, body: { headers: { "x-id": "7", "content-type": "application/json" }, body: '{"é":null}' } },
    { body: { method: "DELETE", body: "null" } },
    { status: 503, headers: { "x-tag": "a, b" }, body: "plain é" },
    { body: null },
    { body: [1, 2] },
  ]);
});

test("redirects", async () => {
  const site = await startSite();
  const headers = { Authorization: "secret", cookie: "secret", "X-Kept": "yes" };
  const [seeOther, ...others] = await send(
    { method: "POST", url: `${site}/redirect/303/mirror`, headers, body: 1 },
    { method: "POST", url: `${site}/redirect/307/mirror`, body: 1 },
    { method: "OPTIONS", url: `${site}/redirect/308/mirror` },
    { url: `${site}${"/redirect/302".repeat(4)}/gzip` },
    { url: `${site}${"/redirect/302".repeat(5)}/gzip` },
  );
  expect(seeOther.body).toMatchObject({ method: "GET", headers: { "x-kept": "yes" }, body: "" });
  expect(JSON.stringify(seeOther)).not.toContain("secret");
  expect(others).toMatchObject([
    { status: 307 },
    { body: { method: "OPTIONS" } },
    { body: [1, 2] },
    "http request failed: too many redirects",
  ]);
});

test("each failure is an error that names its cause", async () => {
  const site = await startSite();
  const babbler = await listen(net.createServer((socket) => socket.resume().end("not HTTP at all\r\n\r\n")));
  const errors = await send(
    ...["binary", "huge", "bomb", "cut"].map((page) => ({ url: `${site}/${page}` })),
    { url: `${site}/stall`, timeout_ms: 100 },
    { url: `http://127.0.0.1:${babbler}/` },
    { url: `${site.replace("http", "https")}/` },
    { url: "ftp://127.0.0.1/" },
    { url: "no address" },
    { url: `${site}/mirror`, headers: { A: "b\r\nC: d" } },
  );
  expect(errors.map((error) => error.replace("http request failed: ", ""))).toEqual([
    "the response body is not valid utf-8 (status 200)",
    "the response body is larger than 10 MiB",
    "the response body is larger than 10 MiB",
    "the connection closed before the response was complete",
    "timed out",
    "invalid response: the first line is not VERSION STATUS REASON",
    expect.stringContaining("TLS failed"),
    "the URL 'ftp://127.0.0.1/' must start with http:// or https://",
    "invalid URL 'no address'",
    "invalid header 'A'",
  ]);
});

/** What the client makes of each response, given as Latin-1 and followed by the end of the connection. */
async function answersTo(responses: string[], method = "GET") {
  const server = net.createServer((socket) =>
    socket.once("data", (request) => socket.end(responses[Number(/\d+/.exec(String(request)))], "latin1")),
  );
  const port = await listen(server);
  const answers = await send(...responses.map((_, index) => ({ method, url: `http://127.0.0.1:${port}/${index}` })));
  return answers.map((answer) => answer.replace?.("http request failed: ", "") ?? answer);
}

async function expectBodies(rows: [response: string, bodyOrError: unknown][]) {
  const answers = await answersTo(rows.map(([response]) => response));
  expect(answers.map((answer) => (answer.status ? answer.body : answer))).toEqual(rows.map(([, body]) => body));
}

const OK = "HTTP/1.1 200 OK\r\n";
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;

test("a response is framed as RFC 9112 says", async () => {
  const invalid = "invalid response: ";
  await expectBodies([
    ["HTTP/1.1 200 OK\nContent-Length: 2\n\nhi there", "hi"],
    ["HTTP/1.0 200\r\n\r\nto the end", "to the end"],
    [`${OK}Content-Length: 2\r\ncontent-length: 2, 02\r\n\r\nhi there`, "hi"],
    [`${OK}Content-Length: 2, 3\r\n\r\nhi!`, `${invalid}invalid Content-Length '2, 3'`],
    [`${OK}Content-Length: -1\r\n\r\n`, `${invalid}invalid Content-Length '-1'`],
    [`HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: x\r\n\r\n${OK}\r\nhi`, "hi"],
    ["HTTP/1.1 100 Continue\r\n\r\n".repeat(200), `${invalid}too many interim responses`],
    ...[101, 204, 205, 304].map((status): [string, null] => [
      `HTTP/1.1 ${status} X\r\nContent-Length: 9\r\n\r\nhi`,
      null,
    ]),
    [`${CHUNKED}1 ;a=b\r\nh\r\nA\ni 23456789\n0\r\nLate: x\r\n\r\n`, "hi 23456789"],
    [`${CHUNKED}1\r\nhi\r\n0\r\n\r\n`, `${invalid}a chunk is longer than its size`],
    [`${CHUNKED}0x1\r\n`, `${invalid}invalid chunk size`],
    [`${CHUNKED}1\r\nh\r\n`, "the connection closed before the response was complete"],
    [
      `${OK}Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n`,
      `${invalid}both Content-Length and Transfer-Encoding`,
    ],
    [`${OK}A: b\rc\r\n\r\n`, `${invalid}invalid value of header 'A'`],
    [`${OK}A: ${"b".repeat(70_000)}\r\n\r\n`, "the response headers are larger than 64 KiB"],
  ]);
  const head = `${OK}A: Jos\xe9\r\na: voil\xc3\xa0\r\nB : c\r\n\t d\r\nContent-Encoding: gzip\r\nContent-Length: 9\r\n\r\n`;
  expect(await answersTo([head], "HEAD")).toMatchObject([{ headers: { a: "José, voilà", b: "c d" }, body: null }]);
});

test("a coding or a charset is decoded or refused", async () => {
  const response = (header: string, body: Buffer) => `${OK}${header}\r\n\r\n${body.toString("latin1")}`;
  const coded = (codings: string, body: Buffer) => response(`Content-Encoding: ${codings}`, body);
  const typed = (charset: string, bytes: string) => `${OK}Content-Type: text/plain; charset=${charset}\r\n\r\n${bytes}`;
  const zipped = gzipSync("café");
  await expectBodies([
    [coded("Deflate", deflateSync("café")), "café"],
    [coded("deflate", deflateRawSync("café")), "café"],
    [coded("gzip, identity\r\nContent-Encoding: br", brotliCompressSync(zipped)), "café"],
    [
      `${OK}Transfer-Encoding: gzip, chunked\r\n\r\n${zipped.length.toString(16)}\r\n${zipped.toString("latin1")}\r\n0\r\n\r\n`,
      "café",
    ],
    [coded("compress", zipped), "the response body has the unsupported coding 'compress'"],
    [coded("gzip", zipped.subarray(0, -3)), "the response body is not valid gzip: unexpected end of file"],
    [coded("gzip,".repeat(6), zipped), "the response body has more than 5 codings"],
    ...CODED_TEXTS.map(([type, bytes, text]): [string, string] => [`${OK}Content-Type: ${type}\r\n\r\n${bytes}`, text]),
    [typed("koi8-r", "\xc4\xc1"), "да"],
    [typed("Shift_JIS", "\x93\xfa"), "日"],
    [typed("shift_jis", "\x93"), "the response body is not valid shift_jis (status 200)"],
    [typed("utf-16le", "\x00\xd8a\x00"), "the response body is not valid utf-16le (status 200)"],
    [typed("utf-16", "\xff\xfe\0\0a\0\0\0"), "the response body has the unsupported charset 'utf-32' (status 200)"],
    [typed("utf-7", "caf+AOk-"), "the response body has the unsupported charset 'utf-7' (status 200)"],
  ]);
});

test("a request says what is true of it", async () => {
  const site = await startSite();
  const headers = { "content-type": "text/plain; charset=latin1", "Content-Encoding": "gzip" };
  const [labelled, empty] = await send(
    { method: "put", url: `${site.replace("//", "//me:p%40ss@")}/mirror#part`, headers, body: "é" },
    { method: "POST", url: `${site}/mirror` },
  );
  expect(labelled.body).toEqual({
    method: "PUT",
    body: '"é"',
    headers: {
      host: new URL(site).host,
      authorization: `Basic ${btoa("me:p@ss")}`,
      "accept-encoding": "gzip",
      connection: "close",
      "content-length": "4",
      "content-type": "text/plain; charset=utf-8",
    },
  });
  expect(empty.body.headers["content-length"]).toBe("0");
});

test("https refuses a certificate until it is trusted", async () => {
  const cwd = scratchFolder({ "client.wasm": client });
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -keyout key.pem -out cert.pem
    -subj /CN=test -addext subjectAltName=IP:127.0.0.1`;
  execFileSync("openssl", words.split(/\s+/), { cwd, stdio: "pipe" });
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => fs.readFileSync(path.join(cwd, name)));
  const request = {
    method: "GET",
    url: `https://127.0.0.1:${await listen(https.createServer({ key, cert }, respond))}/gzip`,
  };

  expect(await send(request)).toEqual([expect.stringMatching(/^http request failed: self.signed certificate/)]);
  const env = { NODE_EXTRA_CA_CERTS: path.join(cwd, "cert.pem") };
  const { stdout } = await muxc(["run", "client.wasm", JSON.stringify(request)], { cwd, env });
  expect(JSON.parse(stdout)).toMatchObject({ status: 200, body: [1, 2] });
});
