import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { listen, runOnline } from "./support.ts";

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
      ...["text", "blank", "binary", "gzip"].map((page) => ({ url: `${site}/${page}` })),
    ),
  ).toMatchObject([
    { status: 200, body: { headers: { "x-id": "7", "content-type": "application/json" }, body: '{"é":null}' } },
    { body: { method: "DELETE", body: "null" } },
    { status: 503, headers: { "x-tag": "a, b" }, body: "plain é" },
    { body: null },
    { body: "A\uFFFD" },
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
    ...["huge", "bomb", "cut"].map((page) => ({ url: `${site}/${page}` })),
    { url: `${site}/stall`, timeout_ms: 100 },
    { url: `http://127.0.0.1:${babbler}/` },
    { url: `${site.replace("http", "https")}/` },
    { url: "ftp://127.0.0.1/" },
    { url: "no address" },
    { url: `${site}/mirror`, headers: { A: "b\r\nC: d" } },
  );
  expect(errors.map((error) => error.replace("http request failed: ", ""))).toEqual([
    "the response body is larger than 10 MiB",
    "the response body is larger than 10 MiB",
    "the connection closed before the response was complete",
    "timed out",
    expect.stringContaining("Parse Error"),
    expect.stringContaining("TLS failed"),
    "the URL 'ftp://127.0.0.1/' must start with http:// or https://",
    "invalid URL 'no address'",
    "invalid header 'A'",
  ]);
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
