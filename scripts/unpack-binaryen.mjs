// Binaryen ships its WebAssembly inside 15 MB of JavaScript, and parsing that is a third of a small build. For muxc,
// this esbuild plugin moves the WebAssembly to a file of its own, beside the rest.
import fs from "node:fs";
import path from "node:path";

const FILE = "binaryen.wasm";

/** The bytes that Binaryen hands to the engine as it loads. */
async function captureModule() {
  const { instantiate } = WebAssembly;
  let captured;
  WebAssembly.instantiate = (bytes, imports) => {
    captured = bytes;
    return instantiate(bytes, imports);
  };
  await import("binaryen");
  WebAssembly.instantiate = instantiate;
  return captured;
}

function withoutModule(source) {
  const opening = /\w+\(`\\0asm/.exec(source);
  if (!opening) throw new Error("this version of Binaryen embeds its module in a new way");
  let end = opening.index + opening[0].length;
  while (source[end] !== "`") end += source[end] === "\\" ? 2 : 1;
  const read = `readModule(new URL("./${FILE}", import.meta.url))`;
  const rest = source.slice(end + "`)".length);
  return `import { readFileSync as readModule } from "node:fs";\n${source.slice(0, opening.index)}${read}${rest}`;
}

export const unpackBinaryen = {
  name: "unpack-binaryen",
  setup(builder) {
    builder.onLoad({ filter: /binaryen.index\.js$/ }, ({ path: file }) => ({
      contents: withoutModule(fs.readFileSync(file, "utf8")),
    }));
    builder.onEnd(async ({ outputFiles }) => {
      outputFiles?.push({ path: path.resolve(builder.initialOptions.outdir, FILE), contents: await captureModule() });
    });
  },
};
