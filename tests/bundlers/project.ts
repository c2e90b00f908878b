// A user's project, with the package and every bundler installed in it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const PACKAGES = ["vite@7", "vite8@npm:vite@8", "rollup@4", "esbuild", "webpack@5", "@rspack/core@2", "typescript@5"];
const PLUGINS = ["vite", "rollup", "esbuild", "webpack", "rspack"];

export const factor = (value: string) => `func factor() returns int { return ${value} }\n`;
const report = (value: string) => `.then((m) => console.log("got", String(${value})))`;

export const FILES = {
  "package.json": '{ "private": true, "type": "module" }',
  "tools.js": `
    export * as vite7 from "vite";
    export * as vite8 from "vite8";
    export * as rollup from "rollup";
    export * as esbuild from "esbuild";
    export { default as webpack } from "webpack";
    export { rspack } from "@rspack/core";
    ${PLUGINS.map((name) => `export { default as ${name}Mux } from "mux-wasm/${name}";`).join("\n")}`,
  "required.cjs": `
    const plugins = ${JSON.stringify(PLUGINS)}.map((name) => require("mux-wasm/" + name)());
    require("esbuild").build({ entryPoints: ["app.js"], bundle: true, write: false, plugins: [plugins[2]] })
      .then(({ outputFiles }) => eval(outputFiles[0].text));`,
  "typed.mts": `
    import rollup from "mux-wasm/rollup";
    import webpack from "mux-wasm/webpack";
    import type { RollupOptions } from "rollup";
    import type { Configuration } from "webpack";
    export const configs: [RollupOptions, Configuration] = [{ plugins: [rollup()] }, { plugins: [webpack()] }];`,
  "typed.cts": `
    import mux = require("mux-wasm/rspack");
    mux({ int: "number" });
    // @ts-expect-error
    mux({ int: "float" });`,

  // Two files of one name, one of them behind a link.
  "app.js": `
    import { load } from "./a b/scale.mux";
    import { load as loadOther } from "./linked/scale.mux";
    Promise.all([load(), loadOther()])${report("m[0].scale(21) + m[1].scale()")};`,
  "a b/scale.mux": "import factors\nfunc scale(int n) returns int { return n * factors.factor() }\n",
  "a b/factors.mux": factor("2"),
  "other/scale.mux": 'func scale() returns string { return "é" }\n',

  "shapes.mux": "func area(float side) returns float { return side * side }\n",
  "built.js": `import { load } from "./node_modules/shapes/shapes.mjs"; load()${report("m.area(1.5)")};`,
  "node_modules/shapes/package.json": '{ "name": "shapes", "version": "1.0.0", "main": "shapes.mjs" }',
  "node_modules/sources/package.json": '{ "name": "sources", "version": "1.0.0", "main": "index.mjs" }',
  "node_modules/sources/index.mjs": 'export * from "./half.mux";',
  "node_modules/sources/half.mux": "func half(float x) returns float { return x / 2.0 }\n",
  "built.html": `<script type="module">import { load } from "shapes"; load()${report("m.area(1.5)")};</script>`,
  "sources.html": `<script type="module">import { load } from "sources"; load()${report("m.half(3)")};</script>`,

  "hosts.html": '<script type="module" src="./hosts.js"></script>',
  "hosts.js": `
    import InlineWorker from "./worker.js?worker&inline";
    import workletUrl from "./worklet.js?worker&url";
    const messageOf = (port) => new Promise((resolve) => { port.onmessage = ({ data }) => resolve(data); });
    const audio = new OfflineAudioContext(1, 128, 44100);
    const worklet = audio.audioWorklet.addModule(workletUrl).then(() => new AudioWorkletNode(audio, "mux").port);
    Promise.all([messageOf(new InlineWorker()), worklet.then(messageOf)])${report("m")};`,
  "worker.js": 'import { load } from "./shapes.mux"; load().then((m) => postMessage(m.area(3)));',
  "worklet.js": `
    import { load } from "./other/scale.mux";
    registerProcessor("mux", class extends AudioWorkletProcessor {
      loading = load().then((m) => this.port.postMessage(m.scale()));
      process() { return true; }
    });`,
};

export function execute(cwd: string, command: string, ...words: string[]) {
  return execFileSync(command, words, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

export function install(checkout: string, project: string) {
  fs.mkdirSync(project);
  fs.writeFileSync(path.join(project, "package.json"), FILES["package.json"]);
  execute(checkout, "npm", "pack", "--silent", "--pack-destination", project);
  const tarball = fs.readdirSync(project).find((name) => name.endsWith(".tgz"));
  execute(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", `./${tarball}`, ...PACKAGES);
}

export function writeSources(project: string) {
  for (const [name, text] of Object.entries(FILES)) {
    fs.mkdirSync(path.dirname(path.join(project, name)), { recursive: true });
    fs.writeFileSync(path.join(project, name), text);
  }
  if (!fs.existsSync(path.join(project, "linked"))) fs.symlinkSync("other", path.join(project, "linked"));
  const muxc = "node_modules/mux-wasm/dist/muxc.cjs";
  execute(project, process.execPath, muxc, "build", "shapes.mux", "--lib", "-o", "node_modules/shapes/shapes.wasm");
}
