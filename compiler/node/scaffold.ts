// Creating the files of a new project, without ever replacing one.
import fs from "node:fs";
import path from "node:path";
import { writing } from "./outputs.ts";

/** Even by a link to nothing. */
export function isTaken(file: string): boolean {
  return writing(file, () => fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined);
}

/** All of them, or none. */
export function createFiles(files: ReadonlyMap<string, string>): void {
  const created: string[] = [];
  try {
    for (const [file, text] of files) {
      writing(file, () => {
        fs.mkdirSync(path.dirname(file), { recursive: true });
        const descriptor = fs.openSync(file, "wx");
        // From here on it is ours to remove, even if a full disk leaves it empty.
        created.push(file);
        try {
          fs.writeFileSync(descriptor, text);
        } finally {
          fs.closeSync(descriptor);
        }
      });
    }
  } catch (error) {
    for (const file of created) fs.rmSync(file, { force: true });
    throw error;
  }
}
