import { execFileSync } from "node:child_process";
import fs from "node:fs";
import type { RequestListener } from "node:http";
import path from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build as bundle } from "esbuild";
import { compile } from "mux-wasm";
import { run as runInNode } from "mux-wasm/runtime";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serveFolder } from "../support/chromium.ts";
import { build } from "../support/mux.ts";
import { muxcPath } from "../support/muxc.ts";
import { inFolder, projectRoot, scratchFolder } from "../support/scratch.ts";
import { CODED_TEXTS } from "../system/support.ts";

/** Headers, a body with a character for each byte, and part of what the program must print. */
const TEXT_RESPONSES: [Record<string, string>, string, string][] = [
  ...CODED_TEXTS.map(([type, bytes, body]): [Record<string, string>, string, string] => [
    { "Content-Type": type },
    bytes,
    `"body":"${body}"`,
  ]),
  [{ "Content-Encoding": "gzip" }, gzipSync("é").toString("latin1"), '"body":"é"'],
  [{ "Content-Encoding": "compress" }, "abc", "unsupported coding 'compress'"],
  [{ "Content-Type": "text/plain" }, "caf\xe9", "is not valid utf-8"],
  [{ "X-Name": "Jos\xe9" }, "", '"x-name":"José"'],
];

const PROGRAM_NAME = "<b>tour & co";

/** A user's script, for a page or a worker. */
const CLIENT = `
import { ModuleError, run } from "mux-wasm/runtime";
const bytes = fetch("/tour.wasm").then((response) => response.arrayBuffer());
Object.assign(globalThis, { ModuleError, run, tour: async (options) => run(await bytes, options) });
if (typeof document === "undefined") onmessage = async ({ data }) => postMessage(await tour(data));
`;

