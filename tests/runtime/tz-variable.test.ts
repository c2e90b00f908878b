import { expect, test } from "vitest";
import { localOffsetIn } from "../../runtime/core/imports/local-time.ts";
import { zoneOf } from "../../runtime/core/imports/tz-variable.ts";

const offsetsIn = (tz: string) => localOffsetIn(zoneOf(tz));
const offsetAt = (tz: string, time: string) => Number(offsetsIn(tz)(BigInt(Date.parse(time) / 1000))) / 3600;

test.each([
  ["IST-5:30", 5.5],
  [":UTC+3", -3],
  ["<-0330>3:30", -3.5],
  ["ABC-1:00:36", 1.01],
  ["AAA3BBB", -2],
  ["AAA3BBB1", -1],
  ["EST5EDT,0/0,J365/25", -4],
])("a POSIX TZ gives its offset: %s", (tz, hours) => {
  expect(offsetAt(tz, "2021-07-01T12:00Z")).toBe(hours);
});

test.each([
  ["AAA0BBB,J60/0,J300", "2024-03-01T00:00Z"],
  ["AAA0BBB,59/0,300", "2024-02-29T00:00Z"],
  ["AAA0BBB,M2.5.4/1:30,M10.1.0", "2024-02-29T01:30Z"],
])("summer time starts at the very second: %s", (tz, time) => {
  const start = BigInt(Date.parse(time) / 1000);
  expect([start - 1n, start].map(offsetsIn(tz))).toEqual([0n, 3600n]);
});

test.each([
  ["CET-1CEST,M3.5.0,M10.5.0/3", "Europe/Berlin"],
  ["<+1030>-10:30<+11>-11,M10.1.0,M4.1.0", "Australia/Lord_Howe"],
  ["IST-1GMT0,M10.5.0,M3.5.0/1", "Europe/Dublin"],
  ["IST-2IDT,M3.4.4/26,M10.5.0", "Asia/Jerusalem"],
])("%s agrees with the zone database through a year", (tz, name) => {
  const hours = Array.from({ length: 366 * 5 }, (_, step) => BigInt(Date.UTC(2020, 0, 1, step * 5) / 1000));
  const expected = hours.map(offsetsIn(`:/usr/share/zoneinfo/${name}`));
  expect(new Set(expected).size).toBe(2);
  expect(hours.map(offsetsIn(tz))).toEqual(expected);
});
