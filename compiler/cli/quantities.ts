import { InvalidArgumentError } from "commander";
import { MAX_TIMEOUT_MS } from "../../runtime/core/exit.ts";

const MEBIBYTE = 2 ** 20;
const SIZE_UNITS: Readonly<Record<string, number>> = { "": 1, k: 1024, m: MEBIBYTE, g: 2 ** 30 };
const TIME_UNITS: Readonly<Record<string, number>> = { "": 1000, ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** In bytes. A bare number that is too small for any program's bytes can only mean mebibytes. */
export function parseSize(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?(?:([kmg])(?:i?b)?)?$/.exec(text.toLowerCase()) ?? [];
  const bytes = Number(amount) * (unit === "" && Number(amount) <= 4096 ? MEBIBYTE : SIZE_UNITS[unit]);
  if (!(bytes > 0)) throw new InvalidArgumentError("Give a size such as 64M or 2G.");
  return Math.floor(bytes);
}

/** In milliseconds. */
export function parseDuration(text: string): number {
  const [, amount, unit = ""] = /^(\d*\.?\d+) ?(ms|s|m|h)?$/.exec(text) ?? [];
  const milliseconds = Number(amount) * TIME_UNITS[unit];
  if (!(milliseconds > 0 && milliseconds <= MAX_TIMEOUT_MS)) {
    throw new InvalidArgumentError("Give a time such as 500ms, 10s or 2m, of at most 24 days.");
  }
  return milliseconds;
}

/** As a fraction. */
export function parsePercentage(text: string): number {
  const [, amount] = /^(\d*\.?\d+) ?%?$/.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError("Give a percentage such as 10%.");
  return Number(amount) / 100;
}

/** Each is a thread, with a stack and a memory of its own. */
const MAX_JOBS = 256;

export function parseJobs(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Math.min(Number(text), MAX_JOBS);
}
