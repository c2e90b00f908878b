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
        fs.writeFileSync(file, text, { flag: "wx" });
      });
      created.push(file);
    }
  } catch (error) {
    for (const file of created) fs.rmSync(file, { force: true });
    throw error;
  }
}
