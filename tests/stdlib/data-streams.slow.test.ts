// The streaming readers against the whole-text parsers, on damaged input that is cut at any byte; and their memory.
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { type Case, Dice, expectAnswers, mutate, times } from "./support.ts";

const dice = new Dice(15);

const PROGRAM = `
import std.data
import std.encoding
import std.io

// The first piece of a stream ends \`cut\` bytes into the text, behind blank lines.
func source(string text, int cut, bool is_utf16) returns Reader {
    auto padded = "\\n".repeat((16381 - cut) / (1 + is_utf16.to_int())) + text
    return Reader.from_bytes(if is_utf16 { encoding.utf16_encode(padded, true, true) } else { encoding.utf8_encode(padded) })
}

func retold(Reader reader) returns result<string, JsonError> {
    auto tokens = use json.token_reader(reader, 99999)
    auto text = ""
    while true {
        match use tokens.next() {
            some(token) { text += (use token.text()) + " " }
            none { return ok(text) }
        }
    }
}

func rows(Reader source) returns result<list<list<string>>, CsvError> {
    auto reader = use CsvReader.from_reader(source, false)
    list<list<string>> rows = []
    while true {
        match use reader.read() {
            some(row) { rows.push_back(row) }
            none { return ok(rows) }
        }
    }
}

func answer(string question) returns string {
    auto text = question[4:]
    auto reader = source(text, question[2:4].to_int().value(), question[1] == 'w')
    if question[0] == 'c' {
        auto whole = csv.parse(text)
        auto streamed = rows(reader)
        assert(whole.is_ok() == streamed.is_ok() && (whole.is_err() || whole.value().rows == streamed.value()), text)
        return whole.is_ok().to_string()
    }
    if question[0] == 'j' {
        auto tokens = retold(reader)
        auto whole = json.parse_with(text, JsonDuplicatePolicy.Last)
        auto again = json.parse_with(tokens.value_or(""), JsonDuplicatePolicy.Last)
        assert(whole.to_string() == again.to_string() || (whole.is_err() && again.is_err()), text)
        assert(json.parse_lines_with(text.replace("\\n", " "), JsonDuplicatePolicy.Last).is_ok() || whole.is_err(), text)
        return if whole.is_ok() { whole.value().to_string() } else { "refused" }
    }
    auto data = json.parse("""{"a": [1, {"b": 2}], "c": {}}""").value()
    auto before = data
    auto outcome = data.apply_patch(json.parse(text).value_or(data).as_list().value_or([]))
    return (outcome.is_ok() || data == before).to_string()
}`;

const question = (kind: string, text: string) =>
  `${kind}${dice.pick(["n", "n", "w"])}${String(dice.below(60)).padStart(2, "0")}${text}`;

const DOCUMENTS = [
  String.raw`{"a\"\\":[1.50,-0,1e3,true,null],"é😀":{"\u00e9":[[],{}]}}`,
  '[ "日本語日本語日本語" ,\n false , 12345678901234567890 ]',
];
const TABLES = ['a,b\r\n"x""\r\ny",é😀\r\n\r\n,\r\n', "name;price\nAnna;1,50\n日本;2\n", "one\rtwo\r"];
const PATCH = JSON.stringify([
  { op: "move", from: "/a/1/b", path: "/c/~0" },
  { op: "copy", from: "/c", path: "/a/-" },
  { op: "remove", path: "/a/0" },
]);

function readByNode(text: string) {
  try {
    return JSON.stringify(JSON.parse(text));
  } catch {
    return "refused";
  }
}

function document(): Case {
  const text = mutate(dice, dice.pick(DOCUMENTS), [...'{}[]":,\\-.e01 \né']);
  return [question("j", text), (answer) => readByNode(answer) === readByNode(text)];
}

/** A number without an exponent is written back as it was read, whether or not the parser kept its text. */
function spelling(): Case {
  const digits = (most: number) => dice.pick([..."0123456789"]) + dice.text([..."0000123456789"], most);
  const text = `${dice.pick(["", "-"])}${dice.pick([0, dice.below(10 ** dice.below(10))])}.${digits(12)}`;
  return [question("j", text), text];
}

test("streams read as whole texts do, and a patch changes all or nothing", async () => {
  const cases = [
    ...times(800, document),
    ...times(600, spelling),
    ...times(800, (): Case => [question("c", mutate(dice, dice.pick(TABLES), [...'",;\r\n é'])), () => true]),
    ...times(2000, (): Case => [question("p", mutate(dice, PATCH, [..."/~-01abc"])), "true"]),
  ];
  await expectAnswers(PROGRAM, cases, { checkHeap: true });
});

const COUNTER = `
import std.data
import std.io

auto count = 0
if io.stdin().read_line().value() == some("csv") {
    auto reader = CsvReader.from_reader(io.stdin(), false).value()
    auto next = reader.read()
    while next.is_ok() && next.value().is_some() {
        count++
        next = reader.read()
    }
    print(count.to_string() + " " + next.to_string())
} else {
    auto tokens = json.token_reader(io.stdin(), 999999999).value()
    auto next = tokens.next()
    while next.is_ok() && next.value().is_some() {
        count++
        next = tokens.next()
    }
    print(count.to_string() + " " + next.to_string())
}`;

test("a stream far larger than memory is read, and an endless record or token is an err", async () => {
  const wasm = await build(COUNTER);
  const count = async (stdin: string, maxMemory?: number) => (await run(wasm, { stdin, maxMemory })).stdout;
  const line = `"${"é".repeat(40)}",12\n`;
  expect(await count(`csv\n${line.repeat(200_000)}`, 2 ** 21)).toBe("200000 Ok(None)\n");
  expect(await count(`json\n[${line.replace("\n", ",").repeat(200_000)}0]`, 2 ** 21)).toBe("800003 Ok(None)\n");
  expect(await count(`csv\na\n"${"x\n".repeat(34e6)}`)).toMatch(/^1 Err.*record in line 2 is longer than 64 MiB/);
  expect(await count(`json\n["${"xx".repeat(34e6)}`)).toMatch(/^1 Err.*longer than 64 MiB at line 1 column 2/);
});
