// How long an editor waits for `muxc lsp`, and for TypeScript's server, in a project of 5,000 lines. Run `npm run build`
// first. The two take turns, and every answer is checked.
import assert from "node:assert";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { muxProject, typeScriptProject } from "./editor/project.mjs";
import { startMux, startTypeScript } from "./editor/servers.mjs";

const EDITS = 21;
const STARTS = 3;
/** Between keystrokes. It also lets each server finish what it does unasked. */
const GAP_MS = 150;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mux-editor-"));
for (const [name, text] of Object.entries({ ...muxProject, ...typeScriptProject }))
  fs.writeFileSync(path.join(folder, name), text);
const sides = [
  { start: startMux, main: muxProject["main.mux"], part: muxProject["part0.mux"] },
  { start: startTypeScript, main: typeScriptProject["main.ts"], part: typeScriptProject["part0.ts"] },
];

async function compare(title, rounds, work) {
  const times = sides.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, side] of sides.entries()) {
      const began = performance.now();
      await work(side, round);
      times[at].push(performance.now() - began);
      await sleep(GAP_MS);
    }
  }
  const [mux, typeScript] = times.map((each) => each.sort((a, b) => a - b)[rounds >> 1]);
  console.log(`| ${title} | ${mux.toFixed(0)} ms | ${typeScript.toFixed(0)} ms | ${(mux / typeScript).toFixed(2)} |`);
}

try {
  console.log("| Median wait | `muxc lsp` | tsserver | Ratio |\n| --- | --- | --- | --- |");
  await compare("from starting to the first diagnostics", STARTS, async (side) => {
    side.server?.stop();
    side.server = await side.start(folder);
    side.server.type("main", side.main);
    assert.equal(await side.server.errorCount("main"), 0);
  });
  await compare("diagnostics after an edit", EDITS, async ({ server, main }, round) => {
    server.type("main", main.replace("total = 0", round % 2 ? `total = ${round}` : `total = unknown${round}`));
    assert.equal((await server.errorCount("main")) > 0, round % 2 === 0);
  });
  for (const { server, main } of sides) server.type("main", main);
  await compare("completion after an edit", EDITS, async ({ server, main }, round) => {
    const typed = `"${round}" + shop.`;
    const text = main.replace("shop.describe()", typed);
    const lines = text.slice(0, text.indexOf(typed) + typed.length).split("\n");
    server.type("main", text);
    assert((await server.completions("main", lines.length - 1, lines.at(-1).length)).includes("restock"));
  });
  for (const { server, main, part } of sides) {
    server.type("main", main);
    assert.equal(await server.errorCount("main"), 0);
    server.type("part0", part);
  }
  await compare("diagnostics after an edit of an imported file", EDITS, async ({ server, part }, round) => {
    server.type("part0", round % 2 ? part : part.replace(" run(", " walk("));
    assert.equal(await server.errorCount("main"), round % 2 ? 0 : 1);
  });
} finally {
  for (const { server } of sides) server?.stop();
  fs.rmSync(folder, { recursive: true });
}
