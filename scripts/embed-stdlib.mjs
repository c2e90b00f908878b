// Writes the library's Mux source into a TypeScript module, so that the compiler needs no file system.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../stdlib", import.meta.url));
const entries = fs
  .readdirSync(root, { recursive: true })
  .filter((name) => name.endsWith(".mux"))
  .sort()
  .map((name) => [name.split(path.sep).join("/"), fs.readFileSync(path.join(root, name), "utf8")]);
export const stdlibSources = Object.fromEntries(entries);
const table = JSON.stringify(stdlibSources, null, 2);
fs.writeFileSync(
  path.join(root, "sources.generated.ts"),
  `export const stdlibSources: Readonly<Record<string, string>> = ${table};\n`,
);