export function testPrograms(browser: () => Browser) {
  let folder: string;
  let server: Awaited<ReturnType<typeof serveFolder>>;
  let page: Page;

  const tour = (options: object) => page.evaluate((given) => globalThis.tour(given), options);
  const request = async (description: object, net = true) =>
    (await tour({ args: ["request", JSON.stringify(description)], grants: { net } })).stdout;

  beforeAll(async () => {
    folder = scratchFolder({
      [`${PROGRAM_NAME}.mux`]: fs.readFileSync(path.join(import.meta.dirname, "host-tour.mux")),
      "index.html": '<script type="module" src="client.js"></script>',
      "strict.html": `<meta http-equiv="Content-Security-Policy" content="default-src 'self' 'wasm-unsafe-eval'">
        <script type="module" src="client.js"></script>`,
    });
    const words = ["build", `${PROGRAM_NAME}.mux`, "-O0", "--html", "-o", "tour.wasm"];
    execFileSync(process.execPath, [muxcPath, ...words], { cwd: folder });
    const stdin = { contents: CLIENT, resolveDir: projectRoot };
    await bundle({ stdin, bundle: true, minify: true, format: "esm", outfile: path.join(folder, "client.js") });
    server = await serveFolder(folder, {
      "/echo": async (incoming, response) => {
        const body = { method: incoming.method, token: incoming.headers["x-token"], got: await text(incoming) };
        response.writeHead(201, { "X-Reply": "yes" }).end(JSON.stringify(body));
      },
      ...Object.fromEntries(
        TEXT_RESPONSES.map(([headers, bytes], index): [string, RequestListener] => [
          `/text/${index}`,
          (_, response) => response.writeHead(200, headers).end(bytes, "latin1"),
        ]),
      ),
      "/silent": () => {},
      "/broken": (incoming) => incoming.socket.destroy(),
    });
    page = await browser().newPage();
    await page.goto(server.url);
  });

  afterAll(async () => {
    await page?.close();
    server?.close();
  });

  test("prints, reads input, and has variables, a clock and randomness", async () => {
    const options = { args: ["basics"], stdin: "wörld\nthe\nrest", grants: { env: { WHO: "me" } } };
    const [first, second] = [await tour(options), await tour(options)];
    expect(first).toMatchObject({ status: 0, stderr: "to stderr\n" });
    const [, greeting, input, rest, variable, now, random] = first.stdout.split("\n");
    expect([greeting, input, rest, variable]).toEqual(["héllo wörld", "Ok(the", "rest)", "Some(me)"]);
    expect(Math.abs(Number(/\d+/.exec(now)) - Date.now() / 1000)).toBeLessThan(600);
    expect(second.stdout).not.toContain(random);
  });

  test("runs a program with extern functions on the page's thread", async () => {
    const source = `extern func title() returns string
      extern async func later(string text) returns string
      print(later(title()))`;
    const { wasm } = await compile(source, { optimize: "none" });
    const result = await page.evaluate(
      (bytes) => {
        const imports = { title: () => document.nodeName, later: async (text) => `${text}!` };
        return globalThis.run(new Uint8Array(bytes), { imports });
      },
      [...wasm],
    );
    expect(result).toEqual({ status: 0, stdout: "#document!\n", stderr: "" });
  });

  test("has files that behave as a disk's do", async () => {
    const files = { "data/in.txt": "given" };
    const wasm = fs.readFileSync(path.join(folder, "tour.wasm"));
    const onDisk = await inFolder(scratchFolder(files), () =>
      runInNode(wasm, { args: ["files"], grants: { dirs: true } }),
    );
    const inMemory = await tour({ args: ["files"], files });
    expect(inMemory.stdout).toBe(onDisk.stdout);
    const contents = Object.entries(inMemory.files).map(([name, bytes]) => [name, Buffer.from(bytes).toString()]);
    expect(Object.fromEntries(contents)).toEqual({ ...files, "a/b/x.txt": "short" });
    await expect(tour({ files: { a: "", "a/b": "" } })).rejects.toThrow("cannot create the file 'a/b'");
  });

  test("sleeps and makes requests from a worker, on a page that is not isolated", async () => {
    const inWorker = (options: object) =>
      page.evaluate(async (given) => {
        const worker = new Worker("client.js", { type: "module" });
        worker.postMessage(given);
        const { data } = await new Promise<MessageEvent>((resolve) => worker.addEventListener("message", resolve));
        worker.terminate();
        return data.stdout;
      }, options);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    expect(await inWorker({ args: ["nap"] })).toBe("start\ntrue\n");
    const description = { method: "PUT", url: `${server.url}/echo`, headers: { "X-Token": "t" }, body: ["é"] };
    const stdout = await inWorker({ args: ["request", JSON.stringify(description)], grants: { net: true } });
    expect(JSON.parse(stdout.slice("start\nOk(".length, -")\n".length))).toMatchObject({
      status: 201,
      headers: { "x-reply": "yes" },
      body: { method: "PUT", token: "t", got: '["é"]' },
    });
  });

  async function expectTextsDecoded() {
    for (const [index, [, , expected]] of TEXT_RESPONSES.entries()) {
      expect(await request({ method: "GET", url: `/text/${index}` })).toContain(expected);
    }
  }

  test("decodes a response or refuses it", expectTextsDecoded);

  test("says why a request, a socket or a database failed", async () => {
    expect(await request({ method: "GET", url: "/echo" })).toContain('"status":201');
    expect(await request({ method: "GET", url: "/echo" }, false)).toContain("network access is not granted");
    expect(await request({ method: "GET", url: "/silent", timeout_ms: 100 })).toContain("request failed: timed out");
    expect(await request({ method: "GET", url: "/broken" })).toContain("cannot reach '/broken'");
    expect(await request({ method: "GET", url: "echo" })).toContain("invalid URL 'echo'");
    expect((await tour({ args: ["sockets"] })).stdout).toMatch(/Err\(.*browsers have no raw sockets/);
    expect((await tour({ args: ["sql"] })).stdout).toContain("SQLite is not available in a browser");
  });

  test("has threads that sleep, and make requests", async () => {
    const wasm = await build(fs.readFileSync(path.join(import.meta.dirname, "threads.mux")), { optimize: "none" });
    const result = await page.evaluate((bytes) => globalThis.run(bytes, { grants: { net: true } }), wasm);
    expect(result).toEqual({ status: 0, stdout: "first\nsecond\nthird\n201\n", stderr: "" });
  });

  test("panics as it does in Node, and keeps to its limits", async () => {
    const failure = (stderr: RegExp, status = 1) => ({
      status,
      stdout: "start\n",
      stderr: expect.stringMatching(stderr),
    });
    expect(await tour({ args: ["panic"] })).toEqual(failure(/^panic: .*\n--> .*\.mux:\d+:\d+/));
    expect(await tour({ args: ["recurse"] })).toEqual(failure(/^panic: stack overflow/));
    expect(await tour({ args: ["hoard"], maxMemory: 1 << 24 })).toEqual(failure(/^panic: out of memory/));
    expect(await tour({ args: ["spin"], timeoutMs: 1000 })).toEqual(failure(/timed out after 1 s/, 124));
  });

  test("hands over a flood of output whole and in order", async () => {
    const lines = await page.evaluate(async () => {
      let all = "";
      const keep = (piece: string) => (all += piece);
      await globalThis.tour({ args: ["count"], stdout: keep, stderr: keep });
      return all;
    });
    const expected = Array.from({ length: 50_000 }, (_, i) => (i % 7 === 0 ? `${i}\n` : `${i}é\n`));
    expect(lines === `start\n${expected.join("")}`).toBe(true);
  });

  test("takes turns at locks as it does in Node", async () => {
    const program = path.join(projectRoot, "tests/programs/threads/locks");
    const wasm = await build(fs.readFileSync(`${program}.mux`), { optimize: "none" });
    const { stdout } = await page.evaluate((bytes) => globalThis.run(Uint8Array.from(bytes)), [...wasm]);
    expect(stdout).toBe(fs.readFileSync(`${program}.out`, "utf8"));
  });

  test("is refused if it is not a module", async () => {
    const refusal = await page.evaluate(() =>
      globalThis.run(Uint8Array.of(1, 2)).catch((error) => [error instanceof globalThis.ModuleError, error.message]),
    );
    expect(refusal).toEqual([true, "this is not a WebAssembly module"]);
  });

  test("runs on a page that forbids workers", async () => {
    await page.goto(`${server.url}/strict.html`);
    expect((await tour({ args: ["nap"] })).stdout).toBe("start\ntrue\n");
    expect(await request({ method: "GET", url: "/echo" })).toContain('"status":201');
    await expectTextsDecoded();
    await expect(tour({ args: ["spin"], timeoutMs: 100 })).rejects.toThrow("'timeoutMs' needs a worker");
  });

  test("runs in the page that --html writes, opened from the disk, and can be stopped", async () => {
    await page.goto(pathToFileURL(path.join(folder, "tour.html")).href);
    expect(await page.textContent("h1")).toBe(PROGRAM_NAME);
    await page.getByText("Ended with status 1").waitFor();

    await page.getByLabel("Arguments").fill("basics");
    await page.getByLabel("Input").fill("<i>page</i>");
    await page.getByRole("button", { name: "Run again" }).click();
    await page.getByText("Finished").waitFor();
    expect(await page.textContent("#output")).toContain("héllo <i>page</i>\n");

    await page.getByLabel("Arguments").fill("flood");
    await page.getByRole("button", { name: "Run again" }).click();
    await page.getByText("earlier output is not shown").waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    await page.getByText("Stopped").waitFor();
  });
}
