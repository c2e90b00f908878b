import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

const folder = path.join(import.meta.dirname, "copies");
const files = Object.fromEntries(
  fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
);

/** By place, from comments such as `// 80 B once, before`. A `*` stands for a figure that depends on a layout. */
function expectedRows(entry: string) {
  const rows = {};
  for (const [name, text] of Object.entries(files)) {
    for (const [index, line] of text.split("\n").entries()) {
      const [, program = name, row] = /\/\/ (?:(\S+\.mux): )?([\d,*]+ B .*)/.exec(line) ?? [];
      if (!row || program !== entry) continue;
      const pattern = row.replace(/[.[\]]/g, "\\$&").replaceAll("*", "[\\w ]+");
      rows[`${name}:${index + 1}`] = expect.stringMatching(`^${pattern}$`);
    }
  }
  return rows;
}

async function profile(entry: string) {
  const { status, stderr } = await muxc(["run", "--profile", entry], { cwd: scratchFolder(files) });
  const lines = stderr.split("\n").filter((line) => line.startsWith("copied "));
  const rows = lines.map((line) => {
    const [, bytes, times, place, held] = line.split(/ {2,}/);
    const holders = held?.replace("still held by ", ", ").replace(/ \(line .*?\)/g, "") ?? "";
    return [place, `${bytes} ${times}${holders}`];
  });
  return { status, stderr, rows: Object.fromEntries(rows) };
}

test("each copy is counted at the user's line, even when the program panics", async () => {
  const { status, stderr, rows } = await profile("changes.mux");
  expect(stderr).toContain("panic");
  expect(rows).toEqual(expectedRows("changes.mux"));
  expect(stderr).toMatch(/shared:\ncopied {2}40,000 B/);
  expect(stderr).toContain("still held by kept (line 18 of changes.mux)\n");
  expect(status).toBe(1);
});

test("a row names who held the value, or nobody, even when the program exits", async () => {
  const { status, rows } = await profile("holders.mux");
  expect(rows).toEqual(expectedRows("holders.mux"));
  expect(status).toBe(3);
});

test("a program that copies nothing gets no table", async () => {
  const { status, stderr } = await profile("none.mux");
  expect(stderr).toContain("profile: ");
  expect(stderr).not.toMatch(/copie[sd]/);
  expect(status).toBe(0);
});
