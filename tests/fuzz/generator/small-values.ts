// Lists that are given only small ints, and so are stored narrowly, with values at the very edges of each width. They
// then go through the stdlib's raw code, and through fields, closures and references, which may join or expose them.
import type { Scope } from "./scope.ts";
import { braced } from "./statements.ts";

const LIMITS = [127, 128, 255, 256, 32767, 32768, 65535, 65536, 2147483647, 2147483648, 4294967295, 4294967296];

export function smallValues(scope: Scope): string {
  const { random } = scope;
  const fresh = (): string => scope.around.style.freshName();
  const lists = random.several(2, 3, () => ({ name: fresh(), limit: random.pick(LIMITS), sign: random.chance(0.3) }));
  const [grid, pairs, table, total] = [0, 1, 2, 3].map(fresh);
  const value = ({ limit, sign } = random.pick(lists)): string => {
    const hidden = `keep(${random.pick([limit, limit, limit - 1, limit + 1, 3, -limit - 1])})`;
    const choices = [`${limit}`, "1", `${hidden}.max(0).min(${limit})`, `${hidden}.abs() % ${limit + 1}`];
    if (sign) choices.push(`(${-limit - 1})`, `${hidden} % ${limit + 1}`, "(-1)");
    return random.pick(choices);
  };
  const step = (): string => {
    const list = random.pick(lists);
    const [xs, ys, x, i] = [list.name, random.pick(lists).name, value(list), fresh()];
    const made = random.attempt([
      [4, () => `${xs}.${random.pick(["push_back(", "push(", "insert(1, "])}${x})`],
      [2, () => `${xs}[${random.pick([0, 1, -1])}] = ${x}`],
      [2, () => `for ${i} in range(0, ${random.pick(["5", "keep(40)"])}) { ${xs}.push_back(${x}) }`],
      [2, () => `${xs}[0] = (${xs}[1] + ${ys}[-1]) / 2`],
      [1, () => `for ${i} in range(0, keep(3)) { ${xs}[0] ${random.pick(["+= 1", "*= 2", "-= 100"])} }`],
      [2, () => `${xs}.${random.pick(["sort()", "reverse()", "swap(0, -1)", `add_all(${ys})`])}`],
      [1, () => `${xs}.sort_by(func(int a, int b) returns int { return b - a })`],
      [2, () => `${xs} = ${random.pick([ys, `${xs}[1:] + [${x}]`, `${xs}.repeat(2)`, `[${x}] + ${xs}`])}`],
      [1, () => `${xs} = ${ys}.map(func(int a) returns int { return a ${random.pick(["% 200", "+ 1", "/ -2"])} })`],
      [1, () => `${xs}.push_back(${xs}.remove_at(1))`],
      [1, () => `${grid}.push_back(${xs})`],
      [1, () => `${grid}[0][0] = ${x}`],
      [2, () => `${pairs}.push_back((${x}, ${value()}))`],
      [2, () => `${table}[${x}] = ${value()}`],
      [1, () => `show(${table}.remove(${x}))`],
      [0.5, () => `exchange(&${xs}[keep(0)], &${ys}[keep(1)])`],
      [
        2,
        () => `${total} += ${xs}[-1] * ${random.pick([`${ys}[0]`, "3", "2147483648"])} + ${xs}[0] / 3 + ${xs}[1] % 7`,
      ],
      [1, () => `show(${xs} == ${ys} || ${xs}.contains(keep(${list.limit * 2 + 2})))`],
    ]);
    return made ?? "";
  };
  return braced([
    ...lists.map((list) => `auto ${list.name} = [${value(list)}, ${value(list)}]${random.pick(["", ".repeat(3)"])}`),
    `auto ${grid} = [[1, 2], [3]]`,
    `auto ${pairs} = [(1, ${value()})]`,
    `map<int, int> ${table} = {}`,
    `auto ${total} = 0`,
    ...random.several(4, 10, step),
    // Lists that are given to `show` are stored alike, in all the programs of a batch.
    ...lists.map(({ name }) => `show(${name}[keep(0)] / 3 + ${name}[keep(1)] % 7)`),
    ...[...lists.map(({ name }) => name), grid, pairs, table, total].map((name) => `print(${name}.to_string())`),
  ]);
}

/** Rotations of 32 bits as hashes spell them, and near misses. */
export function rotations({ random, around }: Scope): string {
  const [word, i] = [0, 1].map(() => around.style.freshName());
  const mask = (): string => random.pick(["4294967295", "4294967295", "4294967295", "8589934591", "2147483647"]);
  const step = (): string => {
    const count = random.between(1, 31);
    const high = `${word}.shift_left(${count})`;
    const low = `${word}.${random.pick(["shift_right", "shift_right_unsigned"])}(${random.pick([32, 32, 32, 31]) - count})`;
    const join = random.pick(["bit_or", "bit_xor"]);
    const forms = [`${high}.${join}(${low}).bit_and(${mask()})`, `${low}.${join}(${high}.bit_and(${mask()}))`];
    return `${word} = ${random.pick(forms)}`;
  };
  return braced([
    `auto ${word} = keep(${random.pick([3735928559, 2166136261, 8589934589, -77])}).bit_and(${mask()})`,
    `for ${i} in range(0, keep(3)) ${braced(random.several(1, 3, step))}`,
    `show(${word})`,
  ]);
}

/** Stores that are overwritten, or that put back what was there, with and without something that looks in between. */
export function overwrites({ random, around }: Scope): string {
  const [rows, a, b, seen] = [0, 1, 2, 3].map(() => around.style.freshName());
  const item = (): string => `${rows}[${random.pick([a, a, a, b])}]`;
  const step = (): string =>
    random.pick([
      `${item()} = (${item()}.left + ${random.between(1, 9)}, ${item()}.right)`,
      `${item()} = (${random.between(1, 9)}, [${seen}])`,
      `${item()} = ${item()}`,
      `${item()}.left = ${random.between(1, 9)}\n${item()}.left = ${seen}`,
      `${seen} += ${item()}.left`,
      `if ${seen} > ${random.between(0, 9)} { show(${rows}) }`,
    ]);
  return braced([
    `auto ${rows} = [(1, [2]), (3, [4])].repeat(keep(1))`,
    `auto ${a} = keep(0)`,
    `auto ${b} = keep(${random.between(0, 1)})`,
    `auto ${seen} = 0`,
    ...random.several(4, 8, step),
    `show((${rows}, ${seen}))`,
  ]);
}
