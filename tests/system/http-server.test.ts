import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { outcomeOf, startProcess } from "../support/muxc.ts";
import { CODED_TEXTS, connect, exchange, readAll, startServer } from "./support.ts";

// Answers each request with the request itself, until one is bad. "/as-told" gets the responses that its body lists.
// "/stop" ends it, so that its heap is checked.
const mirror = await build(
  `import std.(env, net)
  func serve(TcpStream client) returns bool {
      client.set_timeout(env.args()[0].to_int().value())
      while true {
          match http.read_request(client) {
              ok(request) {
                  if request["path"].as_string().value() == "/as-told" {
                      for response in request["body"].as_list().value() { http.write_response(client, response) }
                      continue
                  }
                  http.write_response(client, {"status": 200, "body": request})
                  if request["path"].as_string().value() == "/stop" { return false }
              }
              err(problem) {
                  print(problem)
                  http.write_response(client, {"status": 400, "body": problem})
                  return true
              }
          }
      }
  }
  auto listener = TcpListener.bind("127.0.0.1:0").value()
  print(listener.local_addr().value())
  while serve(listener.accept().value()) {}`,
  { checkHeap: true, optimize: "none" },
);

const POST = "POST / HTTP/1.1\r\n";
const CHUNKED = `${POST}Transfer-Encoding: chunked\r\n\r\n`;

function post(header: string, body: string, start = POST) {
  return `${start}${header}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
}

/** The bodies of the responses, which are all JSON. */
function bodiesOf(responses: Buffer) {
  const parts = responses.toString().split(/HTTP\/1\.1 \d+ [^\r]+\r\n(?:[^\r]+\r\n)*\r\n/);
  return parts.filter(Boolean).map((text) => JSON.parse(text));
}

async function curl(words: string[], input = "") {
  const child = startProcess("curl", ["--silent", "--verbose", "--noproxy", "*", ...words]);
  child.stdin.end(input);
  return outcomeOf(child);
}

test("fetch", async () => {
  const { port } = await startServer(mirror, ["0"]);
  const init = { method: "PUT", headers: { "X-Tag": "a" }, body: '{"é": [1, 2.5]}' };
  const response = await fetch(`http://127.0.0.1:${port}/a%20b?c=d`, init);
  expect(response.headers.get("content-type")).toBe("application/json");
  expect(await response.json()).toMatchObject({ ...init, path: "/a%20b", query: "c=d", body: { é: [1, 2.5] } });
});

test.each([[[]], [["--header", "Transfer-Encoding: chunked"]]])("curl, expecting 100-continue %j", async (words) => {
  const { port } = await startServer(mirror, ["0"]);
  const body = "né ".repeat(200_000);
  const expecting = ["--header", "Expect: 100-continue", "--expect100-timeout", "30", "--data-binary", "@-"];
  const { stdout, stderr } = await curl([...expecting, ...words, `http://127.0.0.1:${port}/`], body);
  expect(stderr).toContain("< HTTP/1.1 100 Continue");
  expect(JSON.parse(stdout).body).toBe(body);
});

test("curl gets the refusal of a body that it is still sending", async () => {
  const { port } = await startServer(mirror, ["0"]);
  const words = ["--header", "Expect:", "--data-binary", "@-", `http://127.0.0.1:${port}/`];
  expect((await curl(words, "x".repeat(20_000_000))).stdout).toBe('"request body too large"');
});

test("pipelined requests are read one by one", async () => {
  const { port } = await startServer(mirror, ["0"]);
  const requests = `${POST}Content-Length: 1\r\n\r\n1\r\n${CHUNKED}1;x=y\r\n2\r\n0\r\nLate: z\r\n\r\nGET /c HTTP/1.0\n\n`;
  expect(bodiesOf(await exchange(port, requests))).toMatchObject([
    { body: 1 },
    { body: 2 },
    { path: "/c", version: "HTTP/1.0" },
    "connection closed before request headers",
  ]);
});

test("every form of target, and text in every charset", async () => {
  const { port } = await startServer(mirror, ["0"]);
  const requests = [
    "GET http://a.example:81/b/c?d=/e HTTP/1.1\r\nhost: other\r\n\r\n",
    "GET HTTPS://[::1]?q HTTP/1.0\r\n\r\n",
    "GET //a/http://b HTTP/1.2\r\nName: Jos\xe9\r\nName: \xc3\xa0\r\nContent-Length: 1, 1\r\n\r\n7",
    "OPTIONS * HTTP/1.1\r\n\r\n",
    "OPTIONS http://a HTTP/1.1\r\n\r\n",
    ...CODED_TEXTS.map(([type, bytes]) => post(`Content-Type: ${type}`, bytes)),
  ];
  expect(bodiesOf(await exchange(port, Buffer.from(requests.join(""), "latin1"))).slice(0, -1)).toMatchObject([
    { path: "/b/c", query: "d=/e", headers: { host: "a.example:81" } },
    { path: "/", query: "q", headers: { Host: "[::1]" } },
    { path: "//a/http://b", headers: { Name: "José, à" }, body: 7 },
    { path: "*" },
    { path: "*" },
    ...CODED_TEXTS.map(([, , body]) => ({ body })),
  ]);
});

