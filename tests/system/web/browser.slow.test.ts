import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findChromium, launchChromium, serveFolder } from "../../support/chromium.ts";
import { build } from "../../support/mux.ts";
import { projectRoot } from "../../support/scratch.ts";
import { startServer } from "../support.ts";

async function openPage(url: string) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

test.skipIf(!findChromium())("a request in a browser carries any bytes", async () => {
  const source = `import std.(io, net)
    auto request = HttpRequest.from_config("PUT", "/echo", Headers.new(), b"\\xff\\x00").value()
    print(request.send().value().body.to_string())
    _ = request.set_body_reader(Reader.from_bytes(b"\\xfe"))
    print(request.send().value().body.to_string())
    request.url = "nowhere"
    print(request.send().error().to_string())`;
  const wasm = await build(source, { optimize: "none" });
  const site = await serveFolder(path.join(projectRoot, "dist"), {
    "/page": (_, response) => response.writeHead(200, { "content-type": "text/html" }).end("<p>"),
    "/echo": (request, response) => request.pipe(response),
  });
  onTestFinished(site.close);
  const page = await openPage(`${site.url}/page`);
  const script = `import("/runtime-browser.js").then(({ run }) => run(Uint8Array.from([${wasm}]), { grants: { net: true } }))`;
  expect(await page.evaluate(script)).toMatchObject({
    stdout: `b"\\xff\\x00"\nb"\\xfe"\ninvalid: http request failed: invalid URL 'nowhere'\n`,
  });
});

test.skipIf(!findChromium())("the message board's page updates live, and a post stays text", async () => {
  const folder = path.join(projectRoot, "examples/message_board");
  const files = Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name))]),
  );
  const { port } = await startServer(await build(files["server.mux"], { files, optimize: "none" }), ["127.0.0.1:0"]);
  const page = await openPage(`http://127.0.0.1:${port}/`);

  await page.fill("[name=author]", "Ada");
  await page.fill("[name=text]", "first");
  await page.click("button");
  await page.waitForSelector("li");
  const post = { author: "</b><i>Eve", text: '<img src="/x">\n\ndata: {"author": "Ada"}' };
  await fetch(`http://127.0.0.1:${port}/posts`, { method: "POST", body: JSON.stringify(post) });
  await page.waitForSelector("li + li");
  expect(await page.locator("li").allTextContents()).toEqual([`${post.author} ${post.text}`, "Ada first"]);
  expect(await page.locator("li :not(b)").count()).toBe(0);
});
