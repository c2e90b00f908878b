import { isThenable, kindOfObject } from "../core/values.ts";

const LONGEST_PATH = 12;
const LONGEST_QUOTE = 40;

/** A value of the wrong type, on its way out of the containers that held it, each of which adds a step to its path. */
export class Mismatch {
  readonly steps: string[] = [];

  constructor(readonly complaint: string) {}
}

export function mismatch(expected: string, value: unknown): Mismatch {
  return new Mismatch(`must be ${expected}, not ${describeValue(value)}`);
}

export function withStep(error: unknown, step: string): unknown {
  if (error instanceof Mismatch) error.steps.unshift(step);
  return error;
}

/** What a value belongs to: a parameter of a function, or the result of a callback that was given as one. */
export interface Subject {
  readonly functionName: string;
  readonly path: string;
}

/** Turns a mismatch into the error that the caller sees. Any other error stays as it is. */
export function blame(error: unknown, { functionName, path }: Subject): unknown {
  if (!(error instanceof Mismatch)) return error;
  const { steps, complaint } = error;
  const shown = steps.length > LONGEST_PATH ? [...steps.slice(0, 4), "…", ...steps.slice(-4)] : steps;
  return new TypeError(`${functionName}: '${path}${shown.join("")}' ${complaint}`);
}

/** Never runs the value's own `toString`. */
export function describeValue(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.slice(0, LONGEST_QUOTE)) + (value[LONGEST_QUOTE] ? "…" : "");
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  if (isThenable(value)) return "a promise; await it first";
  const kind = kindOfObject(value);
  return kind === "Object" ? "an object" : `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}