test("a response suits its status and its request", async () => {
  const { port } = await startServer(mirror, ["0"]);
  const answer = async (request: string) => {
    const text = (await exchange(port, Buffer.from(request, "latin1"))).toString("latin1");
    return text
      .slice(0, text.lastIndexOf("HTTP/1.1 400"))
      .replaceAll("Connection: close\r\n", "")
      .replaceAll("\r\n", "|");
  };
  const told = (start: string, responses: object[], header = "A: b") =>
    answer(
      post(
        header,
        Buffer.from(JSON.stringify(responses)).toString("latin1"),
        `${start.replace(" ", " /as-told HTTP/")}\r\n`,
      ),
    );
  const JSON_TYPE = "Content-Type: application/json";

  expect(await told("HEAD 1.1", [{ status: 103 }, { status: 200, body: [1] }])).toBe(
    `HTTP/1.1 103 Early Hints||HTTP/1.1 200 OK|Content-Length: 3|${JSON_TYPE}||`,
  );
  expect(await told("HEAD 1.1", [{ status: 200, headers: { "content-length": "99" } }])).toContain("Length: 99|");
  expect(await answer("HEAD / HTTP/1.1\r\n\r\nGET / HTTP/1.1\r\n\r\n")).toMatch(
    /^[^{]+\|\|HTTP[^{]+\|\|{"method":"GET"/,
  );
  expect(String(await exchange(port, "HEAD / HTTP/1.1\r\nbad\r\n\r\n"))).toMatch(/^HTTP\/1.1 400 .*\r\n\r\n$/s);
  expect(await told("GET 1.0", [{ status: 100 }, { status: 205, body: 1 }])).toBe(
    "HTTP/1.1 205 Reset Content|Content-Length: 0||",
  );
  expect(await answer("CONNECT a:443 HTTP/1.1\r\n\r\n")).toBe("HTTP/1.1 200 OK||");

  const copied = { "Content-Encoding": "gzip", "Content-Type": "text/html; charset=latin1" };
  expect(await told("GET 1.1", [{ status: 200, headers: copied, body: "é" }])).toBe(
    'HTTP/1.1 200 OK|Content-Length: 4|Content-Type: text/html; charset=utf-8||"\xc3\xa9"',
  );
  const named = [{ status: 204, headers: { A: "é", B: "€" } }];
  expect(await told("GET 1.1", named)).toContain("|A: \xc3\xa9|B: \xe2\x82\xac|");
  expect(await told("GET 1.1", named, "A: \xe9")).toContain("|A: \xe9|B: \xe2\x82\xac|");
});

test("each bad request gets its own error", async () => {
  const { port } = await startServer(mirror, ["0"]);
  const invalid = "invalid http request: ";
  for (const [request, error] of [
    ["GET / HTTP/2.0\r\n\r\n", `${invalid}invalid HTTP version`],
    ...["GET *", "GET a:80", "GET a", "CONNECT /", "CONNECT a", "GET http:///a", "GET http://me@a/"].map((start) => [
      `${start} HTTP/1.1\r\n\r\n`,
      `${invalid}invalid target`,
    ]),
    [`${POST}Host: a\r\nhost: b\r\n\r\n`, `${invalid}more than one Host header`],
    [`${POST}Host: a/b\r\n\r\n`, `${invalid}invalid Host header`],
    [CHUNKED.replace("1.1", "1.0"), `${invalid}Transfer-Encoding in HTTP/1.0`],
    [`${CHUNKED}1;a\nb\r\n`, `${invalid}a line of a chunk ends without CR`],
    [post("Content-Encoding: identity, br", "abc"), "request body has the unsupported coding 'br'"],
    [post("Content-Type: a/b; charset=KOI8-R", "\xc4"), "request body has the unsupported charset 'koi8-r'"],
    [post("Content-Type: a/b; charset=utf-16be", "\xd8\0\0a"), "request body is not valid utf-16"],
    [post("Content-Type: a/b; charset=utf-16", "\xff\xfe\0\0a\0\0\0"), "request body is not valid utf-16"],
    [post("A: b", "\xff\xfea"), "request body is not utf-8"],
    ["G(T / HTTP/1.1\r\n\r\n", `${invalid}invalid method`],
    ["GET /\0 HTTP/1.1\r\n\r\n", `${invalid}invalid target`],
    ["GET /\xff HTTP/1.1\r\n\r\n", `${invalid}a line is not UTF-8`],
    [`${POST}Content-Length : 1\r\n\r\n1`, `${invalid}invalid header name`],
    [`${POST}A: b\r\n folded: c\r\n\r\n`, `${invalid}invalid header name`],
    [`${POST}A: b\rContent-Length: 1\r\n\r\n`, `${invalid}invalid header value`],
    [`${POST}Content-Length: 1\r\ncontent-length: 2\r\n\r\n12`, "invalid Content-Length header"],
    [`${POST}Content-Length: +1\r\n\r\n1`, "invalid Content-Length header"],
    [`${POST}Content-Length: ${"9".repeat(30)}\r\n\r\n`, "request body too large"],
    [
      `${POST}Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n`,
      `${invalid}both Content-Length and Transfer-Encoding`,
    ],
    [`${POST}Transfer-Encoding: gzip\r\n\r\n`, `${invalid}unsupported Transfer-Encoding`],
    [`${CHUNKED}-1\r\n`, `${invalid}invalid chunk size`],
    [`${CHUNKED}1\r\nab\r\n`, `${invalid}a chunk is longer than its size`],
    [`${CHUNKED}${"f".repeat(20)}\r\n`, "request body too large"],
    [CHUNKED + `1000\r\n${"x".repeat(4096)}\r\n`.repeat(257), "request body too large"],
    [`${CHUNKED}0\r\n${"Trailer: x\r\n".repeat(800_000)}`, "request body too large"],
    [`${CHUNKED}5\r\nab`, "connection closed before request body complete"],
    ["\r\n".repeat(40_000), "http headers too large"],
  ]) {
    expect(bodiesOf(await exchange(port, Buffer.from(request, "latin1"))), request.slice(0, 80)).toEqual([error]);
  }
});

test("JSON that is nested too deeply is a string", async () => {
  const { port } = await startServer(mirror, ["0"]);
  const body = "[".repeat(100_000) + "]".repeat(100_000);
  const [request] = bodiesOf(await exchange(port, `${POST}Content-Length: ${body.length}\r\n\r\n${body}`));
  expect(request.body).toBe(body);
});

test("the timeout covers the whole request, however steadily it drips", async () => {
  const { port } = await startServer(mirror, ["200"]);
  const socket = await connect(port);
  socket.write(`${POST}Slow: `);
  const drip = setInterval(() => socket.write("x"), 20);
  const bodies = bodiesOf(await readAll(socket).finally(() => clearInterval(drip)));
  expect(bodies).toEqual(["http read failed: timed out"]);
});

test("a reset connection is an error, and the server goes on", async () => {
  const { port, nextLine } = await startServer(mirror, ["0"]);
  const socket = await connect(port);
  socket.write("GET / HTTP/1.1\r\n\r\n");
  socket.once("data", () => socket.resetAndDestroy());
  expect(await nextLine()).toBe("http read failed: Connection reset by peer (os error 104)");
  expect(bodiesOf(await exchange(port, "GET /next HTTP/1.1\r\n\r\n"))[0].path).toBe("/next");
});

test("mutated requests never crash it, hang it or harm its heap", async () => {
  const { port, result } = await startServer(mirror, ["0"]);
  const samples = [
    "GET /a/b?c=é HTTP/1.1\r\nHost: x\r\nAccept: */*\r\nAccept: y\r\n\r\n",
    `${POST}Expect: 100-continue\r\nContent-Length: 19\r\n\r\n{"a": [1, "\\u00e9"]}`,
    `${CHUNKED}3;a=b\r\n[1,\r\nA\r\n 2.5e3, 4]\r\n0\r\nLate: x\r\n\r\n`,
  ].map((text) => [...Buffer.from(text)]);
  const telling = [...Buffer.from("\r\n\0 \t:;,?09fF-"), 0x80, 0xc3, 0xff];
  let state = 20_261_220;
  const below = (bound: number) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };

  const verdicts = new Set<string>();
  for (let round = 0; round < 1000; round++) {
    const bytes = [...samples[below(samples.length)]];
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const donor = samples[below(samples.length)];
      const insertions = [
        [],
        [below(256)],
        [telling[below(telling.length)]],
        donor.slice(below(donor.length)).slice(0, 30),
      ];
      bytes.splice(below(bytes.length + 1), below(8) === 0 ? below(60) : below(2), ...insertions[below(4)]);
    }
    const bodies = bodiesOf(await exchange(port, Uint8Array.from(bytes)));
    expect(bodies.at(-1), Buffer.from(bytes).toString()).toMatch(/^(invalid|connection closed|request body)/);
    verdicts.add(typeof bodies[0] === "string" ? bodies[0] : "accepted");
  }
  expect(verdicts.size).toBeGreaterThan(12);
  await exchange(port, "GET /stop HTTP/1.1\r\n\r\n");
  expect(await result).toMatchObject({ status: 0, stderr: "" });
});
