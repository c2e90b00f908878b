import type { RunOptions } from "../api.ts";
import { MAX_TIMEOUT_MS } from "./exit.ts";
import { isBufferOrView, isBytes, isRecord, isThenable } from "./values.ts";

export type Rule = readonly [expected: string, fits: (value: unknown) => boolean];

const isString = (value: unknown): boolean => typeof value === "string";
const isBoolean = (value: unknown): boolean => typeof value === "boolean";
const isStrings = (value: unknown): boolean => Array.isArray(value) && value.every(isString);
const isContent = (value: unknown): boolean => isString(value) || isBytes(value);
export const OBJECT: Rule = ["an object", isRecord];
export const HANDLER: Rule = ["a function", (value: unknown): boolean => typeof value === "function"];

const OPTIONS: Readonly<Record<keyof RunOptions, Rule>> = {
  args: ["an array of strings", isStrings],
  stdin: ["a string or a Uint8Array", isContent],
  stdout: HANDLER,
  stderr: HANDLER,
  grants: OBJECT,
  imports: OBJECT,
  maxMemory: ["a positive number of bytes", (value: unknown): boolean => typeof value === "number" && value > 0],
  timeoutMs: [
    `a positive number up to ${MAX_TIMEOUT_MS}`,
    (value: unknown): boolean => typeof value === "number" && value > 0 && value <= MAX_TIMEOUT_MS,
  ],
  signal: ["an AbortSignal", (value: unknown): boolean => isRecord(value) && "aborted" in value],
};

export const FILES: Rule = [
  "an object of strings and Uint8Arrays",
  (value: unknown): boolean => isRecord(value) && !(Symbol.iterator in value) && Object.values(value).every(isContent),
];

export const GRANTS: Readonly<Record<string, Rule>> = {
  dirs: ["an array of paths or a boolean", (value: unknown): boolean => isBoolean(value) || isStrings(value)],
  net: ["a boolean", isBoolean],
  env: [
    "an object of strings or a boolean",
    (value: unknown): boolean => isBoolean(value) || (isRecord(value) && isStrings(Object.values(value))),
  ],
  run: ["a boolean", isBoolean],
};

/** A misspelt limit must not pass for no limit, so unknown options are refused too. */
export function checkArguments(
  wasm: unknown,
  options: RunOptions,
  ofPlatform: Readonly<Record<string, Rule>> = {},
): void {
  if (!isBufferOrView(wasm)) {
    const hint = isThenable(wasm) ? awaitHint(wasm) : "; did the program compile?";
    throw new TypeError(`run: 'wasm' must be a Uint8Array or an ArrayBuffer${hint}`);
  }
  if (isThenable(options)) throw new TypeError(`run: the options must be an object${awaitHint(options)}`);
  checkFields("run", options, { ...OPTIONS, ...ofPlatform }, "");
  checkFields("run", options.grants ?? {}, GRANTS, "grants.");
}

export function awaitHint(value: unknown): string {
  return isThenable(value) ? ", not a promise; await it first" : "";
}

export function checkFields(
  caller: string,
  given: object,
  rules: Readonly<Record<string, Rule>>,
  prefix: string,
): void {
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, name)) {
      throw new TypeError(`${caller}: '${prefix}${name}' is not an option; use ${Object.keys(rules).join(", ")}`);
    }
    const [expected, fits] = rules[name];
    if (value !== undefined && !fits(value))
      throw new TypeError(`${caller}: '${prefix}${name}' must be ${expected}${awaitHint(value)}`);
  }
}
