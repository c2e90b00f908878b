import fs from "node:fs";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";

const source = fs.readFileSync(new URL("violations.mux", import.meta.url), "utf8");
const wasm = await build(source);

/** Where a predicate is written, other than in a comment. */
function placeOf(predicate: string) {
  const lines = source.split("\n");
  const line = lines.findIndex((text) => text.includes(predicate) && !text.trim().startsWith("//"));
  return `main.mux:${line + 1}:${lines[line].indexOf(predicate) + 1}`;
}

const ways = [...source.matchAll(/^ {8}\/\/ (.*)\n((?: {8}".*\n)+)/gm)].flatMap(([, predicate, arms]) =>
  [...arms.matchAll(/^ {8}"(.*?)" \{/gm)].map(([, way]) => ({ way, predicate })),
);

test.each(ways)("a constraint is checked: $way", async ({ way, predicate }) => {
  expect(await run(wasm, { args: [way] })).toMatchObject({
    status: 1,
    stdout: "so far so good\n",
    stderr: `panic: where constraint violated\n--> ${placeOf(predicate)}\n`,
  });
});
