// Small loops that each meet one rule of unrolling, versioning or range analysis.
import type { Scope } from "./scope.ts";
import { braced } from "./statements.ts";

/** A few directions, each followed for as long as the data allow. */
export function shortSearches(scope: Scope): string {
  const { random } = scope;
  const [cells, total, at, i, way] = scope.freshNames(5);
  const search = `while ${at} < ${random.pick([9, 9, 9, 12])} && ${cells}[${at}] > ${random.between(0, 3)}`;
  const steps = [`auto ${at} = ${i}`, `${search} { ${at} += ${way} }`, `${total} = ${total} + ${at}`];
  return braced([
    `auto ${cells} = keep([${random.several(9, 9, () => random.between(0, 9)).join(", ")}])`,
    `auto ${total} = keep(0)`,
    `for ${i} in range(0, keep(5)) ${braced([`for ${way} in range(1, ${random.between(3, 5)}) ${braced(steps)}`])}`,
    `show(${total})`,
  ]);
}

/** A filter whose taps are a constant list. */
export function weightedSums(scope: Scope): string {
  const { random } = scope;
  const [taps, samples, sum, i, tap] = scope.freshNames(5);
  const count = random.between(9, 16);
  const weights = random.several(count, count, () => random.pick([0, 1, -1, 2, 37, -300, 70000]));
  const step = `${sum} += ${samples}[${i} + ${tap}] * ${taps}[${random.pick([tap, tap, `-1 - ${tap}`])}]`;
  const round = [
    `auto ${sum} = 0`,
    `for ${tap} in range(0, ${taps}.size()${random.chance(0.1) ? " + 1" : ""}) { ${step} }`,
    random.pick([`show(${sum})`, `${samples}[${i}] = ${sum} % 100`]),
  ];
  return braced([
    `auto ${taps} = [${weights.join(", ")}]`,
    `auto ${samples} = range(-9, keep(${random.between(12, 25)}))`,
    `for ${i} in range(0, ${samples}.size() - ${count - random.pick([1, 1, 1, 2])}) ${braced(round)}`,
    `show(${samples})`,
  ]);
}

/** Small terms, on top of a total that may be close to overflowing. */
export function boundedSums(scope: Scope): string {
  const { random } = scope;
  const [items, total, i] = scope.freshNames(3);
  const sign = random.pick(["", "-"]);
  return braced([
    `auto ${items} = keep([${random.several(6, 6, () => random.between(1, 99)).join(", ")}])`,
    `auto ${total} = keep(${sign}${random.pick(["5", "4611686018427387900", "9223372036854775800"])})`,
    `for ${i} in range(0, keep(6)) { ${total} ${sign || "+"}= ${items}[${i}] % ${random.pick([50, 1000])} }`,
    `show(${total})`,
  ]);
}

/** Powers of two that are not constants, up to those that overflow, and what is divided by them. */
export function powersOfTwo(scope: Scope): string {
  const { random } = scope;
  const [number, i] = scope.freshNames(2);
  const value = (): string =>
    random.pick([
      `2 ** (${i} - 2)`,
      `${number}.abs() / 2 ** ${i}`,
      `${number}.bit_and(0xFFFFFFFFFF) ${random.pick(["/", "%"])} 2 ** ${i}`,
      `${number} ${random.pick(["/", "%"])} 2 ** ${i}`,
      `((${number} + ${i}) % ${random.pick([2, 4, 6])} ${random.pick(["==", "!="])} ${random.pick([0, 0, 1, -1])}).to_int()`,
    ]);
  const range = random.pick(["0, keep(5)", "0, keep(5)", "60, keep(64)", "keep(-1), 2"]);
  return braced([
    `auto ${number} = keep(${random.pick(["", "-"])}${random.pick(["77", "1099511627775", "9223372036854775001"])})`,
    `for ${i} in range(${range}) ${braced(random.several(2, 3, () => `show(${value()})`))}`,
  ]);
}
