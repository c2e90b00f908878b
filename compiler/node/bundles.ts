// The parts of the compiler that a command uses on its own thread. Each is a file of dist/, so that no other command
// pays for loading it.
import { createRequire } from "node:module";
import type * as Formatter from "../format/index.ts";
import type * as FrontEnd from "./front-end.ts";

export function loadFormatter(): typeof Formatter {
  return createRequire(import.meta.url)("./formatter.cjs");
}

export function loadFrontEnd(): typeof FrontEnd {
  return createRequire(import.meta.url)("./checker.cjs");
}
