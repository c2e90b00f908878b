// A search that changes the items of its lists around calls of itself, also by taking an item and putting it back,
// while its caller keeps copies that must not change.
import type { Generated } from "./index.ts";
import type { Random } from "./random.ts";
import { braced } from "./statements.ts";

export function lentLists(random: Random, prefix: string): Generated {
  const [board, piece, bump] = ["Board", "Piece", "bump"].map((name) => `${name}_${prefix}`);
  const at = (): string => random.pick(["n % 3", "(n + 1) % 3", "0", "-1", "-1 - n % 2"]);
  const value = (): string =>
    random.pick(["n", `self.marks[${at()}]`, `self.rows[${at()}][${at()}]`, `self.pieces[${at()}].moves`]);
  const putBack = (): string => {
    const index = at();
    const change = random.pick([`it.moves += ${value()} % 7`, "it.trail.push_back(n)", 'it.name += "x"']);
    return braced([`auto it = self.pieces[${index}]`, change, `self.pieces[${index}] = it`]);
  };
  const step = (): string =>
    random.pick([
      putBack,
      () => `self.marks[${at()}] = (${value()} + 1) % 100`,
      () => `if ${value()} % 2 == 0 { self.rows[${at()}][${at()}] += 1 }`,
      () => `${bump}(&${random.pick(["self.marks", `self.rows[${at()}]`])}, n)`,
      () => `sum += ${value()}`,
      () => `for _ in range(0, ${value()} % 2) { sum += self.search(n - 1) + self.marks[0] }`,
      () => (random.chance(0.3) ? "self.marks.push_back(n)" : `self.marks.swap(0, ${at()})`),
      () => (random.chance(0.3) ? "self.rows[0] = self.marks" : `self.rows[${at()}][0] = n`),
    ])();
  const search = [
    "if n <= 0 { return self.marks[0] }",
    "auto sum = self.marks[1]",
    "self.marks[1] += 1",
    `${bump}(&self.marks, n)`,
    putBack(),
    ...random.several(1, 3, step),
    "sum += self.search(n - 1) + self.marks[1]",
    ...random.several(1, 3, step),
    "return sum % 1000",
  ];
  const functions = [
    `class ${piece} ${braced(["string name", "int moves", "list<int> trail"])}`,
    `func ${bump}(&list<int> xs, int n) returns void ${braced([
      `if n > 0 ${braced(["xs[0] += 2", `${bump}(xs, n - 1)`, "xs[1 + n % 2] = xs[0] % 100"])}`,
    ])}`,
    `class ${board} ${braced([
      "list<int> marks",
      "list<list<int>> rows",
      `list<${piece}> pieces`,
      `func search(int n) returns int ${braced(search)}`,
    ])}`,
  ];
  const showAll = (name: string): string[] => [
    `show([${name}.marks] + ${name}.rows)`,
    `for each in ${name}.pieces ${braced(["print(each.name)", "show([each.moves] + each.trail)"])}`,
  ];
  // The boards share their lists where the optimiser cannot see it.
  const body = [
    `auto board = ${board}.new()`,
    "board.marks = [1, 2, pass(3)]",
    "board.rows = [[4, 5, pass(6)]].repeat(3)",
    `auto piece = ${piece}.new()`,
    'piece.name = "p" + pass(1).to_string()',
    "piece.trail = [pass(7)]",
    "board.pieces = [piece].repeat(3)",
    "auto boards = [board].repeat(pass(3))",
    "for i in range(0, pass(4)) { show(boards[i % 2].search(pass(2))) }",
    `for one in boards ${braced(showAll("one"))}`,
  ];
  return { functions: functions.join("\n"), body: braced(body) };
}
