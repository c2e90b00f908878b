// Paths are relative to the project's root, where npm starts every script.
import { existsSync, readFileSync } from "node:fs";
import { BenchError } from "./process.ts";

export const CACHE = "bench/.cache";
export const WORKLOADS = "bench/workloads";
export const SUPPORT = "bench/support";
export const RECORDS = "bench/records.json";
export const ASC = "node_modules/assemblyscript/bin/asc.js";

export function muxcPath(): string {
  const path: string = JSON.parse(readFileSync("package.json", "utf8")).bin.muxc;
  if (!existsSync(path)) throw new BenchError(`${path} is missing: run \`npm run build\` first`);
  return path;
}
