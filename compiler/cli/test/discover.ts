import fs from "node:fs";
import path from "node:path";
import { causeOf, UsageError } from "../failure.ts";

/** It may find more than there is, which costs only a build. */
const TEST_BLOCK = /\btest\s*(\/\*[\s\S]*?\*\/\s*)*"/;

/** Each file once: those that are named, and those in the named folders that may have a test in them. */
export function findTestFiles(paths: readonly string[]): string[] {
  const found = paths.flatMap((place) => {
    try {
      return fs.statSync(place).isDirectory() ? search(place) : [place];
    } catch (error) {
      const hint = place === "tests" ? "; put tests in a folder of that name, or name their files" : "";
      throw new UsageError(`cannot read '${Object(error).path ?? place}': ${causeOf(error)}${hint}`);
    }
  });
  return [...new Map(found.map((file) => [path.resolve(file), file])).values()];
}

/** Links to folders are not followed, since they may form a cycle. */
function search(folder: string): string[] {
  const entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const place = path.join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    if (entry.isDirectory()) return search(place);
    return entry.name.endsWith(".mux") && mayHaveTests(place) ? [place] : [];
  });
}

/** Without its zero bytes, UTF-16 has the same keywords as UTF-8. */
function mayHaveTests(file: string): boolean {
  return TEST_BLOCK.test(fs.readFileSync(file, "latin1").replaceAll("\0", ""));
}
