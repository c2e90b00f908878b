// Follows docs/getting-started.md: runs its commands and saves its files, in order, and calls what the page calls.
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { muxc, startMuxc } from "../support/muxc.ts";
import { readPage } from "../support/pages.ts";
import { scratchFolder } from "../support/scratch.ts";

test("every step of the first page works", async () => {
  const page = readPage("docs/getting-started.md");
  let cwd = scratchFolder({});
  let address = "";

  async function follow(command: string, shown: string) {
    const [program, ...words] = command.split(" ");
    if (program === "cd") {
      cwd = path.join(cwd, words[0]);
    } else if (words.includes("src/server.mux")) {
      const [line] = await once(startMuxc([...words, "--", "0"], { cwd }).stdout, "data");
      address = String(line).replace("Open ", "").trim();
    } else {
      const { status, stdout, stderr } = await muxc(words, { cwd });
      expect({ command, status, stderr }).toEqual({ command, status: 0, stderr: "" });
      // Of a benchmark's rows, only the titles are the same on every run.
      for (const line of shown.split("\n")) expect(stdout).toContain(words[0] === "bench" ? line.split("  ")[0] : line);
    }
  }

  for (const [, kind, text] of page.matchAll(/^```(\w+)\n(.*?)^```$/gms)) {
    if (kind === "mux") fs.writeFileSync(path.join(cwd, text.slice("// ".length, text.indexOf("\n"))), text);
    if (kind === "html") fs.writeFileSync(path.join(cwd, "public/index.html"), text);
    if (kind !== "console") continue;
    for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) await follow(command, shown);
  }

  const [, script] = /import \{ load \} from "(.*)"/.exec(await (await fetch(address)).text()) ?? [];
  expect((await fetch(new URL(script, address))).status).toBe(200);
  const { load } = await import(pathToFileURL(path.join(cwd, "public", script)).href);
  expect(page).toContain(`there are ${(await load()).primes_below(1_000_000).length} primes`);
}, 120_000);
