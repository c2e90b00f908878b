// Binaryen ships its WebAssembly inside 15 MB of JavaScript, and parsing that is a third of a small build. For muxc,
// this esbuild plugin moves the WebAssembly to a file of its own, beside the rest, and lets the rest be CommonJS,
// whose bytecode can be cached.
import fs from "node:fs";
import path from "node:path";
import { trampolinesFor } from "./binaryen-trampolines.mjs";

const FILE = "binaryen.wasm";

/** The bytes that Binaryen hands to the engine as it loads, and the trampolines that suit them. */
async function captureModule() {
  const { instantiate } = WebAssembly;
  let captured;
  WebAssembly.instantiate = (bytes, imports) => {
    captured = { bytes, imports };
    return instantiate(bytes, imports);
  };
  const { default: binaryen } = await import("binaryen");
  WebAssembly.instantiate = instantiate;
  return { bytes: captured.bytes, trampolines: trampolinesFor(binaryen, captured.bytes, captured.imports) };
}

function find(pattern, source) {
  const found = pattern.exec(source);
  if (!found) throw new Error(`this version of Binaryen has nothing like ${pattern}`);
  return found;
}

/** Binaryen's JavaScript without the module, and with a `load()` in place of the top-level `await`. */
function loadedOnDemand(source, trampolines) {
  const opening = find(/\w+\(`\\0asm/, source);
  let end = opening.index + opening[0].length;
  while (source[end] !== "`") end += source[end] === "\\" ? 2 : 1;
  const glue = `${source.slice(0, opening.index)}undefined${source.slice(end + "`)".length)}`;
  const ending = find(/var \w+=await (\w+)\(\),[^;]*;export\{[^}]*\};\s*$/, glue);
  return `import { instantiateBinaryen } from ${JSON.stringify(path.resolve("compiler/node/binaryen-module.ts"))};
    ${glue.slice(0, ending.index)}
    let binaryen;
    export { binaryen as default };
    export async function load() {
      binaryen ??= await new Promise((resolve, reject) => {
        const instantiateWasm = (imports, done) =>
          instantiateBinaryen(imports, ${JSON.stringify(trampolines)}).then(done, reject);
        ${ending[1]}({ instantiateWasm }).then(resolve, reject);
      });
    }`;
}

/** The emitter reads Binaryen's constants as it loads, so it must wait. */
const WAITING_EMITTER = `import { load } from "binaryen";
  export async function emitWasm(...args) {
    await load();
    return (await import("./index.ts")).emitWasm(...args);
  }`;

export const unpackBinaryen = {
  name: "unpack-binaryen",
  async setup(builder) {
    const { bytes, trampolines } = await captureModule();
    builder.onLoad({ filter: /binaryen.index\.js$/ }, ({ path: file }) => ({
      contents: loadedOnDemand(fs.readFileSync(file, "utf8"), trampolines),
    }));
    builder.onResolve({ filter: /\/wasm\/index\.ts$/ }, () => ({ path: "emitter", namespace: "waiting" }));
    builder.onLoad({ filter: /.*/, namespace: "waiting" }, () => ({
      contents: WAITING_EMITTER,
      resolveDir: path.resolve("compiler/wasm"),
    }));
    builder.onEnd(({ outputFiles }) => {
      outputFiles?.push({ path: path.resolve(builder.initialOptions.outdir, FILE), contents: bytes });
    });
  },
};
