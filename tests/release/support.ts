import fs from "node:fs";
import path from "node:path";
import { inspect } from "node:util";
import { scratchFolder } from "../support/scratch.ts";

export const storedPath = (name: string) => path.join(import.meta.dirname, "0.1.0", name);
export const stored = (name: string) => fs.readFileSync(storedPath(name));
export const storedJson = (name: string) => JSON.parse(stored(name).toString());

/** For a test that may change what is stored. */
export function copyOf(name: string) {
  const folder = scratchFolder();
  fs.cpSync(storedPath(name), folder, { recursive: true });
  return folder;
}

/** Versions of Node break lines differently, so white space does not count. */
const compact = (text: string) => text.replace(/\s/g, "");
export const shown = (value: unknown) => compact(inspect(value, { depth: null }));
export const storedAnswer = (name: string) => compact(stored(name).toString());
