import { expect, test } from "vitest";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { type Case, Dice, expectAnswers, times } from "./support.ts";

const PROGRAM = `
import std.datetime

func answer(string question) returns string {
    return datetime.format(question.to_int().value(), "%-Y %-m %-d %T %a %b %-j %-G %-V").value().replace("+", "")
}`;

const DAY = 86_400_000;

function dayOfYear(date: Date) {
  const start = new Date(date);
  start.setUTCMonth(0, 1);
  return (date.getTime() - start.getTime()) / DAY + 1;
}

function describeDate(date: Date) {
  const [weekday, , month, , time] = date.toUTCString().replace(",", "").split(" ");
  const thursday = new Date(date.getTime() + (3 - ((date.getUTCDay() + 6) % 7)) * DAY);
  const week = [thursday.getUTCFullYear(), Math.ceil(dayOfYear(thursday) / 7)];
  const fields = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate(), time, weekday, month];
  return [...fields, dayOfYear(date), ...week].join(" ");
}

test("the calendar agrees with Node's over the whole range of timestamps", async () => {
  const dice = new Dice(4);
  const [earliest, latest] = [-8334601228800, 8210266876799];
  const newYears = times(800, (index) => new Date(0).setUTCFullYear(index - 400) / 1000);
  const timestamps = [
    ...[earliest, latest],
    ...newYears.flatMap((start) => [start - 1, start, start + 59 * 86400]),
    ...times(3000, () => Math.floor(dice.between(earliest, latest))),
    ...times(3000, () => Math.floor(dice.between(-3e9, 5e9))),
  ];
  await expectAnswers(
    PROGRAM,
    timestamps.map((seconds): Case => [String(seconds), describeDate(new Date(seconds * 1000))]),
  );
});

test("format_local follows the zone, summer time included", async () => {
  const source = `
    import std.datetime
    for at in [1609459200, 1625097600] { print(datetime.format_local(at, "%F %R %z %Z").value()) }`;
  const cwd = scratchFolder({ "main.mux": source });
  expect(await muxc(["run", "main.mux"], { cwd, env: { TZ: "America/St_Johns" } })).toEqual({
    status: 0,
    stdout: "2020-12-31 20:30 -0330 -03:30\n2021-06-30 21:30 -0230 -02:30\n",
    stderr: "",
  });
});
