// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a newcomer would.
// It needs the npm registry, so it is no part of `npm test`. The git URL gives the last commit, not the working tree.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const checkout = path.resolve(fileURLToPath(new URL("..", import.meta.url)));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "mux-install-"));

const USER_FILES = {
  "package.json": '{ "private": true, "type": "module" }',
  "hello.mux": 'print("Hello, " + read_line())',
  "shapes.mux": "func area(float side) returns float { return side * side }",
  "api.js": `
    import { check, compile } from "mux-wasm";
    import { run } from "mux-wasm/runtime";
    const { diagnostics } = await check("print(nothing)");
    const { wasm } = await compile("print((6 * 7).to_string())");
    console.log(diagnostics.length, (await run(wasm)).stdout.trim());`,
  "library.js": `
    import { load } from "./out/shapes.mjs";
    console.log((await load()).area(1.5));`,
};

function execute(cwd, [command, ...words], input = "") {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, MUX_CACHE_DIR: path.join(cwd, "cache") };
  return execFileSync(command, words, { cwd, env, input, encoding: "utf8", stdio: ["pipe", "pipe", "inherit"] });
}

/** Every path in a tree of export conditions. */
function targetsOf(exported) {
  return typeof exported === "string" ? [exported] : Object.values(exported).flatMap(targetsOf);
}

function checkInstall(name, specifier) {
  const project = path.join(scratch, name);
  fs.mkdirSync(project);
  for (const [file, text] of Object.entries(USER_FILES)) fs.writeFileSync(path.join(project, file), text);
  execute(project, ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", specifier]);

  const installed = path.join(project, "node_modules/mux-wasm");
  const { exports } = JSON.parse(fs.readFileSync(path.join(installed, "package.json"), "utf8"));
  for (const target of targetsOf(exports)) assert(fs.existsSync(path.join(installed, target)), `${target} is missing`);

  const muxc = path.join(project, "node_modules/.bin/muxc");
  assert.equal(execute(project, [muxc, "run", "hello.mux"], "you\n"), "Hello, you\n");
  assert.equal(execute(project, [process.execPath, "api.js"]), "1 42\n");
  execute(project, [muxc, "build", "hello.mux", "--html"]);
  assert.match(fs.readFileSync(path.join(project, "hello.html"), "utf8"), /<title>hello</);
  execute(project, [muxc, "build", "shapes.mux", "--lib", "-o", "out/shapes.wasm"]);
  assert.equal(execute(project, [process.execPath, "library.js"]), "2.25\n");
  console.log(`Installed from ${name}, muxc and the JavaScript API work.`);
}

try {
  execute(checkout, ["npm", "pack", "--silent", "--pack-destination", scratch]);
  const [tarball] = fs.readdirSync(scratch);
  checkInstall("a tarball", path.join(scratch, tarball));
  const commit = execute(checkout, ["git", "rev-parse", "HEAD"]).trim();
  checkInstall("a git URL", `git+${pathToFileURL(checkout)}#${commit}`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
