// The figures that outlive a run: each round's at first sight, and the tuned suite's latest, for each major Node.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { formatRatio, table } from "./markdown.ts";
import type { Result } from "./measure.ts";
import { RECORDS } from "./paths.ts";
import { BenchError } from "./process.ts";
import { type Comparison, compare } from "./ratios.ts";
import { readJson, type Workload } from "./workloads.ts";

const VERSION = 1;

/** Mux against C. */
export interface Entry {
  /** Absent for the tuned suite. */
  readonly round?: number;
  readonly node: number;
  readonly workloads: number;
  /** A hash of the Mux modules, which shows whether two entries measured the same code. */
  readonly modules: string;
  readonly time?: Comparison;
  readonly defaultFlagsTime?: Comparison;
  readonly memory?: Comparison;
}

export function readRecords(path = RECORDS): Entry[] {
  const { version, entries } = Object(readJson(path));
  if (version === VERSION && Array.isArray(entries) && entries.every((entry) => Number.isInteger(entry?.node)))
    return entries;
  throw new BenchError(`${path} does not hold records of version ${VERSION}`);
}

export function writeRecords(entries: readonly Entry[]): void {
  writeFileSync(RECORDS, `${JSON.stringify({ version: VERSION, entries }, undefined, 2)}\n`);
}

/** A round joins the tuned suite once its first sight is on record. */
export function isTuned({ round }: Workload, entries: readonly Entry[]): boolean {
  return round === 0 || entries.some((entry) => entry.round === round);
}

export function entryFor(results: readonly Result[], round: number | undefined, node: number): Entry {
  const hashes = results.map(({ moduleHash }) => moduleHash).join();
  return {
    round,
    node,
    workloads: results.length,
    modules: createHash("sha256").update(hashes).digest("hex").slice(0, 12),
    time: compare(results, "milliseconds", "mux", "c"),
    defaultFlagsTime: compare(results, "defaultFlagsMilliseconds", "mux", "c"),
    memory: compare(results, "memoryBytes", "mux", "c"),
  };
}

/** Replaces the tuned suite's entry, but never a round's. Another Node may add its own until the compiled code changes. */
export function withEntry(entries: readonly Entry[], entry: Entry): Entry[] {
  const { round, node, modules } = entry;
  const earlier = entries.filter((other) => round !== undefined && other.round === round);
  if (round === 0) throw new BenchError("round 0 has no first sight to record");
  if (earlier.some((other) => other.node === node))
    throw new BenchError(`round ${round} keeps the first sight that it has on Node ${node}`);
  if (earlier.some((other) => other.modules !== modules))
    throw new BenchError(`round ${round} compiles differently than at first sight, so this run is not recorded`);
  const rank = (of: Entry): number => of.round ?? Number.MAX_SAFE_INTEGER;
  const kept = entries.filter((other) => other.round !== round || other.node !== node);
  return [...kept, entry].sort((a, b) => rank(a) - rank(b) || a.node - b.node);
}

/** `roundNote` says when the rounds' figures were taken. */
export function renderEntries(entries: readonly Entry[], roundNote = ""): string {
  const cell = (of: Comparison | undefined): string => (of ? `${formatRatio(of.mean)} (${formatRatio(of.worst)})` : "");
  const rows = entries.map(({ round, node, time, defaultFlagsTime, memory }) => [
    round === undefined ? "tuned suite" : `round ${round}${roundNote}`,
    `${node}`,
    cell(time),
    time?.worstWorkload ?? "",
    cell(defaultFlagsTime),
    cell(memory),
  ]);
  return table([["Mux over C (worst)", "Node", "Time", "Slowest", "With default flags", "Peak memory"], ...rows]);
}
