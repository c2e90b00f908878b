import { compile } from "mux-wasm";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serveFolder } from "../support/chromium.ts";
import { scratchFolder } from "../support/scratch.ts";

const LIBRARY = `
import std.io
import std.net

func total(list<float> numbers) returns float {
    auto sum = 0.0
    for number in numbers { sum += number }
    return sum
}

func each_word(string text, func(string) returns void visit) returns int {
    print("splitting")
    for word in text.split(" ") { visit(word) }
    return text.length()
}

func through_file(string text) returns result<string, string> {
    use io.write_file("note.txt", text)
    return io.read_file("note.txt")
}

func fetched(Json request) returns result<Json, string> {
    auto response = use http.request(request)
    return ok((use response.as_map())["body"])
}

extern async func download(string url) returns result<bytes, string>

func size_at(string url) returns result<int, string> { return ok((use download(url)).size()) }

class Canvas {
    bytes pixels
    func invert() returns void {
        for i in range(0, self.pixels.size()) { self.pixels[i] = self.pixels[i].bit_not() }
    }
}

func third(list<int> numbers) returns int { return numbers[2] }
`;

export function testLibraries(browser: () => Browser) {
  let server: Awaited<ReturnType<typeof serveFolder>>;
  let page: Page;

  beforeAll(async () => {
    const { wasm, bindings, diagnostics } = await compile(LIBRARY, { fileName: "m.mux", lib: true, optimize: "none" });
    if (!wasm || !bindings) throw new Error(JSON.stringify(diagnostics));
    const folder = scratchFolder({
      "out/m.wasm": wasm,
      "out/m.mjs": bindings.script,
      "data.json": '{"answer": [42]}',
      "index.html": `<script type="module">
        import { load, MuxPanic } from "./out/m.mjs";
        const imports = { download: async (url) => (await fetch(url)).arrayBuffer() };
        Object.assign(globalThis, { load: (options) => load({ imports, ...options }), MuxPanic });
      </script>`,
    });
    server = await serveFolder(folder);
    page = await browser().newPage();
    await page.goto(server.url);
  });

  afterAll(async () => {
    await page?.close();
    server?.close();
  });

  test("finds its module with no bundler, and is called with typed arrays, text and functions", async () => {
    const seen = await page.evaluate(async () => {
      const events: unknown[] = [];
      const m = await globalThis.load({ stdout: (text) => events.push(text) });
      const length = m.each_word("héllo 😀", (word) => events.push(word));
      return { events, length, total: m.total(new Float64Array(1_000_000).fill(0.5)) };
    });
    expect(seen).toEqual({ events: ["splitting\n", "héllo", "😀"], length: 7n, total: 500_000 });
  });

  test("has files in memory, and HTTP if it is granted", async () => {
    const results = await page.evaluate(async () => {
      const request = { method: "GET", url: "/data.json" };
      const [m, online] = [await globalThis.load(), await globalThis.load({ grants: { net: true } })];
      return [m.through_file("kept"), online.fetched(request), m.fetched(request)];
    });
    expect(results).toEqual([
      { tag: "ok", value: "kept" },
      { tag: "ok", value: { answer: [42] } },
      { tag: "err", error: expect.stringContaining("not granted") },
    ]);
  });

  test("waits for promises, and keeps an image behind a handle", async () => {
    const seen = await page.evaluate(async () => {
      const m = await globalThis.load();
      const canvas = m.Canvas.new();
      canvas.pixels = new ImageData(32, 32).data;
      canvas.invert();
      return [await m.size_at("/data.json"), canvas.pixels.length, canvas.pixels[4095]];
    });
    expect(seen).toEqual([{ tag: "ok", value: 16n }, 4096, 255]);
  });

  test("throws a MuxPanic for a panic", async () => {
    const caught = await page.evaluate(async () => {
      try {
        return (await globalThis.load()).third([1]);
      } catch (error) {
        return [error instanceof globalThis.MuxPanic, error.message];
      }
    });
    expect(caught).toEqual([true, expect.stringContaining("index")]);
  });
}
