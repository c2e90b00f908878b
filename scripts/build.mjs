// Builds dist/. With --quick it leaves out the type declarations, which take most of the time.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import "./embed-host.mjs";
import "./embed-stdlib.mjs";
import { noticesFor } from "./notices.mjs";
import { packStdlib } from "./pack-stdlib.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));

/** Changes whenever the compiler's output or its own bytecode might, which makes it the key of the cache. */
function buildId() {
  const hash = createHash("sha256").update(JSON.stringify(manifest));
  for (const folder of ["compiler", "runtime", "scripts", "stdlib"]) {
    for (const name of fs.readdirSync(folder, { recursive: true }).sort()) {
      if (/\.(ts|mjs)$/.test(name)) hash.update(name).update(fs.readFileSync(path.join(folder, name)));
    }
  }
  return hash.digest("hex").slice(0, 16);
}

/** Commander loads child_process, and with it all of Node's networking, for a feature that we do not use. */
const withoutSubprocesses = {
  name: "without-subprocesses",
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes("commander") ? { path: "child_process", namespace: "empty" } : undefined,
    );
    builder.onLoad({ filter: /.*/, namespace: "empty" }, () => ({ contents: "" }));
  },
};

const BUNDLERS = ["vite", "rollup", "esbuild", "webpack", "rspack"];
const plugins = Object.fromEntries(BUNDLERS.map((name) => [name, `compiler/plugins/${name}.ts`]));

const shared = {
  metafile: true,
  bundle: true,
  outdir: "dist",
  platform: "node",
  target: "node20",
  // Commander is bundled, because it loads ten times faster that way. These are megabytes.
  external: ["wabt", "unplugin", "@photostructure/sqlite"],
  define: { MUX_VERSION: JSON.stringify(manifest.version), MUX_BUILD_ID: JSON.stringify(buildId()) },
  // Less text is less for V8 to scan at start-up. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "error",
  write: false,
};

// Splitting keeps each `import()` lazy.
const modules = {
  ...shared,
  format: "esm",
  splitting: true,
  chunkNames: "chunk-[hash]",
  entryPoints: {
    index: "compiler/index.ts",
    runtime: "runtime/node/index.ts",
    "services-thread": "runtime/node/services-thread.ts",
    ...plugins,
    register: "compiler/plugins/register/index.ts",
    "register-hooks": "compiler/plugins/register/hooks.ts",
    "register-thread": "compiler/plugins/register/thread.ts",
  },
};

// What must start fast is CommonJS: Node's ES module loader alone costs a tenth of its start-up.
const scripts = {
  ...shared,
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  entryPoints: {
    "program-thread": "runtime/node/thread.ts",
    "sqlite-process": "runtime/node/sqlite/process.ts",
    "sqlite-watchdog": "runtime/node/sqlite/watchdog.ts",
    formatter: "compiler/format/index.ts",
    "language-server": "compiler/lsp/server.ts",
  },
};

const PRELUDE = '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;';

/** For scripts that import lazily, or look for files beside themselves. */
const scriptsWithUrl = {
  ...scripts,
  supported: { "dynamic-import": false },
  banner: { js: PRELUDE },
  define: { ...shared.define, "import.meta.url": "moduleUrl" },
};

const compiler = {
  ...scriptsWithUrl,
  entryPoints: {
    "compiler-thread": "compiler/node/compiler-thread.ts",
    builder: "compiler/node/builder.ts",
    checker: "compiler/node/front-end.ts",
  },
  external: ["wabt"],
  plugins: [packStdlib],
};

const command = {
  ...scriptsWithUrl,
  entryPoints: { muxc: "compiler/cli/main.ts", "watched-process": "compiler/cli/watch/child.ts" },
  banner: { js: `#!/usr/bin/env node\n${PRELUDE}` },
  plugins: [withoutSubprocesses],
};

// For configuration files in CommonJS, where `require` should give the function itself.
const requiredPlugins = {
  ...scripts,
  entryPoints: plugins,
  banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename);' },
  footer: { js: "module.exports = Object.assign(module.exports.default, module.exports);" },
  define: { ...shared.define, "import.meta.url": "moduleUrl" },
};

// Newer syntax would invite a user's bundler to rewrite the worker's source, with helpers from outside it.
const forBrowsers = {
  metafile: true,
  bundle: true,
  outdir: "dist",
  target: "es2020",
  minify: true,
  logLevel: "error",
  write: false,
};

/** runtime/browser/self-contained.ts says why. */
const selfContained = (performer) => ({
  name: "self-contained",
  setup(builder) {
    builder.onLoad({ filter: /browser.self-contained\.ts$/ }, async () => {
      const entryPoints = [`runtime/browser/${performer}.ts`];
      const [{ text }] = (await build({ ...forBrowsers, entryPoints, globalName: "inner" })).outputFiles;
      return { contents: `export function createPerformer() { ${text} return inner.perform; }` };
    });
  },
});

const page = {
  ...forBrowsers,
  plugins: [selfContained("perform")],
  entryPoints: { page: "runtime/browser/page/main.ts" },
};
const browser = {
  ...forBrowsers,
  plugins: [selfContained("perform-with-imports")],
  format: "esm",
  entryPoints: { "runtime-browser": "runtime/browser/index.ts" },
};

const results = await Promise.all(
  [modules, compiler, scripts, command, requiredPlugins, browser, page].map(build),
).catch(() => process.exit(1));
const outputs = results.flatMap(({ outputFiles }) => outputFiles);
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
outputs.push({ path: "dist/THIRD-PARTY-NOTICES.txt", contents: noticesFor(inputs) });

fs.mkdirSync("dist", { recursive: true });
for (const { path: file, contents } of outputs) {
  fs.writeFileSync(file, contents, { mode: file.endsWith("muxc.cjs") ? 0o755 : 0o644 });
}
for (const name of fs.readdirSync("dist")) {
  const isStale = name !== "types" && !outputs.some((output) => path.basename(output.path) === name);
  if (isStale) fs.rmSync(path.join("dist", name), { recursive: true });
}

if (!process.argv.includes("--quick")) {
  fs.rmSync("dist/types", { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "scripts/tsconfig.declarations.json"], { stdio: "inherit" });
  for (const name of BUNDLERS) {
    const type = `typeof import("./${name}.js", { with: { "resolution-mode": "import" } }).default`;
    fs.writeFileSync(`dist/types/compiler/plugins/${name}.d.cts`, `declare const mux: ${type};\nexport = mux;\n`);
  }
}
