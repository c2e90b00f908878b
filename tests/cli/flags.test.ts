// The docs and the command must agree on which flags there are.
import { expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { pages, readPage } from "../support/pages.ts";
import { scratchFolder } from "../support/scratch.ts";

const FLAG = /(?<![\w-])(?:--[a-z][a-z-]*|-[a-zA-Z])/g;
const VALUES = { DIR: ".", SIZE: "64M", TIME: "10s", "FILE.mjs": "imports.mjs" };
/** The tables of docs/reference/cli.md that hold for each command. */
const TABLES = {
  run: ["Compiling", "Running"],
  test: ["Compiling", "Running"],
  bench: ["Compiling", "Running"],
  build: ["Compiling"],
  check: [],
};

const allDocs = pages.map(readPage).join("\n");

function wordsOfTable(heading: string) {
  const section = readPage("docs/reference/cli.md").split(`\n## ${heading}\n`)[1].split("\n## ")[0];
  const rows = [...section.matchAll(/^\| `(-[^`]+)` \|/gm)];
  expect(rows.length).toBeGreaterThan(3);
  return rows.flatMap(([, flag]) => flag.split(" ").map((word) => VALUES[word] ?? word));
}

test.each(Object.entries(TABLES))(
  "%s takes the flags that the docs give it, and no others",
  async (command, tables) => {
    const words = tables.flatMap(wordsOfTable);
    const { stderr } = await muxc([command, ...words, "absent.mux"], { cwd: scratchFolder({ "imports.mjs": "" }) });
    expect(stderr).toContain("cannot read 'absent.mux'");

    const { stdout: help } = await muxc(["help", command]);
    const offered = [...help.matchAll(/^ {2}(-\S+(?: --\S+)?)/gm)].flatMap(([, names]) => names.match(FLAG) ?? []);
    const uses = allDocs.matchAll(new RegExp(`(?:muxc |\`)${command} ([^\`\\n#|]*)`, "g"));
    const shown = [...uses].flatMap(([, rest]) => rest.split(" -- ")[0].match(FLAG) ?? []);
    expect(offered).toEqual(expect.arrayContaining([...new Set(shown)]));

    const documented = (readPage("docs/reference/cli.md") + readPage("docs/guides/tools.md")).match(FLAG);
    expect(documented).toEqual(expect.arrayContaining(offered.filter((flag) => !["-h", "--help"].includes(flag))));
  },
);
