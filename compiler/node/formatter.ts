// The formatter, for the command: it is a bundle of its own, so that no other command pays for loading it.
import { createRequire } from "node:module";
import type * as Formatter from "../format/index.ts";

export function loadFormatter(): typeof Formatter {
  return createRequire(import.meta.url)("./formatter.cjs");
}
