// Grids of one type whose rows need different widths, and the ways in which a row can pass from one to another.
import type { Scope } from "./scope.ts";
import { braced } from "./statements.ts";

const VALUES = [1, -128, 255, 256, -32769, 65535, 2147483648, 4294967296];

export function grids({ random, around }: Scope): string {
  const fresh = (): string => around.style.freshName();
  const all = random.several(2, 4, () => ({ name: fresh(), value: `(${random.pick(VALUES)})` }));
  const step = (): string => {
    const [{ name: a, value }, { name: b }, row] = [random.pick(all), random.pick(all), fresh()];
    return random.pick([
      `${a}[keep(1)][0] = ${value}`,
      `${a}[0].push_back(${value})`,
      `${a}.push_back([${value}, 2])`,
      `${a}.${random.pick(["reverse()", "swap(0, -1)", `add_all(${b})`, `insert(1, ${b}[-1])`])}`,
      `${a}.sort_by(func(list<int> x, list<int> y) returns int { return x[0] - y[0] })`,
      `${a} = ${random.pick([b, `${a}.repeat(2)`, `${a}[1:] + ${b}[:1]`, `[${b}[0], [${value}]]`])}`,
      `${a}.push_back(${a}.remove_at(0))`,
      `${a}[1] = ${b}[0]`,
      `for ${row} in ${a} { show(${row}[0] * ${b}[1][0]) }`,
      `show(${a} == ${b})`,
    ]);
  };
  return braced([
    ...all.map(({ name, value }) => `auto ${name} = [[${value}, 0], [3]]${random.pick(["", ".repeat(keep(2))"])}`),
    ...random.several(2, 6, step),
    // `show` would join the grids of all the programs in a batch.
    ...all.flatMap(({ name }) => [`show(${name}[keep(0)][0])`, `print(${name}.to_string())`]),
  ]);
}
