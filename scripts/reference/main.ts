// `npm run docs`: writes the library's reference.
import fs from "node:fs";
import path from "node:path";
import { libraryReference, REFERENCE_FOLDER } from "./index.ts";

const { files, undocumented } = libraryReference();
fs.rmSync(REFERENCE_FOLDER, { recursive: true, force: true });
fs.mkdirSync(REFERENCE_FOLDER);
for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(REFERENCE_FOLDER, name), text);
for (const item of undocumented) console.error(`${item} needs a doc comment`);
process.exitCode = undocumented.length > 0 ? 1 : 0;
