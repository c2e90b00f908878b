import fs from "node:fs";
import path from "node:path";
import { run } from "mux-wasm/runtime";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { deepPrograms } from "../support/deep-programs.ts";
import { controlsOf } from "../support/playground.ts";
import { projectRoot } from "../support/scratch.ts";

export function testPlayground(browser: () => Browser, home: () => string) {
  let page: Page;
  const pageErrors: Error[] = [];

  const { editor, press, status, verdict, choose, type } = controlsOf(() => page);

  beforeAll(async () => {
    page = await browser().newPage();
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => pageErrors.push(error));
    await page.goto(home());
  });

  afterEach(() => expect(pageErrors.splice(0)).toEqual([]));

  afterAll(() => page?.close());

  test("highlights and checks every example", async () => {
    await verdict("No problems");
    expect(await page.locator(".tok-keyword").first().textContent()).toBe("class");
    const titles = await page.locator("#programs option").allTextContents();
    expect(titles.length).toBeGreaterThan(8);
    for (const title of titles) {
      await choose(title);
      await page.locator("#verdict:not([data-tone=busy])").waitFor();
      expect(await page.textContent("#verdict"), title).toBe(
        title === "Errors that teach" ? "4 errors" : "No problems",
      );
    }
  });

  test("gives the examples the names that stored drafts have", async () => {
    const ids = await page.locator("#programs option").evaluateAll((options) => options.map(({ value }) => value));
    expect(ids).toEqual(expect.arrayContaining(["programs/hello", "calculator", "routes/main"]));
  });

  test("compiles an example of several files, and gives its output, figures, WAT and module", async () => {
    const expected = fs.readFileSync(path.join(projectRoot, "examples/routes/main.out"), "utf8");
    await page.getByLabel("Optimisation").selectOption("none");
    await choose("Routes, in modules");
    await press("Run");
    await status("Finished");
    expect(await page.textContent("#output")).toBe(expected);
    expect((await page.locator(".figures dd").allTextContents()).join()).toMatch(/^(\S+ kB,){2}\S+ m?s,\S+ m?s$/);

    await page.getByRole("tab", { name: "WAT" }).click();
    await page.locator("#wat-view", { hasText: "(module" }).waitFor();

    const [saved] = await Promise.all([page.waitForEvent("download"), press("Download")]);
    expect(saved.suggestedFilename()).toBe("main.wasm");
    expect((await run(fs.readFileSync(await saved.path()))).stdout).toBe(expected);
  });

  test("marks a mistake as it is typed, and does not run it", async () => {
    await choose("Hello, world");
    await type('auto count = 1\nprint("😀😀" + cuont.to_string())');
    await verdict("1 error");
    expect(await page.textContent(".cm-lintRange-error")).toBe("cuont");
    expect(await page.textContent("#problems")).toContain("did you mean 'count'?");
    await press("Run");
    await status("Does not compile");
  });

  test("compiles a program that nests as deep as is allowed, on a worker's stack", async () => {
    await type(deepPrograms["nested matches"]);
    await press("Run");
    await page.locator("#output", { hasText: /^7\s*$/ }).waitFor();
    await status("Finished");
  });

  test("stops an endless loop, and endless output", async () => {
    for (const [source, sign] of [
      ['print("spinning")\nwhile true {}', "spinning"],
      ['while true { print("more") }', "earlier output is not shown"],
    ]) {
      await type(source);
      await editor().press("ControlOrMeta+Enter");
      await page.locator("#output", { hasText: sign }).waitFor();
      await press("Stop");
      await status("Stopped");
    }
    expect((await page.textContent("#output"))?.length).toBeLessThan(20_000);
  });

  test("charts benchmarks, and shows one that panics", async () => {
    await type(
      'import std.bench.keep\nbench "<b>text</b>" { keep("x".repeat(keep(100))) }\nbench "bad" { assert(false, "oh") }',
    );
    await press("Benchmark");
    await status("Failed");
    expect(await page.locator(".benchmark").allTextContents()).toEqual([
      expect.stringMatching(/^<b>text<\/b>[\d.]+ [nµ]s±[\d.]+% · 1 allocs/),
      expect.stringMatching(/^badpanic: .*oh/),
    ]);
  });

  test("keeps a draft through a reload, and through opening a link, which does not run", async () => {
    await type('print("shared é")');
    await press("Share");
    await page.waitForURL(/#v2=/);
    const link = page.url();
    await type('print("draft")');
    await page.waitForURL(home());
    await page.reload();
    expect(await editor().textContent()).toBe('print("draft")');

    await page.goto("about:blank");
    await page.goto(link);
    await verdict("No problems");
    expect(await editor().textContent()).toBe('print("shared é")');
    expect([await page.textContent("#status"), await page.textContent("#output")]).toEqual(["Ready", ""]);
    await choose("Hello, world (edited)");
    expect(await editor().textContent()).toBe('print("draft")');

    await page.goto(link.slice(0, -8));
    await page.getByText("This link is damaged").waitFor();
    expect(await editor().textContent()).toBe('print("draft")');

    page.once("dialog", (dialog) => dialog.accept());
    await press("Discard edits");
    expect(await editor().textContent()).toBe('print("Hello, world!")');
  });

  test("fails a test that outlasts its limit, with what it printed, and goes on", async () => {
    await press("New");
    const tests = (limit: string) =>
      `// mux:test timeout=${limit}\ntest "endless" { print("before")\n while true {} }\ntest "next" {}`;
    await type(tests("3"));
    await press("Run");
    await status("1 test failed");
    expect(await page.textContent("#output")).toMatch(/ {4}before\n {4}timed out after 3 s\n {2}next … ok\n$/);
    await type(tests("1000"));
    await press("Run");
    await status("Testing");
    await press("Stop");
    await status("Stopped");
    await type(tests("soon"));
    await press("Run");
    await page.locator("#output", { hasText: "main.mux:1: this 'mux:test' comment is malformed" }).waitFor();
  });

  test("lets a program and its tests fetch a URL that is relative to the page", async () => {
    await press("New");
    await page.getByLabel("Optimisation").selectOption("none");
    await type(`import std.net
func logo() returns string {
  auto request = HttpRequest.new()
  request.url = "./logo.svg"
  return request.send().value().read_text(4096).value().substring(0, 4)
}
func main() returns void { print(logo()) }
test "fetches" { assert(logo() == "<svg") }`);
    await press("Run");
    await status("1 test");
    expect(await page.textContent("#output")).toBe("<svg\n\nTests in main.mux\n  fetches … ok\n");
  });

  test("takes a double click on Run as one, and drops a run when its program is deleted", async () => {
    await press("New");
    await type('while true { print("mine") }');
    const id = await page.inputValue("#programs");
    await page.locator("#run").dblclick();
    await page.locator("#output", { hasText: "mine" }).waitFor();
    page.once("dialog", (dialog) => dialog.accept());
    await press("Delete program");
    await verdict("No problems");
    expect([await page.textContent("#status"), await page.textContent("#output")]).toEqual(["Ready", ""]);
    expect(await page.locator(`#programs [value="${id}"]`).count()).toBe(0);
  });

  test("fits a phone", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("has a demo that Vite builds from a .mux file, and that draws what its JavaScript twin does", async () => {
    await page.getByRole("link", { name: "Canvas demo" }).click();
    await page.getByText(/as fast here|The race failed/).waitFor();
    expect(await page.textContent("#verdict")).toMatch(/× as fast here, and every pixel is the same/);
    const colours = await page.locator("#mux canvas").evaluate((canvas: HTMLCanvasElement) => {
      const image = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
      return new Set(new Uint32Array(image?.data.buffer ?? [])).size;
    });
    expect(colours).toBeGreaterThan(1000);
  });
}
