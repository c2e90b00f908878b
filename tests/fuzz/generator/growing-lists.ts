// Loops that push to and pop from lists, which may start out shared or empty, and that leave in every way.
import type { Scope } from "./scope.ts";
import { braced } from "./statements.ts";
import { INT, listOf, STRING } from "./types.ts";

export function growingLists(outer: Scope): string {
  const scope = outer.inner();
  const { random } = scope;
  const [total, i, j] = [0, 1, 2].map(() => scope.around.style.freshName());
  const [a, b, before] = [0, 1, 2].map(() => scope.declare(listOf(INT)));
  const words = scope.declare(listOf(STRING));
  const list = (): string => random.pick([a, a, b]);
  const value = (): string => random.pick([i, `${total} % 100`, `${list()}.size()`, `${list()}.get(1).value_or(5)`]);
  const test = (): string =>
    random.pick([`${i} % 2 == 0`, `${i} % 5 == 4`, `${list()}.size() > ${random.between(0, 9)}`]);
  const step = (depth: number): string => {
    const nested = (): string => braced(random.several(1, 2, () => step(depth - 1)));
    const made = random.attempt([
      [8, () => `${list()}.push_back(${value()})`],
      [2, () => `${total} += ${list()}.${random.pick(["pop_back", "pop_back", "pop"])}().value_or(3)`],
      [1, () => `${words}.push_back(${random.pick(['"w"', `${i}.to_string()`])})`],
      [0.5, () => `${total} += ${words}.${random.pick(["pop_back", "pop"])}().value_or("").size()`],
      [1, () => `if ${a}.size() > 1 { ${a}[${random.pick(["0", "-1", "1"])}] += ${value()} }`],
      [0.3, () => `${total} += ${list()}[${random.pick(["-1", "0", i])}]`],
      [0.5, () => `show(${random.pick([total, total, list()])})`],
      [0.3, () => `${before} = ${list()}`],
      [0.7, () => `if ${test()} ${braced([random.pick(["break", "continue", `${a}.push_back(7)\nbreak`])])}`],
      [depth > 0 ? 3 : 0, () => `if ${test()} ${nested()}${random.chance(0.4) ? ` else ${nested()}` : ""}`],
      [depth > 0 ? 1 : 0, () => `match ${i} % 4 ${braced(["0", "1", "2", "_"].map((key) => `${key} ${nested()}`))}`],
      [depth > 1 ? 0.7 : 0, () => `for ${j} in range(0, ${i} % 3) ${nested()}`],
    ]);
    return made ?? "";
  };
  return braced([
    `auto ${total} = 0`,
    `list<int> ${a} = ${random.pick(["[]", "[1, 2]", "range(0, keep(3))", "range(0, keep(40))[2:]"])}`,
    `list<int> ${b} = ${random.pick(["[]", a])}`,
    `list<int> ${before} = ${random.pick(["[]", a])}`,
    `list<string> ${words} = []`,
    `for ${i} in range(0, keep(${random.pick([0, 3, 9, 20, 70])})) ${braced(random.several(1, 4, () => step(2)))}`,
    `show([${a}, ${b}, ${before}, [${total}]])`,
    `show(${words})`,
  ]);
}
