// `npm run test:bundlers`: builds and runs a project with each bundler, from the installed package. It needs the npm
// registry. Given a folder, it installs there only once, and a second argument picks checks by a pattern.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { launchChromium, serveFolder } from "../support/chromium.ts";
import { type Driver, driversFor, type Task } from "./drivers.ts";
import { execute, factor, install, writeSources } from "./project.ts";

const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'; worker-src blob:";
const [kept, pattern = ""] = process.argv.slice(2);
const checkout = process.cwd();
const scratch = fs.realpathSync(kept ?? fs.mkdtempSync(path.join(os.tmpdir(), "mux-bundlers-")));
const project = path.join(scratch, "my project");
process.env.MUX_CACHE_DIR = path.join(scratch, "cache");
if (!fs.existsSync(project)) install(checkout, project);
writeSources(project);
process.chdir(project);

const tools = await import(pathToFileURL("tools.js").href);
const browser = await launchChromium();
const server = await serveFolder(project);
const node = (...words: string[]) => execute(project, process.execPath, ...words).trim();
let outputs = 0;

async function check(name: string, work: () => unknown) {
  if (!new RegExp(pattern).test(name)) return;
  const start = Date.now();
  try {
    await work();
    console.log(`ok      ${name} (${((Date.now() - start) / 1000).toFixed(1)} s)`);
  } catch (error) {
    console.log(`FAILED  ${name}\n${error.stack || error.message}`);
    process.exitCode = 1;
  }
}

/** What a page logs, or its first error. With `html`, that is the page, and it has a strict policy. */
async function visit(url: string, html?: string) {
  const page = await browser.newPage();
  try {
    const headers = { "content-security-policy": POLICY, "content-type": "text/html; charset=utf-8" };
    if (html) await page.route(url, (route) => route.fulfill({ body: html, headers }));
    const logged = page.waitForEvent("console", (message) => message.text().startsWith("got"));
    const outcome = Promise.race([logged.then((message) => message.text()), page.waitForEvent("pageerror")]);
    return (await Promise.all([outcome, page.goto(url)]))[0];
  } finally {
    await page.close();
  }
}

function taskFor(entry: string, target: Task["target"], format: Task["format"]): Task {
  const output = path.resolve(`out/${outputs++}/main.${format === "esm" ? "js" : "cjs"}`);
  return { entry, output, target, format, usesPlugin: entry === "app.js" };
}

async function run({ target, output }: Task) {
  if (target === "node") return node(output);
  const folder = `${server.url}/${path.relative(".", path.dirname(output))}/`;
  return visit(folder, '<script type="module" src="main.js"></script>');
}

async function checkBuilds(driver: Driver, entry: string, expected: string) {
  const tasks = [taskFor(entry, "browser", "esm"), taskFor(entry, "node", "esm"), taskFor(entry, "node", "cjs")];
  await Promise.all(tasks.map((task) => driver.build(task)));
  for (const task of tasks) {
    assert.equal(await run(task), expected, `for ${task.target}, as ${task.format}`);
    assert(!fs.readFileSync(task.output, "utf8").includes(scratch), "the bundle has the path of its build");
  }
}

async function checkWatching(driver: Driver) {
  const task = taskFor("app.js", "node", "esm");
  let errors: string | undefined;
  const stop = await driver.watch(task, (text) => {
    errors = text;
  });
  // A watcher may not have started yet, so a change is made until it is seen.
  async function change(file: string, text: string, isSeen: () => boolean) {
    errors = undefined;
    for (let turn = 0; errors === undefined || !isSeen(); turn++) {
      assert(turn < 200, `after a change to ${file}, the errors are: ${errors}`);
      if (turn % 30 === 0) fs.writeFileSync(file, text);
      await sleep(100);
    }
  }
  const gives = (expected: string) => () => errors === "" && node(task.output) === expected;
  try {
    await change("a b/factors.mux", factor("3"), gives("got 63é"));
    const isReported = () => /factors\.mux:1:\d[\s\S]*1 [|│] import absent/.test(String(errors));
    await change("a b/factors.mux", `import absent\n${factor("absent.factor()")}`, isReported);
    await change("a b/absent.mux", factor("4"), gives("got 84é"));
  } finally {
    await stop();
    fs.rmSync("a b/absent.mux", { force: true });
    fs.writeFileSync("a b/factors.mux", factor("2"));
  }
}

