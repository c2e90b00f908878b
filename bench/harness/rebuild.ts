// The time from saving a one-line edit to the new output, under `muxc build --watch`.
import { spawn } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { CACHE, muxcPath } from "./paths.ts";
import { BenchError, showProgress } from "./process.ts";

/** People take longer than these to make their first edit, and each later one. */
const FIRST_PAUSE_MS = 10_000;
const PAUSE_MS = 1000;

/** Adds a call to the file's first function, which changes its code and moves every line below. */
function edited(source: string, number: number): string {
  return source.replace(/^func .*\{$/m, `$&\n    print("edit ${number}")`);
}

/** One time for each edit, in milliseconds. It works on a copy of `folder`. */
export async function timeRebuilds(folder: string, entry: string, edits: number): Promise<number[]> {
  const copy = join(CACHE, "rebuild");
  rmSync(copy, { recursive: true, force: true });
  cpSync(folder, copy, { recursive: true });
  const [source, output] = [join(copy, entry), join(copy, "rebuilt.wasm")];
  const watcher = spawn(process.execPath, [muxcPath(), "build", "--watch", source, "-o", output]);
  const lines = createInterface(watcher.stderr)[Symbol.asyncIterator]();
  async function built(): Promise<void> {
    for (let said = ""; !said.includes("muxc: built"); ) {
      const { value, done } = await lines.next();
      if (done || value.startsWith("muxc: failed")) throw new BenchError(`${entry} did not build\n${said}`);
      said += `${value}\n`;
    }
  }
  try {
    await built();
    const times: number[] = [];
    for (let edit = 1; edit <= edits; edit++) {
      showProgress(`rebuild: edit ${edit} of ${edits}`);
      await sleep(edit === 1 ? FIRST_PAUSE_MS : PAUSE_MS);
      const text = edited(readFileSync(source, "utf8"), edit);
      const started = performance.now();
      writeFileSync(source, text);
      await built();
      times.push(performance.now() - started);
      if (!readFileSync(output).includes(`edit ${edit}`)) throw new BenchError(`the output of ${entry} lacks the edit`);
    }
    return times;
  } finally {
    showProgress("");
    watcher.kill();
  }
}
