import { expect, test } from "vitest";
import { diagnosticsOf } from "./support.ts";

test("a change to a copy that may still be seen gets no warning", async () => {
  const source = `
    class Log {
        list<string> lines
        func flush() returns void { print(self.lines.to_string())  self.lines.clear() }
    }
    func returned(list<int> items) returns list<int> { items.push_back(1)  return items }
    func popped(list<int> items) returns optional<int> { return items.pop() }
    func counted(int n) returns void { while n > 0 { n-- } }
    func nextPass(int n) returns void { for _ in range(0, 2) { print(n.to_string())  n += 1 } }
    func captured(int n) returns void { auto show = func() returns void { print(n.to_string()) }  n = 2  show() }
    func named(int n) returns void { auto r = &n  n = 2  print((*r).to_string()) }
    func through(&list<int> items, list<&int> cells) returns void { *cells[0] = 1  items.push_back(1) }
    func shown(Log log) returns void { log.lines.push_back("a")  print(log.lines[0]) }
  `;
  expect(await diagnosticsOf(source)).toEqual([]);
});

test("a read before the change, or in an earlier pass's own variable, does not save it", async () => {
  const source = `func a(int n) returns void { print(n.to_string())  n = n + 1 }
    for row in [[1]] { print(row.to_string())  row[0] = 2 }`;
  expect(await diagnosticsOf(source)).toEqual(["1 W0301", "2 W0301"]);
});

test("an arm is unreachable only if the arms above take all of its values", async () => {
  const source = `func f(optional<bool> flag, list<int> items) returns void {
    match flag { some(b) if b { } some(true) { } some(false) { } none { }
      some(_) { } }
    match items { [_, ..rest] { } [] { }
      [1] { } }
  }`;
  expect(await diagnosticsOf(source)).toEqual(["3 W0300", "5 W0300"]);
});

/** Each line that ends in "// CODE" must get that diagnostic, and no other line may get any. */
async function expectMarked(source: string) {
  const marked = source.split("\n").flatMap(
    (line, at) =>
      /\/\/ ([EW]\d+)$/
        .exec(line)
        ?.slice(1)
        .map((code) => `${at + 1} ${code}`) ?? [],
  );
  expect(await diagnosticsOf(source)).toEqual(marked);
}

test("a change to a variable's copy is lost unless something may read or store it", () =>
  expectMarked(`
    class Game {
        int score
        func add() returns void { self.score++ }
        func play() returns void { self.score++  print("playing") }
    }
    auto table = {"a": [1]}
    auto games = [Game.new()]
    auto counts = [1]
    auto row = table["a"]
    row.push_back(2) // W0301
    auto found = table.get("a").value()
    found[0] = 5 // W0301
    auto alias = counts
    alias.clear() // W0301
    auto count = counts[0]
    count++ // W0301
    auto first = games[0]
    first.add() // W0301
    games.get(0).value().add() // W0301
    games.get(0).value().play()
    auto played = games[0]
    played.play()
    auto stored = table["a"]
    stored.push_back(2)
    table["a"] = stored
    auto shown = table["a"]
    func show() returns void { print(shown.to_string()) }
    shown.push_back(2)
    show()
    auto tested = table["a"]
    tested.push_back(2)
    test "grows" { assert(tested.size() == 2) }
    auto scratch = counts[0]
    scratch = 2
  `));

test("a dropped result is reported unless it is ignored on purpose, or cannot fail", () =>
  expectMarked(`
    import std.io
    func attempt(func() returns result<int, string> action) returns result<void, string> {
        action() // W0304
        use action()
        action().value()
        _ = action()
        if true { io.write_file("a", "b") } // W0304
        "1".to_int() // W0304
        Mutex.new().lock()
        return ok()
    }
  `));

