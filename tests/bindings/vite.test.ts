import fs from "node:fs";
import path from "node:path";
import mux from "mux-wasm/vite";
import { build, createServer } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../support/scratch.ts";

const factor = (value: string) => `func factor() returns int { return ${value} }\n`;
const project = {
  "tsconfig.json": "{}",
  "index.html": '<script type="module" src="./app.js"></script>',
  "app.js": `import { load } from "./scale.mux";
    import text from "./factors.mux?raw";
    new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    load().then((m) => console.log(m.scale(1), text));`,
  "worker.js": 'import { load } from "./scale.mux"; load().then((m) => postMessage(m.scale(2)));',
  "scale.mux": "import factors\nfunc scale(int n) returns int { return n * factors.factor() }\n",
  "factors.mux": factor("2"),
};
const plugins = [mux({ int: "number", optimize: "none" })];
const settings = (root: string) => ({ root, plugins, configFile: false, logLevel: "silent" }) as const;

test("the dev server rebuilds when an import changes, and recovers from an error", async () => {
  const root = scratchFolder(project);
  const server = await createServer({ ...settings(root), server: { middlewareMode: true, ws: false } });
  onTestFinished(() => server.close());
  const { client } = server.environments;
  const sent = vi.spyOn(client.hot, "send");
  const scale = async (n: number) => (await (await server.ssrLoadModule("/scale.mux")).load()).scale(n);
  const change = async (name: string, text: string) => {
    sent.mockClear();
    // The watcher may not have started yet, so the change is made until it is seen.
    await vi.waitFor(
      () => {
        if (sent.mock.calls.length === 0) fs.writeFileSync(path.join(root, name), text);
        expect(sent).toHaveBeenCalledWith(expect.objectContaining({ type: "full-reload" }));
      },
      { interval: 300, timeout: 30_000 },
    );
  };

  await client.transformRequest("/scale.mux");
  expect(await scale(21)).toBe(42);
  expect(fs.readFileSync(path.join(root, "scale.mux.d.ts"), "utf8")).toContain("scale: (n: bigint | number) => number");

  await change("factors.mux", "import absent\nfunc factor() returns int { return absent.three() }\n");
  await expect(client.transformRequest("/scale.mux")).rejects.toMatchObject({
    plugin: "mux",
    loc: { file: path.join(root, "factors.mux"), line: 1, column: 8 },
    frame: expect.stringContaining("1 | import absent"),
  });

  await change("absent.mux", "func three() returns int { return 3 }\n");
  expect(await scale(5)).toBe(15);
});

test("a production build emits the module as an asset, for pages and workers alike", async () => {
  const root = scratchFolder(project);
  const { output } = await build({ ...settings(root), base: "/site/", build: { write: false, assetsInlineLimit: 0 } });
  const modules = output.filter(({ fileName }) => fileName.endsWith(".wasm"));
  expect(modules.map(({ fileName }) => fileName)).toEqual([expect.stringMatching(/^assets\/scale-.*\.wasm$/)]);
  const scripts = output.filter(({ fileName }) => fileName.endsWith(".js")).map((each) => each.code ?? each.source);
  expect(scripts.map((code) => code.includes(`/site/${modules[0].fileName}`))).toEqual([true, true]);
});

test("an unknown option is refused", () => {
  expect(() => mux({ optimise: "size" })).toThrow("mux: 'optimise' is not an option");
});
