import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { WORKLOADS } from "./paths.ts";
import { BenchError } from "./process.ts";

export interface Workload {
  /** The name of its folder, and the base name of each source there. */
  readonly name: string;
  /** The round that it was new in; 0 if the optimiser was written with it in view. */
  readonly round: number;
  /** The input that takes C a few tenths of a second. */
  readonly size: number;
  /** An input small enough for a test. */
  readonly tinySize: number;
  /** What every language prints for that input. */
  readonly tinyOutput: string;
}

export function sourcePath(name: string, extension: string): string {
  return join(WORKLOADS, name, `${name}.${extension}`);
}

export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    throw new BenchError(`cannot read ${path}: ${error instanceof Error ? error.message : error}`);
  }
}

function readWorkload(folder: string, name: string): Workload {
  const path = join(folder, "workload.json");
  const fields: Record<string, unknown> = Object(readJson(path));
  function whole(key: string): number {
    const value = fields[key];
    if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
    throw new BenchError(`${path}: "${key}" must be a whole number`);
  }
  const { tinyOutput } = fields;
  if (typeof tinyOutput !== "string") throw new BenchError(`${path}: "tinyOutput" must be a string`);
  for (const source of [`${name}.mux`, `${name}.c`]) {
    if (!existsSync(join(folder, source))) throw new BenchError(`${folder} lacks ${source}`);
  }
  return { name, round: whole("round"), size: whole("size"), tinySize: whole("tinySize"), tinyOutput };
}

/** Every workload, by round and then by name. */
export function findWorkloads(folder = WORKLOADS): Workload[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => readWorkload(join(folder, name), name))
    .sort((a, b) => a.round - b.round || (a.name < b.name ? -1 : 1));
}
