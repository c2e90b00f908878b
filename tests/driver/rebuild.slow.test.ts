import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { projectRoot } from "../support/scratch.ts";
import { startWatching } from "../support/watching.ts";

const inFirstFunction = (line: string) => (source: string) => source.replace(/^func .*\{$/m, `$&\n    ${line}`);

/** Each changes what the whole program is known to do, and so the code of functions that it does not touch. */
const EDITS = [
  inFirstFunction('print("moved")'),
  inFirstFunction("print([1, 300, 5000000000].to_string())"),
  (source: string) =>
    `import std.sync\n${inFirstFunction('_ = sync.spawn(func() returns void { print("x") })')(source)}`,
  (source: string) => source.replace(/^.*sync.*\n/gm, ""),
];

test("a rebuild gives the bytes of a cold build, whatever was built or rehearsed before", async () => {
  let source = fs.readFileSync(path.join(projectRoot, "examples/calculator.mux"), "utf8");
  const { folder, save, round } = startWatching(["build", "--watch", "main.mux"], { "main.mux": source });
  const read = (name: string) => fs.readFileSync(path.join(folder, name)).toString("base64");
  await round();
  const outputs = new Set([read("main.wasm")]);
  for (const edit of EDITS) {
    save("main.mux", "mistake(");
    await round();
    source = edit(source);
    save("main.mux", source);
    expect(await round()).toContain("muxc: built");
    expect(await muxc(["build", "main.mux", "-o", "cold.wasm"], { cwd: folder })).toMatchObject({ status: 0 });
    expect(read("main.wasm") === read("cold.wasm")).toBe(true);
    outputs.add(read("main.wasm"));
  }
  expect(outputs.size).toBeGreaterThanOrEqual(EDITS.length);
});
