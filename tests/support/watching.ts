import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { onTestFailed } from "vitest";
import { startMuxc } from "./muxc.ts";
import { scratchFolder } from "./scratch.ts";

/** Gives a function that waits for a stream's next text to match, and gives that text to the end of the match. */
export function reader(stream: NodeJS.ReadableStream) {
  let unread = "";
  stream.setEncoding("utf8").on("data", (text) => {
    unread += text;
  });
  onTestFailed(() => console.log(`unread: ${unread}`));
  return async (pattern: RegExp) => {
    for (;;) {
      const match = pattern.exec(unread);
      if (match) {
        const text = unread.slice(0, match.index + match[0].length);
        unread = unread.slice(text.length);
        return text;
      }
      await once(stream, "data");
    }
  };
}

/** Saves in one step, as many editors do, so that no test depends on when the watcher looks. */
export function saveIn(folder: string, name: string, text: string) {
  const [draft, file] = [path.join(folder, ".draft"), path.join(folder, name)];
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(draft, text);
  fs.renameSync(draft, file);
}

/** Starts `muxc` in a new folder of these files. */
export function startWatching(words: string[], files: Record<string, string>) {
  const folder = scratchFolder(files);
  const child = startMuxc(words, { cwd: folder });
  const [stdout, stderr] = [reader(child.stdout), reader(child.stderr)];
  return {
    child,
    folder,
    stdout,
    stderr,
    save: (name: string, text: string) => saveIn(folder, name, text),
    /** What it says up to the end of the next round. */
    round: () => stderr(/waiting for a change\n/),
  };
}
