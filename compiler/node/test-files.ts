import fs from "node:fs";
import path from "node:path";
import { fileId } from "./disk.ts";
import { causeOf, FileError } from "./errors.ts";

/**
 * How a test begins, rightly or wrongly. The parser cannot say which files to build, since a mistaken test is no test
 * to it. These may find more than there is, which costs only a build.
 */
const TEST_HEADS = [
  /\btest\s*(\/\*[\s\S]*?\*\/\s*)*"/,
  // test 'title', test “title”
  /(^|[};])[ \t]*test\s*['`\x80-\xff]/im,
  // test title {, test("title") {, test {, test title:
  /(^|[};])[ \t]*tests?\b(?![ \t]*[.=])[^\n]*(\{|:[ \t]*$|\n\s*\{)/im,
  // tset "title" {, it "title" {
  /^[ \t]*(?!(?:bench|match|return)\b)[a-z_]+[ \t]*("[^"\n]*"|'[^'\n]*')\s*\{/im,
];
const BYTE_ORDER_MARK = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;

/** Each file once: those that are named, and those in the named folders that may have a test in them. */
export function findTestFiles(paths: readonly string[]): string[] {
  const found = paths.flatMap((place) => {
    try {
      return fs.statSync(place).isDirectory() ? search(place) : [place];
    } catch (error) {
      const unread = Object(error).path ?? place;
      const hint = unread === "tests" ? "; put tests in a folder of that name, or name their files" : "";
      throw new FileError(`cannot read '${unread}': ${causeOf(error)}${hint}`);
    }
  });
  const distinct = new Map<string, string>();
  for (const file of found) {
    const id = fileId(file) ?? file;
    if (!distinct.has(id)) distinct.set(id, file);
  }
  return [...distinct.values()];
}

/** Links to folders are not followed, since they may form a cycle. */
function search(folder: string): string[] {
  const entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const place = path.join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    if (entry.isDirectory()) return search(place);
    // Reading a pipe would wait for ever. A link to nothing is reported, since it may have led to tests.
    return entry.name.endsWith(".mux") && fs.statSync(place).isFile() && mayHaveTests(place) ? [place] : [];
  });
}

/** Without its zero bytes, UTF-16 has the same keywords as UTF-8. */
function mayHaveTests(file: string): boolean {
  const text = fs.readFileSync(file, "latin1").replace(BYTE_ORDER_MARK, "").replaceAll("\0", "");
  return TEST_HEADS.some((head) => head.test(text));
}
