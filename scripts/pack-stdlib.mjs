// The library's source is most of a bundle's text, and a job reads few of its files. For the bundles that a command waits
// for, this esbuild plugin moves it to a file beside them, which V8 need not scan or keep in its bytecode.
import path from "node:path";
import { stdlibSources } from "./embed-stdlib.mjs";

const FILE = "stdlib.txt";

// The file is read at once, so that a watcher keeps its own library while the package is upgraded.
const reader = (ranges) => `
  import fs from "node:fs";
  const pack = fs.readFileSync(new URL("./${FILE}", import.meta.url));
  export const stdlibSources = {};
  for (const [name, start, end] of ${JSON.stringify(ranges)}) {
    let text;
    Object.defineProperty(stdlibSources, name, { enumerable: true, get: () => (text ??= pack.toString("utf8", start, end)) });
  }`;

export const packStdlib = {
  name: "pack-stdlib",
  setup(builder) {
    let end = 0;
    const ranges = Object.entries(stdlibSources).map(([name, text]) => {
      const start = end;
      end += Buffer.byteLength(text);
      return [name, start, end];
    });
    builder.onLoad({ filter: /stdlib.sources\.generated\.ts$/ }, () => ({ contents: reader(ranges) }));
    builder.onEnd(({ outputFiles }) => {
      const contents = Object.values(stdlibSources).join("");
      outputFiles?.push({ path: path.resolve(builder.initialOptions.outdir, FILE), contents });
    });
  },
};
