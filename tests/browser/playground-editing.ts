// The playground's drafts, tools and failures. Each test starts on a blank program.
import type { Browser, BrowserContext, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import released from "../release/0.1.0/playground.json" with { type: "json" };
import { controlsOf } from "../support/playground.ts";

export function testPlaygroundEditing(browser: () => Browser, home: () => string) {
  let context: BrowserContext;
  let page: Page;
  const pageErrors: Error[] = [];
  const { editor, press, status, verdict, choose, source, type } = controlsOf(() => page);
  const tab = (name: string) => page.getByRole("tab", { name, exact: true });
  const shows = (selector: string, hasText: string | RegExp) => page.locator(selector, { hasText }).first().waitFor();
  const answer = (text?: string) => page.once("dialog", (dialog) => dialog.accept(text));

  beforeAll(async () => {
    context = await browser().newContext();
    context.setDefaultTimeout(90_000);
    context.on("weberror", (failure) => pageErrors.push(failure.error()));
    page = await context.newPage();
    await page.goto(home());
    await page.getByLabel("Optimisation").selectOption("none");
  });

  beforeEach(() => press("New"));
  afterEach(() => expect(pageErrors.splice(0)).toEqual([]));

  afterAll(() => context?.close());

  // First, while no worker has the emitter.
  test("says that the compiler did not download, and tries again", async () => {
    const emitter = /\/assets\/wasm-[^/]*\.js$/;
    await type('print("here")');
    await verdict("No problems");
    await context.route(emitter, (route) => route.abort());
    await press("Run");
    await status("Compiler not loaded");
    expect(await page.textContent("#output")).toContain("no fault of your program");
    await context.unroute(emitter);
    await press("Run");
    await status("Finished");
    expect(await page.textContent("#output")).toBe("here\n");
  });

  test("checks and runs the tests of every file, and passes arguments", async () => {
    expect(await source()).toBe("");
    await type(
      'import std.env\nfunc main() returns void { print(env.args()[1]) }\ntest "adds" { assert(1 + 1 == 2, "sum") }',
    );
    answer("other");
    await press("Add file");
    await type('test "bad" { missing() }');
    await verdict("1 error");
    await type('test "bad" {\n print("before")\n assert(false, "oh")\n}');
    await page.getByText("Arguments and input").click();
    await page.getByLabel("Arguments").fill('one --say="two words"');
    await press("Run");
    await status("1 test failed");
    expect(await page.textContent("#output")).toMatch(
      /^--say=two words\n\nTests in main.mux\n {2}adds … ok\n\nTests in other.mux\n {2}bad … FAILED\n {4}before\n.*oh\n.*other.mux:3/,
    );

    answer("main.mux");
    await press("Rename file");
    await shows("#toast", "already a file");
    for (const word of ["std", "none"]) {
      answer(word);
      await press("Rename file");
      await shows("#toast", `its own use for '${word}'`);
    }
    answer("third.mux");
    await press("Rename file");
    expect(await page.locator("#files button").allTextContents()).toEqual(["main.mux", "third.mux"]);
    answer();
    await press("Delete file");
    await press("Run");
    await status("1 test passed");
  });

  test("shows all that was printed before an endless loop", async () => {
    await type("for int i in range(0, 30000) { print(i.to_string()) }\nwhile true {}");
    await press("Run");
    await shows("#output", /29998\s29999\s*$/);
    await press("Stop");
    await status("Stopped");
  });

  test("keeps the WAT up to date, with function names, and moves between tabs by arrow keys", async () => {
    const program = (name: string) =>
      `func ${name}(int n) returns int {\n if n < 2 { return n }\n return ${name}(n - 1) + ${name}(n - 2)\n}\nprint(${name}(20).to_string())`;
    await type(program("first_name"));
    await tab("Output").press("ArrowLeft");
    expect(await tab("WAT").getAttribute("aria-selected")).toBe("true");
    // The view draws only the lines near its window.
    const find = async (name: string) => {
      await page.locator("#wat-view[aria-busy=false]").waitFor();
      await page.getByLabel("WebAssembly text").press("ControlOrMeta+f");
      await page.locator("#wat-view [name=search]").fill("");
      await page.keyboard.type(`${name}\n`);
      await shows("#wat-view .cm-line", name);
    };
    await find("first_name");
    await type(program("second_name"));
    await find("second_name");
    await type("print(");
    await shows("#wat-view", "does not compile");
    await tab("WAT").press("ArrowRight");
    expect(await page.locator("#output").isVisible()).toBe(true);
  });

  test("completes, explains, formats and searches", async () => {
    await type('auto   word="a"\nword');
    await page.keyboard.type(".to_upp");
    await page
      .getByRole("option", { name: /^to_upper/ })
      .first()
      .click();
    expect(await source()).toMatch(/\nword\.to_upper/);

    await type('auto   word="a"\nprint( word )');
    await press("Format");
    await expect.poll(source, { timeout: 90_000 }).toBe('auto word = "a"\nprint(word)\n');
    await editor().getByText("print").hover();
    await shows(".hint", "func print(");

    await press("Search");
    await page.keyboard.type("word");
    await expect.poll(() => page.locator("#editor .cm-searchMatch").count(), { timeout: 90_000 }).toBe(2);

    await type("print(");
    await press("Format");
    await shows("#toast", "Cannot format line 1");
  });

  test("keeps both drafts when two tabs edit one example", async () => {
    await choose("Hello, world");
    const second = await context.newPage();
    const other = controlsOf(() => second);
    await second.goto(home());
    await other.choose("Hello, world");
    await type("// first");
    await second.getByRole("button", { name: "Discard edits" }).waitFor();
    await other.type("// second");
    await second.getByText("Another tab has changed").waitFor();
    await type("// first again");
    await Promise.all([page.reload(), second.reload()]);
    expect([await source(), await other.source()]).toEqual(["// first again", "// second"]);
    await second.close();
  });

  test("keeps an edit that storage has no room for, and stores it once there is", async () => {
    await choose("Dice");
    await page.evaluate(() => {
      for (let size = 1 << 23, filler = ""; size >= 1; size >>= 1) {
        try {
          localStorage.setItem("filler", filler + "x".repeat(size));
          filler += "x".repeat(size);
        } catch {}
      }
    });
    await type("// no room");
    await page.locator("#unsaved").waitFor();
    await choose("Planets");
    await choose("Dice (edited)");
    expect(await source()).toBe("// no room");
    expect(await page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true })))).toBe(false);

    await page.evaluate(() => localStorage.removeItem("filler"));
    await choose("Planets");
    await type("// room");
    expect(await page.locator("#unsaved").isHidden()).toBe(true);
    await page.reload();
    await choose("Dice (edited)");
    expect(await source()).toBe("// no room");
  });

  test("opens a link and a draft of version 1 whole, and leaves a draft of a later version alone", async () => {
    const expectWhole = async () => {
      await tab("b.mux").waitFor();
      expect([await source(), await page.inputValue("#input")]).toEqual(['import b\nprint("é")', "in\n"]);
      await tab("b.mux").click();
      expect(await source()).toBe("// b");
    };
    await page.goto(home() + released.link);
    await expectWhole();

    const later = '{"version":99}';
    const drafts = { ...released.storage, "mux-playground/1/draft/sudoku": later };
    await page.evaluate((all) => {
      for (const [key, text] of Object.entries(all)) localStorage.setItem(key, text);
    }, drafts);
    await choose("Sudoku solver");
    await type("// mine");
    expect(await page.evaluate(() => localStorage.getItem("mux-playground/1/draft/sudoku"))).toBe(later);
    for (const title of ["Calculator (edited)", "Shared program 1 (edited)"]) {
      await choose(title);
      await expectWhole();
    }
  });

  test("puts the arguments and the optimisation level in a link", async () => {
    await page.getByText("Arguments and input").click();
    await page.getByLabel("Arguments").fill("a b");
    await page.getByLabel("Optimisation").selectOption("size");
    await press("Share");
    await page.waitForURL(/#v2=/);
    const link = page.url();
    await page.goto("about:blank");
    await page.goto(link);
    await verdict("No problems");
    expect([await page.inputValue("#args"), await page.inputValue("#optimize")]).toEqual(["a b", "size"]);
  });

  test("gives each pane most of a phone's height, and clips no output", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.getByLabel("Optimisation").selectOption("none");
    await type('print("x".repeat(300))');
    expect((await page.locator("#editor").boundingBox())?.height).toBeGreaterThan(400);
    await press("Run");
    await status("Finished");
    expect((await page.locator("#output").boundingBox())?.height).toBeGreaterThan(350);
    expect(await page.locator("#output").evaluate((output) => output.scrollWidth - output.clientWidth)).toBe(0);
    await tab("Code").click();
    await type('"a".');
    await page.keyboard.type("s");
    await shows(".cm-completionInfo[class*=-narrow]", "func");
    const [list, card] = await Promise.all(
      [".cm-tooltip-autocomplete > ul", ".cm-completionInfo"].map((each) => page.locator(each).boundingBox()),
    );
    expect(card.y).toBeGreaterThanOrEqual(list.y + list.height - 1);
  });

  test("links to the docs, which link to each other", async () => {
    const [docs] = await Promise.all([context.waitForEvent("page"), page.getByRole("link", { name: "Docs" }).click()]);
    await docs.getByRole("banner").getByRole("link", { name: "Library" }).click();
    await docs.getByRole("link", { name: "std.datetime" }).first().click();
    await docs.waitForURL(/datetime\.md/);
    await docs.locator("#page h1").waitFor();
  });
}
