import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { projectRoot } from "../support/scratch.ts";

test("a bundler for browsers gets a runtime of at most 23 KB, with nothing from Node", async () => {
  const { outputFiles, metafile } = await build({
    stdin: { contents: 'export * from "mux-wasm/runtime";', resolveDir: projectRoot },
    absWorkingDir: projectRoot,
    platform: "browser",
    format: "esm",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  expect(Object.keys(metafile.inputs)).toEqual(["dist/runtime-browser.js", "<stdin>"]);
  expect(outputFiles[0].text).not.toMatch(/\bnode:|\bprocess\.|\bBuffer\b|\brequire\(/);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(23_000);
});
