// The project's Markdown pages, named by their paths from its root.
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "./scratch.ts";

const inDocs = fs.readdirSync(path.join(projectRoot, "docs"), { recursive: true, encoding: "utf8" });

export const pages = [
  "README.md",
  "examples/README.md",
  "editors/vscode/README.md",
  "tests/release/README.md",
  ...inDocs.filter((name) => name.endsWith(".md")).map((name) => `docs/${name.replaceAll(path.sep, "/")}`),
];

export function readPage(page: string) {
  return fs.readFileSync(path.join(projectRoot, page), "utf8");
}
