// The variable `TZ`. Engines know the named zones, but take a `TZ` in POSIX's form, such as "IST-5:30", for UTC.
import { DAY, HOUR, startOfDay, type Zone } from "./local-time.ts";

/** Names in the zone database, which has their history, though they have POSIX's form. */
const NAMED_ZONES = ["EST5EDT", "CST6CDT", "MST7MDT", "PST8PDT"];

/** Undefined where the engine's own local time is right. */
export function zoneOf(tz = ""): Zone | undefined {
  return NAMED_ZONES.includes(tz) ? undefined : (posixZone(tz) ?? zoneOfFile(tz));
}

/** For a path such as ":/usr/share/zoneinfo/Europe/Berlin", engines know the standard offset and no summer time. */
function zoneOfFile(tz: string): Zone | undefined {
  const [, timeZone] = /\/zoneinfo\/(?:posix\/)?(.+)/.exec(tz) ?? [];
  if (!timeZone) return undefined;
  try {
    const { format } = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    return (timestamp) => secondsOf(/GMT([+-][\d:]+)/.exec(format(timestamp * 1000))?.[1] ?? "0");
  } catch {
    return undefined;
  }
}

/** Reads `std offset [dst [offset] [,start[/time],end[/time]]]`, with the longer times of RFC 8536. */
function posixZone(tz: string): Zone | undefined {
  const name = "(?:[A-Za-z]{3,}|<[A-Za-z\\d+-]{3,}>)";
  const time = "([+-]?\\d{1,3}(?::\\d\\d?){0,2})";
  const change = `,(J?\\d{1,3}|M(?:0?[1-9]|1[0-2])\\.[1-5]\\.[0-6])(?:/${time})?`;
  const parts = new RegExp(`^:?${name}${time}(?:(${name})${time}?(?:${change}${change})?)?$`).exec(tz);
  if (!parts) return undefined;
  // Without dates, C libraries use those of the United States.
  const [, west, summerName, summerWest, start = "M3.2.0", startTime = "2", end = "M11.1.0", endTime = "2"] = parts;
  const standard = -secondsOf(west);
  if (!summerName) return () => standard;
  const summer = summerWest ? -secondsOf(summerWest) : standard + HOUR;
  return (timestamp) => {
    const year = new Date(timestamp * 1000).getUTCFullYear();
    // A change may fall days outside its own year. Of two at one moment, the later in this list holds.
    const changes = [year - 2, year - 1, year, year + 1].flatMap((each) => [
      { at: dayOfChange(start, each) + secondsOf(startTime) - standard, offset: summer },
      { at: dayOfChange(end, each) + secondsOf(endTime) - summer, offset: standard },
    ]);
    return changes.sort((a, b) => a.at - b.at).findLast(({ at }) => at <= timestamp)?.offset ?? standard;
  };
}

function secondsOf(time: string): number {
  const [hours, minutes = 0, seconds = 0] = time.split(":").map((part) => Math.abs(Number(part)));
  return (time.startsWith("-") ? -1 : 1) * (hours * HOUR + minutes * 60 + seconds);
}

/** `n` counts a year's days from 0, `Jn` from 1 without February 29, and in `Mmonth.week.day` week 5 is the last. */
function dayOfChange(date: string, year: number): number {
  const [count, week, weekday] = date.replace(/^[JM]/, "").split(".").map(Number);
  if (date.startsWith("J")) return count < 60 ? startOfDay(year, 0, count) : startOfDay(year, 2, count - 59);
  if (!date.startsWith("M")) return startOfDay(year, 0, count + 1);
  const from = week === 5 ? startOfDay(year, count, -6) : startOfDay(year, count - 1, week * 7 - 6);
  return from + ((weekday - new Date(from * 1000).getUTCDay() + 7) % 7) * DAY;
}
