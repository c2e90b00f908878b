// The formatter, for the command. It is a bundle of its own, so that no other command pays for loading it.
import type * as Formatter from "../format/index.ts";
import { loadBundle } from "./bundle.ts";

let formatter: typeof Formatter | undefined;

export function loadFormatter(): typeof Formatter {
  formatter ??= loadBundle<typeof Formatter>("formatter.cjs").exports;
  return formatter;
}
