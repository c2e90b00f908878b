// Fails if any source file breaks the import rules.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { CHECKED_FOLDERS, violationsIn } from "./import-rules.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const violations = CHECKED_FOLDERS.flatMap((folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /\.[jt]s$/.test(name))
    .map((name) => `${folder}/${name.replaceAll(path.sep, "/")}`)
    .flatMap((file) => violationsIn(file, fs.readFileSync(file, "utf8"))),
);
for (const violation of violations) console.error(violation);
process.exitCode = violations.length > 0 ? 1 : 0;
