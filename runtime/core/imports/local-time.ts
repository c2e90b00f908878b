/** Seconds east of UTC, at a Unix time. */
export type Zone = (timestamp: number) => number;

export const HOUR = 3600;
export const DAY = 86_400;
/** A `Date` ends a year after this. */
const MAX_SECONDS = 8.64e12 - 400 * DAY;

export const clampTimestamp = (timestamp: bigint): number =>
  Math.max(-MAX_SECONDS, Math.min(MAX_SECONDS, Number(timestamp)));

/** The import `local_offset`. */
export function localOffsetIn(zone: Zone = engineZone): (timestamp: bigint) => bigint {
  return (timestamp) => BigInt(zone(clampTimestamp(timestamp)));
}

/** `getTimezoneOffset` would drop the odd seconds that old local mean times have. */
function engineZone(timestamp: number): number {
  const moment = new Date(timestamp * 1000);
  const day = startOfDay(moment.getFullYear(), moment.getMonth(), moment.getDate());
  return day + moment.getHours() * HOUR + moment.getMinutes() * 60 + moment.getSeconds() - timestamp;
}

/** Not `Date.UTC`, which reads the years 0 to 99 as 1900 to 1999. */
export function startOfDay(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day) / 1000;
}