for (const [name, driver] of Object.entries(driversFor(tools))) {
  await check(`${name} imports .mux files`, () => checkBuilds(driver, "app.js", "got 42é"));
  await check(`${name} bundles a built library, with no plugin`, () => checkBuilds(driver, "built.js", "got 2.25"));
  await check(`${name} watches imports, and recovers from an error`, () => checkWatching(driver));
}

for (const name of ["vite7", "vite8"]) {
  const settings = { configFile: false, logLevel: "silent", base: "./", plugins: [tools.viteMux()] };
  async function checkPackage(page: string, plugins: object[], expected: string) {
    const optimizeDeps = { entries: [page], force: true };
    const vite = await tools[name].createServer({ ...settings, plugins, optimizeDeps, server: { host: "127.0.0.1" } });
    try {
      assert.equal(await visit((await vite.listen()).resolvedUrls.local[0] + page), expected);
    } finally {
      await vite.close();
    }
  }
  await check(`${name} pre-bundles a built library`, () => checkPackage("built.html", [], "got 2.25"));
  await check(`${name} pre-bundles .mux files`, () => checkPackage("sources.html", settings.plugins, "got 1.5"));
  await check(`${name} builds an inline worker and an audio worklet`, async () => {
    const build = { outDir: `out/${name}`, assetsInlineLimit: 0, rollupOptions: { input: "hosts.html" } };
    await tools[name].build({ ...settings, build });
    const html = fs.readFileSync(`out/${name}/hosts.html`, "utf8");
    assert.equal(await visit(`${server.url}/out/${name}/hosts.html`, html), "got 9,é");
  });
}

await check("node imports .mux files", () => assert.equal(node("--import", "mux-wasm/register", "app.js"), "got 42é"));
await check("CommonJS can require the plugins", () => assert.equal(node("required.cjs"), "got 42é"));
await check("the plugins have types", () => {
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "--module", "node16"];
  node("node_modules/typescript/bin/tsc", ...flags, "typed.mts", "typed.cts");
});

await check("a page runs under the policy that it names", async () => {
  fs.writeFileSync("hello.mux", 'print("hello")');
  node("node_modules/mux-wasm/dist/muxc.cjs", "build", "hello.mux", "--html");
  const page = await browser.newPage();
  async function open(policy: string) {
    const headers = { "content-security-policy": `default-src 'none'; ${policy}`, "content-type": "text/html" };
    await page.route("**/hello.html", (route) => route.fulfill({ path: "hello.html", headers }));
    await page.goto(`${server.url}/hello.html`);
  }
  const needs = page.locator("#policy code");
  await open("script-src 'self'");
  assert(await needs.isVisible());
  const policy = await needs.innerText();
  await open(policy.replace("'wasm-unsafe-eval'", ""));
  await page.getByText("Failed", { exact: true }).waitFor();
  assert(await needs.isVisible());
  await open(policy);
  await page.getByText("Finished").waitFor();
  assert.deepEqual([await needs.isVisible(), (await page.innerText("#output")).trim()], [false, "hello"]);
});

await check("the image filters of the example agree", async () => {
  fs.cpSync(path.join(checkout, "examples/image_filter"), "image_filter", { recursive: true });
  await tools.vite8.build({ root: "image_filter", logLevel: "silent" });
  const page = await browser.newPage();
  await page.goto(`${server.url}/image_filter/dist/`);
  await page.getByText("The pixels are the same").waitFor();
});

await browser.close();
server.close();
process.chdir(checkout);
if (!kept) fs.rmSync(scratch, { recursive: true, force: true });