test("a statement that only computes a value is reported", () =>
  expectMarked(`
    import std.math
    import std.dsa.algorithm
    class Point { int x }
    func next() returns int { print("next")  return 1 }
    func f(int n, string text, list<int> items, &int cell) returns int {
        auto total = n
            - next() // W0305
        auto other = items
            [0] // W0305
        auto third = n
            (n + 1) // W0305
        total = n
            * cell // W0305
        n == 1 // W0305
        n + 1 // W0305
        next // W0305
        text.trim() // W0305
        items.sorted() // W0305
        algorithm.sort(items) // W0305
        items.filter(func(int item) returns bool { return item > 0 && item.abs() < n }) // W0305
        algorithm.all(items, func(int item) returns bool { total += item  return true })
        math.sqrt(2.0) // W0305
        Point.new() // W0305
        n > 0 && n < 2 // W0305
        n > 0 && next() > 0
        next()
        items.pop()
        items.map(func(int item) returns int { return next() })
        (*cell)++
        _ = n
        return total + other[0] + third + items[0]
    }
  `));

test("a placeholder is reported if it names something in scope, and the program does not fill it in", async () => {
  const withDollars = (source: string) => source.replaceAll("#", "$");
  await expectMarked(
    withDollars(`
    class User {
        string title
        func show() returns void { print("#{title}") } // W0306
    }
    auto price = 1
    auto name = "Ada"
    print("##{price}") // W0306
    print("#{ price + 1 } or #{price}") // W0306
    print("#{price*2}") // W0306
    print("#{price-1}") // W0306
    print("#{name.split(\\",\\")}") // W0306
    print("#{name%.txt} #{name-nobody} #{name/a/b}")
    print("#{HOME} #{print} #price {price} \\u{24}{price} #{price:-0}")
    print("<script>log(\`#{price}\`)</script>")
    print("Dear #{name}".replace("#{name}", name))
  `),
  );
  await expectMarked(withDollars(`auto key = "key"  print("#{key}".replace("#{" + key + "}", "1"))`));
  await expectMarked(
    withDollars(`
    auto name = "Ada"
    auto page = "Dear #{name}"
    for key in ["#{name}"] { page = page.replace(key, name) }
    print("Wrote #{page}") // W0306
  `),
  );
});

test("defaults that break a constraint are reported where they are used", () =>
  expectMarked(`
    const LEAST = 2
    interface Sized { int size = 0 }
    class Zero { int n where { n > 0 } }
    class Low { int n = 1 where { n >= LEAST } }
    class Blank { string name where { name.length() > 0 } }
    class Crossed { int from = 2  int to = 1 } where { from <= to }
    class Taken is Sized { int size where { size != 0 } }
    class Outer { Zero inner }
    class Fine { int n = LEAST where { n > 0 }  list<int> items where { items.is_empty() } }
    class Computed { int n = read_line().length() where { n > 0 } }
    func share(int total, int people = 0) where { people > 0 } returns int { return total / people }
    _ = Zero.new() // W0307
    _ = Low.new() // W0307
    _ = Blank.new() // W0307
    _ = Crossed.new() // W0307
    _ = Taken.new() // W0307
    _ = Outer.new() // W0307
    _ = share(1) // W0307
    _ = (Fine.new(), Computed.new())
    _ = (share(1, 2), Zero.from_json("{}"))
  `));

test("a lookup that a literal cannot answer is reported, unless it may have grown or been tested", () =>
  expectMarked(`
    const LAST = 3
    const NAMES = ["a"]
    _ = [1, 2, 3][LAST] // W0308
    _ = [1, 2, 3][-4] // W0308
    _ = "é😀"[2] // W0308
    _ = {"a": 1}["b"] // W0308
    _ = ([1, 2, 3][-3], {read_line(): 1}["b"])
    const COLUMN = 3
    if COLUMN < 2 { _ = [1, 2][COLUMN] }
    auto fixed = [1]
    fixed[0] = 2
    fixed[1] = 2 // W0308
    auto counts = {"a": 1}
    counts["b"] += 1 // W0308
    auto filled = {"a": 1}
    filled["b"] = 2
    auto grown = [1]
    func grow() returns void { grown.push_back(2) }
    auto guarded = {"a": 1}
    auto measured = [1]
    if "b" in guarded && measured.size() > 1 { _ = guarded["b"] + measured[1] + grown[1] + filled["b"] }
    map<string, int> settings = {}
    func port() returns int { return settings["port"] }
    func second() returns string { return NAMES[1] } // W0308
  `));
