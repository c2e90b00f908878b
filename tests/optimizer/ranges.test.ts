// Other tests show that results stay the same. These show that the work is done at all.
import { expect, test } from "vitest";
import { printFunction } from "../../compiler/ir/print.ts";
import { lowerProgram } from "../../compiler/lower/index.ts";
import { optimize } from "../../compiler/optimize/index.ts";
import { checked } from "./support.ts";

const SOURCE = `
class Account {
    string owner
    int balance
    float rate

    func deposit(int amount) returns void { self.balance += amount }
}

func pixels(int n) returns list<int> {
    list<int> made = []
    for i in range(0, n) { made.push_back(i % 256) }
    made.sort()
    return made
}

func sums(int n) returns list<int> {
    list<int> made = [0]
    for i in range(0, n) { made.push_back(made[-1] + i) }
    made.sort()
    return made
}

func blur(list<int> xs) returns list<int> {
    auto out = xs
    for i in range(1, xs.size() - 1) { out[i] = (xs[i - 1] + 2 * xs[i] + xs[i + 1]) / 4 }
    return out
}

func links(list<int> xs) returns list<int> {
    auto previous = [-1].repeat(xs.size())
    for i in range(1, xs.size()) { previous[i] = i - 1 }
    return previous
}

func letters(string text) returns map<int, int> {
    map<int, int> ids = {}
    for letter in text { ids[letter.code() - 97] = ids.size() }
    return ids
}

func squares(list<list<int>> grid) returns list<list<int>> {
    auto out = [[0].repeat(grid.size())].repeat(grid.size())
    for i in range(0, grid.size()) { out[i][0] += grid[i][0] * grid[0][i] }
    return out
}

func pay(&list<Account> accounts) returns void {
    for i in range(0, accounts.size()) { accounts[i].deposit(5) }
}

auto line = read_line()
auto accounts = [Account.new()].repeat(line.length())
pay(&accounts)
print(links(blur(pixels(line.length()))).to_string() + sums(line.length()).to_string())
print(squares([[1, 2], [3, 4]].repeat(line.length())).to_string())
print(letters(line).to_string() + accounts.to_string())
`;

const module = lowerProgram(checked(SOURCE), { overflow: "panic" });
optimize(module, { optimize: "speed", verify: true, disabledPasses: ["vectorize"] });

const textOf = (name: string) => printFunction(module.functions.find((fn) => fn.name === name));
const placesIn = (name: string) => [...new Set(textOf(name).match(/(?<=\[)list<.*?(?=\+\d+\])/g))].sort();

test("two grids of one type are each as narrow as their own rows allow", () => {
  expect(placesIn("squares")).toEqual(["list<int>.0", "list<int>.0.u8", "list<list<int>>.0"]);
});

test("each list is as narrow as its own values allow, though they share the stdlib's methods", () => {
  expect(placesIn("pixels")).toEqual(["list<int>.0.u8"]);
  expect(placesIn("sums")).toEqual(["list<int>.0"]);
  expect(placesIn("links")).toEqual(["list<int>.0.s32"]);
  expect(placesIn("map<int, int>._insert").join()).toMatch(/\.1\.s32.*\.2\.u32/);
});

test("arithmetic on small items has no checks", () => {
  expect(placesIn("blur")).toEqual(["list<int>.0.u8"]);
  expect(textOf("blur")).not.toMatch(/checked|div_s/);
});

test("a method on an item touches only the field that it changes", () => {
  expect(placesIn("pay")).toEqual(["list<Account>.1"]);
});
