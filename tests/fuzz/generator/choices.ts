// Small loops of cheap choices, which may become selects. Some sums would overflow on the side that is not chosen.
import { COMPARISONS } from "./expressions.ts";
import type { Scope } from "./scope.ts";
import { braced } from "./statements.ts";
import { INT, listOf } from "./types.ts";

export function choices(outer: Scope): string {
  const scope = outer.inner();
  const { random } = scope;
  const [a, b, large, i] = [0, 1, 2, 3].map(() => scope.around.style.freshName());
  const items = scope.declare(listOf(INT));
  const small = (): string => random.pick([a, b]);
  const operand = (): string => random.pick([small(), i, "1", "3", `${items}[${i}]`]);
  const comparison = (): string => `${operand()} ${random.pick(COMPARISONS)} ${operand()}`;
  const test = (): string =>
    random.pick([
      comparison(),
      `${comparison()} ${random.pick(["&&", "||"])} ${comparison()}`,
      `${i} + 1 < ${items}.size() && ${items}[${i} + 1] <= ${small()}`,
    ]);
  const change = (): string =>
    random.attempt([
      [3, () => `${small()} = ${operand()}`],
      [2, () => `${small()}${random.pick(["++", "--"])}`],
      [2, () => `${small()} ${random.pick(["+=", "-="])} ${operand()}`],
      [1, () => `${small()} = (${operand()} - 4).abs()`],
      [1, () => `${large} ${random.pick(["+=", "-="])} ${random.pick(["1", i])}`],
    ]) ?? "";
  const side = (depth: number): string =>
    braced(random.several(1, 2, () => (depth > 0 && random.chance(0.2) ? choice(depth - 1) : change())));
  const choice = (depth: number): string =>
    `if ${test()} ${side(depth)}${random.chance(0.4) ? ` else ${side(depth)}` : ""}`;
  return braced([
    `auto ${items} = [${random.several(4, 9, () => `keep(${random.between(-3, 9)})`).join(", ")}]`,
    `auto ${a} = keep(${random.between(0, 4)})`,
    `auto ${b} = keep(${random.between(0, 4)})`,
    `auto ${large} = keep(${random.pick(["0", "9223372036854775804", "-9223372036854775805"])})`,
    `for ${i} in range(${random.pick(["0", "0", "keep(1)", "keep(9)"])}, ${items}.size()) ${braced(random.several(1, 3, () => choice(1)))}`,
    `show([${a}, ${b}, ${large}])`,
  ]);
}
