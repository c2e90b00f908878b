// Loops over neighbouring items that may be vectorised: maps, stencils, pushes, sums, extremes and searches, over items that
// fit narrow lanes, or only just do, or do not.
import { COMPARISONS } from "./expressions.ts";
import type { Scope } from "./scope.ts";
import { braced } from "./statements.ts";
import { BYTES, FLOAT, INT, listOf } from "./types.ts";

const EDGES = [127, 128, 255, 256, 32767, 32768, 65535, 8388607, 2147483647, 2147483648, 4294967295].map(String);
const OUTLIERS = [...EDGES, "72057594037927936", "4611686018427387904", "9223372036854775807"];

export function vectorLoops(outer: Scope): string {
  const scope = outer.inner();
  const { random } = scope;
  const [size, shift, gain, total, i] = [0, 1, 2, 3, 4].map(() => scope.around.style.freshName());
  const [a, b, out] = [0, 1, 2].map(() => scope.declare(listOf(INT)));
  const [data, copy] = [0, 1].map(() => scope.declare(BYTES));
  const usesBytes = random.pick([0, 0, 0.5, 1]);
  const index = (): string => random.pick([i, i, i, i, i, `${i} + 1`, `${i} - 1`, `${i} + ${shift}`]);
  const byte = (): string => `${data}[${index()}]`;
  const item = (): string =>
    random.chance(usesBytes) ? `${byte()}.to_int()` : `${random.pick([a, a, b])}[${index()}]`;
  const constant = (): string => random.pick(["1", "2", "3", "100", "-5", gain, random.pick(EDGES)]);
  const test = (depth: number): string =>
    `${value(depth)} ${random.pick(COMPARISONS)} ${random.pick([constant, item])()}`;
  const value = (depth: number): string => {
    const inner = (): string => value(depth - 1);
    if (depth === 0) return item();
    const made = random.attempt([
      [2, item],
      [4, () => `(${inner()} ${random.pick(["+", "-"])} ${random.pick([inner, inner, constant])()})`],
      [2, () => `(${inner()} * ${random.pick(["2", "3", "-4", gain, item()])})`],
      [2, () => `(${inner()} ${random.pick(["/", "/", "%"])} ${random.pick([2, 3, 9, 16, 255])})`],
      [1, () => `${inner()}.abs()`],
      [2, () => `${inner()}.${random.pick(["min", "max", "bit_and", "bit_xor"])}(${random.pick([constant, inner])()})`],
      [1, () => `${inner()}.${random.pick(["shift_left", "shift_right"])}(${random.between(1, 9)})`],
      [1, () => `(if ${test(depth - 1)} { ${constant()} } else { ${constant()} })`],
    ]);
    return made ?? "";
  };
  const byteOperation = (): string => random.pick(["wrapping_add", "saturating_add", "saturating_sub", "bit_xor"]);
  const step = (): string =>
    random.attempt([
      [4, () => `${random.pick([b, b, b, a])}[${index()}] = ${value(2)}`],
      [2, () => `${out}.push_back(${value(2)})`],
      [2, () => `${total} ${random.pick(["+=", "+=", "-="])} ${value(2)}`],
      [1, () => `if ${test(1)} { ${total}++ }`],
      [2, () => `${total} = ${total}.${random.pick(["min", "max"])}(${value(1)})`],
      [1, () => `if ${a}[${i}] ${random.pick(COMPARISONS)} ${total} { ${total} = ${a}[${i}] }`],
      [1, () => `if ${test(0)} ${braced([`${total} = ${i}`, "break"])}`],
      [4 * usesBytes, () => `${random.pick([copy, copy, data])}[${index()}] = ${byte()}.${byteOperation()}(${byte()})`],
    ]) ?? "";
  const filling = (): string => {
    const span = random.pick([3, 200, 256, 256, 65536, 4000000000]);
    const mixed = `(${i} * ${random.pick([37, 7919, 2654435761])}) % ${span} - ${random.pick([0, 0, Math.floor(span / 2)])}`;
    return random.chance(0.3) ? `keep(${mixed})` : mixed;
  };
  const outlier = `${a}[${random.between(0, 19)}] = keep(${random.pick(["", "-"])}${random.pick(OUTLIERS)})`;
  const filled = [`${a}.push_back(${filling()})`, `${b}.push_back(${filling()})`];
  return braced([
    `auto ${size} = keep(${random.between(20, 50)})`,
    `auto ${shift} = keep(${random.pick([0, 1, 3, 4])})`,
    `auto ${gain} = keep(${random.pick(["3", "200", "-7", random.pick(OUTLIERS)])})`,
    `auto ${total} = keep(${random.pick(["0", "0", "0", "-99999999999", "9223372036854775000"])})`,
    ...[a, b, out].map((name) => `list<int> ${name} = []`),
    `auto ${data} = b""`,
    `for ${i} in range(0, ${size}) ${braced([...filled, `${data}.push_back((${i} * 73 % 256).to_byte().value())`])}`,
    `auto ${copy} = ${data}`,
    ...(random.chance(0.25) ? [outlier] : []),
    `for ${i} in range(1, ${size} - ${random.pick([4, 4, 4, 4, 5, 0])}) ${braced(random.several(1, random.pick([1, 2]), step))}`,
    `show([${a}, ${b}, ${out}, [${total}]])`,
    `show([${data}, ${copy}])`,
  ]);
}

/** Sums of floats, which round differently in any other order, and choices between floats. */
export function floatSums(outer: Scope): string {
  const scope = outer.inner();
  const { random } = scope;
  const [size, total, i] = [0, 1, 2].map(() => scope.around.style.freshName());
  const items = scope.declare(listOf(FLOAT));
  const operand = (): string =>
    random.pick([`${items}[${i}]`, `(${i} * ${random.pick([i, "3"])} + 1).to_float()`, "0.7"]);
  const quotient = (): string => `${operand()} / (${operand()} + ${operand()})`;
  const term = (): string =>
    random.chance(0.7) ? quotient() : `if ${operand()} ${random.pick(COMPARISONS)} 2.5 { ${quotient()} } else { 0.1 }`;
  const step = (): string => `${random.pick([`${total} +=`, `${total} -=`, `${items}[${i}] =`])} ${term()}`;
  return braced([
    `auto ${size} = keep(${random.between(1, 12)})`,
    `auto ${items} = range(0, ${size}).map(func(int n) returns float { return n.to_float() * 0.9 + 0.3 })`,
    `auto ${total} = keep(0.1)`,
    `for ${i} in range(0, ${size}) ${braced(random.several(1, 2, step))}`,
    `show(${items} + [${total}])`,
  ]);
}
