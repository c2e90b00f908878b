import { Errno, negatingErrors, SystemError } from "../errno.ts";
import type { GuestMemory } from "../memory.ts";
import { clampTimestamp, DAY, HOUR } from "./local-time.ts";

const LONGEST_NAME = 64;
/** Some engines take an offset for a name, and others do not. */
const NAME = /^[a-z][\w+/-]*$/;
/** ICU adds names of three letters to IANA's, with meanings that would surprise: its BST is in Bangladesh. */
const NOT_IANA = /^(?!cet|eet|est|gmt|hst|met|mst|prc|roc|rok|uct|utc|wet)[a-z]{3}$/;
const OFFSET = /GMT([+-])(\d+):(\d+)(?::(\d+))?/;

/** The import `zone_offset`, by the engine's own data. */
export function zoneOffsetIn(memory: GuestMemory): (...args: never[]) => bigint {
  const formats = new Map<string, Intl.DateTimeFormat>();
  return negatingErrors((address: number, size: number, timestamp: bigint): number => {
    if (size >>> 0 > LONGEST_NAME) throw new SystemError(Errno.invalid);
    const name = memory.text(address, size).toLowerCase();
    const format = formats.get(name) ?? offsetFormat(name);
    formats.set(name, format);
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      OFFSET.exec(format.format(clampTimestamp(timestamp) * 1000)) ?? [];
    return DAY + (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60 + Number(seconds));
  });
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  if (!NAME.test(timeZone) || NOT_IANA.test(timeZone)) throw new SystemError(Errno.invalid);
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset", hour: "numeric" });
  } catch {
    throw new SystemError(Errno.invalid);
  }
}
