// Loops within loops over grids, whose rows may be short, hold huge numbers, or be the very rows that are written.
import type { Scope } from "./scope.ts";
import { braced } from "./statements.ts";

/** The inner loop only reads, and so may be run ahead for later columns, unless the outer loop changes what it reads. */
export function columnWalks(scope: Scope): string {
  const { random } = scope;
  const [size, a, b, out, sum, j, k] = scope.freshNames(7);
  const isFloat = random.chance(0.35);
  const [type, zero, convert] = isFloat ? ["float", "0.0", ".to_float() * 0.3"] : ["int", "0", ""];
  const scale = isFloat ? "" : random.pick(["", "", " * keep(3)"]);
  const item = `(${j} * 7 + ${k} * ${k}) % 23 - 9`;
  const filling = [
    `list<${type}> ${sum} = []`,
    `for ${k} in range(0, ${size}) { ${sum}.push_back((${item})${convert}${scale}) }`,
  ];
  const flaws = [`${b}[${random.between(0, 4)}].truncate(${random.between(2, 9)})`];
  if (!isFloat) flaws.push(`${b}[3][${random.between(0, 4)}] = keep(${random.pick(["", "-"])}4611686018427387904)`);
  const column = (): string => `${b}[${k}][${random.pick([j, j, j, `${j} - 1`, `${j} / 2`, `${size} - 1 - ${j}`])}]`;
  const step = random.pick([
    `${sum} += ${a}[${k}] * ${column()}`,
    `${sum} += ${a}[${k}] * ${column()}`,
    `${sum} -= ${column()} + ${b}[${j}][${k}]`,
    `if ${column()} > ${sum} { ${sum} = ${a}[${k}] }`,
    isFloat ? `${sum} += ${column()}\nif ${sum} > 5.0 { break }` : `${sum} = (${sum} * 31 + ${column()}) % 1009`,
  ]);
  const after = (): string =>
    random.pick([
      `show(${sum})`,
      `${out}[1][${j}] = ${sum}`,
      `${out}[0].push_back(${sum})`,
      `${a}[${j}] = ${sum}`,
      `${b}[2][(${j} + 1) % ${size}] = ${sum}`,
      `if ${j} == ${random.between(1, 9)} { break }`,
    ]);
  const round = [
    ...(random.chance(0.2) ? [`if ${j} % 5 == 2 { continue }`] : []),
    `auto ${sum} = ${random.pick([zero, zero, `${a}[${j}]`])}`,
    `for ${k} in range(${random.pick(["0", "0", "0", j])}, ${random.pick([size, size, size, j])}) ${braced([step])}`,
    ...random.several(0, 1, after),
    random.pick([`show(${sum})`, `${out}[2][${j}] = ${sum}`]),
  ];
  return braced([
    `auto ${size} = keep(${random.between(5, 18)})`,
    `list<list<${type}>> ${b} = []`,
    `for ${j} in range(0, ${size}) ${braced([...filling, `${b}.push_back(${sum})`])}`,
    `auto ${a} = ${b}[1]`,
    `auto ${out} = ${random.pick([b, `[${a}].repeat(3)`])}`,
    ...(random.chance(0.3) ? [random.pick(flaws)] : []),
    `for ${j} in range(0, ${size}) ${braced(round)}`,
    `print([${b}, ${out}, [${a}]].to_string())`,
  ]);
}

/** An item of one row stays the same while another row is written, but the two may turn out to be one. */
export function rowsApart(scope: Scope): string {
  const { random } = scope;
  const [size, grid, i, j, k] = scope.freshNames(5);
  const fixed = `${grid}[${random.pick([k, k, i])}][${random.pick([k, "1"])}]`;
  const target = `${grid}[${i}][${j}]`;
  const step = random.pick([`${target} += ${fixed}`, `${target} = ${target}.min(${fixed} - ${grid}[${k}][${j}])`]);
  const upTo = (counter: string, body: string): string => `for ${counter} in range(0, ${size}) ${braced([body])}`;
  return braced([
    `auto ${size} = keep(${random.between(2, 4)})`,
    `auto ${grid} = [range(1, ${size} + 1)].repeat(${size})`,
    upTo(k, upTo(i, upTo(j, step))),
    `print(${grid}.to_string())`,
  ]);
}
