// The classes of std.datetime against Node's Date and Intl, and their readers on damaged text.
import { test } from "vitest";
import { type Case, Dice, expectAnswers, mutate, times } from "./support.ts";

const dice = new Dice(14);
const DAY = 86_400_000;

const PROGRAM = `
import std.datetime.*

func solve(list<string> words) returns result<string, DateTimeError> {
    auto number = func(int index) returns int { return words[index].to_int().value() }
    match words[0] {
        "read" { return (use parse_datetime(words[1])).format("%s %3f") }
        "http" { return ok((use format_http_date(number(1))) + "|" + (use parse_http_date(words[2])).to_string()) }
        "period" {
            auto period = use Period.from_parts(0, number(2), number(3))
            auto date = use period.add_to_date(use Date.parse(words[1]))
            return ok(date.to_string() + " " + date.weekday().to_string())
        }
        "pattern" {
            auto moment = use DateTime.from_timestamp(number(1), 0)
            return (use DateTime.parse_pattern(use moment.format(words[2]), words[2])).format("%s")
        }
        "zone" {
            auto zoned = use ZonedDateTime.from_instant(use Instant.from_unix_nanos(number(1) * 1_000_000_000), words[2])
            assert((use ZonedDateTime.parse(zoned.to_string())) == zoned)
            auto found = use ZonedDateTime.resolve_local(zoned.date(), zoned.time(), words[2])
            assert(some(zoned) in [found.earlier(), found.later()])
            return ok(zoned.date().to_string() + " " + zoned.time().to_string())
        }
        _ {
            auto text = words[1]
            auto verdicts = [
                Date.parse(text).is_ok(), Time.parse(text).is_ok(), parse_http_date(text).is_ok(),
                ZonedDateTime.parse(text).is_ok(), DateTime.parse_pattern(text, words[2]).is_ok(),
            ]
            return ok(verdicts.size().to_string())
        }
    }
}

func answer(string question) returns string {
    return solve(question.split("|")).value_or("refused")
}`;

const anyMillis = () => Math.floor(dice.pick([dice.between(-8e15, 8e15), dice.between(-4e12, 5e12)]));
const recentSeconds = () => Math.floor(dice.between(-4e9, 5e9));
const iso = (millis: number) => new Date(millis).toISOString();
const withOffset = (millis: number) => iso(millis).replace("Z", dice.pick(["Z", "+05:30", "-11:00", "+00:00"]));

function reading(text: string): Case {
  const millis = Date.parse(text);
  const seconds = Math.floor(millis / 1000);
  return [`read|${text}`, `${seconds} ${String(millis - seconds * 1000).padStart(3, "0")}`];
}

/** Node reads more than RFC 3339, and less: it has no leap seconds, and its long years have six digits. */
function damagedReading(text: string): Case {
  const [question, expected] = reading(text.toUpperCase().replace(" ", "T"));
  const isForNode = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:[0-5]\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/i.test(text);
  const mayBeValid = /^([+-]\d+|\d{4})-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i.test(text);
  return [question, (answer) => answer === "refused" || (isForNode ? answer === expected : mayBeValid)];
}

function period(): Case {
  const start = new Date(Math.floor(dice.between(-1e5, 1e5)) * DAY);
  const [months, days] = [dice.below(2000) - 1000, dice.below(2000) - 1000];
  const [year, month] = [start.getUTCFullYear(), start.getUTCMonth() + months];
  const day = Math.min(start.getUTCDate(), new Date(Date.UTC(year, month + 1, 0)).getUTCDate());
  const end = new Date(Date.UTC(year, month, day + days));
  return [`period|${iso(+start).slice(0, 10)}|${months}|${days}`, `${iso(+end).slice(0, 10)} ${end.getUTCDay() || 7}`];
}

function zoned(timeZone: string): Case[] {
  const format = new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
  // The small hours of the last Sunday in October, when many clocks are set back.
  const nearChange = () => Date.UTC(2021, 9, 31) / 1000 + dice.below(7200);
  return [...times(8, recentSeconds), nearChange()].map((at) => [`zone|${at}|${timeZone}`, format.format(at * 1000)]);
}

const PATTERNS = ["%+", "%c", "%s", "%G %V %u %T", "%Y %U %a %r", "%Y %W %w %X", "%C %y %j %k:%M:%S %Z", "%A %v %T %z"];
const SAMPLES = [
  "2032-01-31",
  "23:40:05.25",
  "Sat, 31 Jan 2032 23:40:05 GMT",
  "2021-01-01T00:00:00+01:00[Europe/Paris]",
];
const PIECES = [..."0123456789-+:.TZ []%é", "99999999999999999999", "%s", "%.f", "%G"];

test("dates, patterns and zones agree with Node, and damaged text is refused", async () => {
  const cases = [
    ...times(2000, () => reading(withOffset(anyMillis()))),
    ...times(6000, () => damagedReading(mutate(dice, withOffset(recentSeconds() * 1000), PIECES))),
    ...times(500, recentSeconds).map((at): Case => {
      const text = new Date(at * 1000).toUTCString();
      return [`http|${at}|${text}`, `${text}|${at}`];
    }),
    ...times(2000, period),
    ...times(3000, recentSeconds).map((at): Case => [`pattern|${at}|${dice.pick(PATTERNS)}`, String(at)]),
    ...Intl.supportedValuesOf("timeZone").flatMap(zoned),
    ...times(4000, (): Case => {
      const [text, pattern] = [SAMPLES, PATTERNS].map((each) => mutate(dice, dice.pick(each), PIECES));
      return [`survive|${text}|${pattern}`, "5"];
    }),
  ];
  await expectAnswers(PROGRAM, cases, { checkHeap: true });
});
