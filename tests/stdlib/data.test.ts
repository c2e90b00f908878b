// JSON and CSV, on well-formed documents and on damaged ones, in the build that checks the heap.
import { isDeepStrictEqual } from "node:util";
import { test } from "vitest";
import { type Case, Dice, expectAnswers, mutate, times } from "./support.ts";

const dice = new Dice(6);
const CHARACTERS = [...'abc  xyz019,"\\/\n\r\t\b\f\0\u001f\u007fé日😀\u2028'];

const JSON_PROGRAM = `
import std.data.json

func answer(string question) returns string {
    match json.parse(question[1:]) {
        ok(value) {
            assert(json.parse(value.to_string()).value() == value)
            return value.stringify(if question[0] == 'p' { some(2) } else { none }).value()
        }
        err(problem) { return "!" + problem }
    }
}`;

function document(depth: number, scalars: () => unknown[]): unknown {
  const kind = depth === 0 ? 0 : dice.below(3);
  if (kind === 0) return dice.pick([null, true, false, dice.text(CHARACTERS, 24), ...scalars()]);
  const values = times(dice.below(6), () => document(depth - 1, scalars));
  return kind === 1 ? values : Object.fromEntries(values.map((value) => [`k${dice.text(CHARACTERS, 10)}`, value]));
}

const ints = () => [dice.below(2000) - 1000];
const numbers = () => [...ints(), dice.float(), dice.between(-1e3, 1e3), dice.below(1e5) / 100];
const asEscape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Node's reading, but for the infinities and lone surrogates that it lets through. */
function strictParse(text: string) {
  try {
    const value = JSON.parse(text);
    // Token by token, since a repeated key would hide a bad value.
    const tokens = text.match(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/gs) ?? [];
    const isBad = (token: unknown) =>
      typeof token === "string" ? /\p{Surrogate}/u.test(token) : !Number.isFinite(token);
    return tokens.some((token) => isBad(JSON.parse(token))) ? undefined : value;
  } catch {
    return undefined;
  }
}

function agreesWithNode(text: string): Case {
  const expected = strictParse(text);
  if (expected === undefined) return [`c${text}`, (answer) => /^!.+ at line \d+ column \d+/.test(answer)];
  return [`c${text}`, (answer) => answer[0] !== "!" && isDeepStrictEqual(JSON.parse(answer), expected)];
}

test("JSON is accepted, rejected, read and written as in Node", async () => {
  const plain = times(300, () => document(4, ints));
  const texts = times(1500, () => JSON.stringify(document(3, numbers), null, dice.pick(["", "\t", " "])));
  const escaped = texts.map((text) => text.replace(/[\u0080-\uffff]/g, asEscape));
  const pieces = [...'{}[]":,\\-+.eE019 \ntu', "\\u", "\\ud800", "\\udc00", "null", "e999", "é"];
  const cases = [
    ...plain.map((value): Case => [`p${JSON.stringify(value)}`, JSON.stringify(value, null, 2)]),
    ...[...plain, plain].map((value): Case => [`c${JSON.stringify(value, null, 1)}`, JSON.stringify(value)]),
    ...[...texts, ...escaped].map(agreesWithNode),
    ...times(8000, () => agreesWithNode(mutate(dice, dice.pick(dice.pick([texts, escaped])), pieces))),
  ];
  await expectAnswers(JSON_PROGRAM, cases, { checkHeap: true });
});

const CSV_PROGRAM = `
import std.data

func answer(string text) returns string {
    match csv.parse(text) {
        ok(table) {
            assert(csv.parse(table.to_string()).value().rows == table.rows)
            Json rows = table.rows
            return rows.to_string()
        }
        err(problem) { return problem.split(" (")[0] }
    }
}`;

/** The grammar again, as regular expressions. */
function readCsv(text: string) {
  const field = /(?:"((?:[^"]|"")*)(?:"|$))?([^,\r\n]*)(,?)/y;
  const rows: string[][] = [];
  for (let at = 0; at < text.length; at++) {
    if ("\r\n".includes(text[at])) continue;
    const row: string[] = [];
    field.lastIndex = at;
    for (let hasMore = true; hasMore; ) {
      const [, quoted = "", rest, comma] = field.exec(text) ?? [];
      row.push(quoted.replaceAll('""', '"') + rest);
      hasMore = comma === ",";
    }
    at = field.lastIndex;
    if (rows[0]?.length > 1 && /^ +$/.test(row.join())) continue;
    if (rows.length > 0 && row.length !== rows[0].length) return `CSV parse error: CSV error: record ${rows.length}`;
    rows.push(row);
  }
  return JSON.stringify(rows);
}

test("CSV gives back the table that was written, and survives damage", async () => {
  // A zero near the start would be taken for UTF-16, and a tab might be taken for the separator.
  const characters = CHARACTERS.filter((char) => char !== "\0" && char !== "\t");
  const quote = (cell: string) => (/^$|[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const tables = times(1000, (index) =>
    times(dice.below(5), () => times(1 + (index % 4), () => dice.text(characters, 6))),
  );
  const texts = tables.map((rows) => rows.map((row) => row.map(quote).join(",")).join(dice.pick(["\n", "\r\n", "\r"])));
  const damaged = times(6000, () => mutate(dice, dice.pick(texts), [...'",\r\né']));
  const cases = [
    ...texts.map((text, index): Case => [dice.pick(["", "\uFEFF"]) + text, JSON.stringify(tables[index])]),
    ...damaged.map((text): Case => [text, readCsv(text)]),
  ];
  await expectAnswers(CSV_PROGRAM, cases, { checkHeap: true });
});

const WRITER_PROGRAM = `
import std.data

func answer(string text) returns string {
    auto rows = json.parse(text).value().as_list().value().map(func(Json row) returns list<string> {
        return row.as_list().value().map(func(Json cell) returns string { return cell.as_string().value() })
    })
    auto table = csv.from_rows([], rows).value()
    Json read = [csv.parse(table.to_string()).value().rows, csv.parse(table.to_spreadsheet()).value().rows]
    return read.to_string()
}`;

test("what CSV writes reads back the same, and for a spreadsheet holds no formula", async () => {
  const pieces = [...',,;;;\t|" \n\r\uFEFF=+-@a15é', "sep=", "1,5", ", "];
  const cases = times(4000, (index): Case => {
    const rows = times(dice.below(4), () => times(1 + (index % 3), () => dice.text(pieces, 3)));
    const check = (answer: string) => {
      const [plain, guarded]: string[][][] = JSON.parse(answer);
      const unguarded = guarded.map((row) => row.map((cell) => cell.replaceAll("'", "")));
      const hasFormula = guarded.flat().some((cell) => /(^|[;\t\r\n]) *[=+@-]/.test(cell) && !(Number(cell) < 0));
      return isDeepStrictEqual([plain, unguarded], [rows, rows]) && !hasFormula;
    };
    return [JSON.stringify(rows), check];
  });
  await expectAnswers(WRITER_PROGRAM, cases, { checkHeap: true, optimize: "none" });
});
