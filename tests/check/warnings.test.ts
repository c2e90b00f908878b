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
