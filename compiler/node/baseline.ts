// The results of a run as they are printed by --json and kept by --save. See docs/reference/formats.md.
import fs from "node:fs";
import os from "node:os";
import type { Measurement } from "../../runtime/core/measure.ts";
import { causeOf, FileError } from "./errors.ts";
import { refuseSource } from "./outputs.ts";

const FORMAT = "mux-bench";
/** Goes up only when a member is removed or changes its meaning. Every older version must stay readable. */
const FORMAT_VERSION = 1;
const FIGURES = ["median", "low", "high", "allocations", "bytes", "samples", "runsPerSample"] as const;
export const CONDITIONS = ["compiler", "flags", "node", "machine"] as const;

export interface Result extends Measurement {
  readonly name: string;
  /** Absent if they are those of the whole baseline. */
  readonly conditions?: Conditions;
}

/** What the times depend on, besides the code. */
export type Conditions = Readonly<Record<(typeof CONDITIONS)[number], string>>;

export interface Baseline {
  readonly conditions: Conditions;
  readonly benchmarks: readonly Result[];
}

export function currentConditions(compiler: string, flags: string): Conditions {
  const processor = os.cpus()[0]?.model.trim() ?? "unknown processor";
  return { compiler, flags, node: process.versions.node, machine: `${processor}, ${process.platform} ${process.arch}` };
}

/** Puts new results in their places, or at the end. The other entries stay, with the conditions they were timed under. */
export function updateBaseline(old: Baseline, { conditions, benchmarks: results }: Baseline): Baseline {
  const carriedOver = ({ conditions: own = old.conditions, ...entry }: Result): Result =>
    CONDITIONS.every((name) => own[name] === conditions[name]) ? entry : { ...entry, conditions: own };
  const entries = [...old.benchmarks.map(carriedOver), ...results];
  return { conditions, benchmarks: [...new Map(entries.map((entry) => [entry.name, entry])).values()] };
}

export function formatBaseline(baseline: Baseline): string {
  return `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, ...baseline }, null, 2)}\n`;
}

/** `remedy` says what to do about a file that is of no use. */
export function readBaseline(file: string, remedy: string): Baseline {
  const refuse = (reason: string): never => {
    throw new FileError(`'${file}' ${reason}; ${remedy}`);
  };
  let text: string;
  try {
    text = fs.readFileSync(file, "utf8");
  } catch (error) {
    throw new FileError(`cannot read '${file}': ${causeOf(error)}`);
  }
  const { format, version, conditions, benchmarks } = Object(parse(text));
  if (format !== FORMAT)
    refuse(text.includes(`"${FORMAT}"`) ? "is a damaged baseline: it is not valid JSON" : "is not a baseline");
  if (!Number.isInteger(version) || version < 1) refuse("is a damaged baseline: it has no version");
  if (version > FORMAT_VERSION) {
    throw new FileError(
      `'${file}' is a baseline of version ${version}, and this muxc reads up to ${FORMAT_VERSION}; upgrade mux-wasm`,
    );
  }
  const damage = findDamage(conditions, benchmarks);
  if (damage) refuse(`is a damaged baseline: ${damage}`);
  return { conditions, benchmarks };
}

/** The baseline that saving here would replace. Only a baseline ever is, so that a slip in the path costs nothing. */
export function readReplaced(file: string): Baseline | undefined {
  const hasContent = fs.existsSync(file) && (fs.statSync(file).size > 0 || fs.statSync(file).isDirectory());
  if (hasContent) return readBaseline(file, "remove it, or save to another file");
  refuseSource(file, []);
  return undefined;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    return undefined;
  }
}

function findDamage(conditions: unknown, benchmarks: unknown): string | undefined {
  const missing = missingCondition(conditions);
  if (missing) return `'conditions.${missing}' is not a string`;
  if (!Array.isArray(benchmarks)) return "'benchmarks' is not an array";
  for (const [index, each] of benchmarks.map(Object).entries()) {
    if (typeof each.name !== "string") return `'benchmarks[${index}].name' is not a string`;
    const invalid = FIGURES.find((name) => !(Number.isFinite(each[name]) && each[name] >= 0));
    if (invalid) return `'benchmarks[${index}].${invalid}' is not a number of at least 0`;
    const lacking = each.conditions !== undefined && missingCondition(each.conditions);
    if (lacking) return `'benchmarks[${index}].conditions.${lacking}' is not a string`;
  }
  return undefined;
}

function missingCondition(conditions: unknown): string | undefined {
  return CONDITIONS.find((name) => typeof Object(conditions)[name] !== "string");
}
