import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { startMuxc } from "../support/muxc.ts";
import { projectRoot, scratchFolder } from "../support/scratch.ts";
import { connect, exchange, readAll, runOnline, startServer } from "./support.ts";

const read = (name: string) => fs.readFileSync(path.join(projectRoot, "examples", name));

const files = Object.fromEntries(
  ["board.mux", "archive.mux", "page.mux"].map((name) => [name, read(`message_board/${name}`)]),
);
let server: Uint8Array;
beforeAll(async () => {
  server = await build(read("message_board/server.mux"), { files });
});

test("the message board serves its client, and others", async () => {
  const client = await build(read("message_board/client.mux"), { files, optimize: "none" });
  const { port } = await startServer(server, ["127.0.0.1:0"]);
  const site = `http://127.0.0.1:${port}`;
  const slowClient = await connect(port);
  slowClient.write("GET /posts/2 HT");

  expect((await runOnline(client, [site, "Ada", 'a "first" word'])).stdout).toBe('#1 Ada: a "first" word\n');
  const posted = await fetch(`${site}/posts`, { method: "POST", body: '{"author": "Zoë", "text": " hi "}' });
  expect([posted.status, await posted.json()]).toEqual([201, { id: 2, author: "Zoë", text: "hi" }]);
  expect((await runOnline(client, [site])).stdout).toBe('#2 Zoë: hi\n#1 Ada: a "first" word\n');
  expect(await runOnline(client, [site, "Ada", ""])).toMatchObject({
    status: 1,
    stderr: "the board refused: 'text' must be a string of 1 to 500 characters\n",
  });

  const statuses = {
    "GET /posts/2": 200,
    "GET /posts/3": 404,
    "GET /posts/-9223372036854775808": 404,
    "PUT /posts": 404,
    "POST /posts": 400,
    "GET /": 200,
    nonsense: 400,
  };
  for (const [request, status] of Object.entries(statuses)) {
    expect(String(await exchange(port, `${request} HTTP/1.1\r\nHost: board\r\n\r\n`))).toContain(`HTTP/1.1 ${status} `);
  }
  expect(String(await readAll(slowClient.end("TP/1.1\r\nHost: board\r\n\r\n")))).toContain('"author":"Zoë"');
});

test("the message board still has its posts after it is killed", async () => {
  const cwd = scratchFolder({ "server.wasm": server });
  for (const [index, text] of ["before", "after"].entries()) {
    const child = startMuxc(["run", "server.wasm", "--", "127.0.0.1:0", "posts.db"], { cwd });
    const posts = `${/http:\S+/.exec(String(await once(child.stdout, "data")))}/posts`;
    await fetch(posts, { method: "POST", body: JSON.stringify({ author: "O'Neil", text }) });
    const all = [
      { id: 2, author: "O'Neil", text: "after" },
      { id: 1, author: "O'Neil", text: "before" },
    ];
    expect(await (await fetch(posts)).json()).toEqual(all.slice(1 - index));
    child.kill("SIGKILL");
    await once(child, "exit");
  }
});

test("the echo server returns megabytes intact, to one client after another", async () => {
  const { port, nextLine } = await startServer(await build(read("echo_server.mux")), ["127.0.0.1:0"]);
  const bytes = randomBytes(5_000_000);
  expect((await exchange(port, bytes)).equals(bytes)).toBe(true);
  expect(await nextLine()).toMatch(/^127\.0\.0\.1:\d+: 5000000 bytes$/);
  expect(String(await exchange(port, "again"))).toBe("again");
});
