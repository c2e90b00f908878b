// Loops around the calls that the optimiser treats specially: closures that are chosen as the program runs, early
// returns, buffers that are built and dropped, and lookups of one key with changes to the map in between.
import type { Scope } from "./scope.ts";
import { braced, statements } from "./statements.ts";

export function hotCalls(scope: Scope): string {
  const shapes = [chosenClosures, quickWaysOut, scratchBuffers, shortLists, repeatedLookups];
  return braced(scope.random.pick(shapes)(scope));
}

function loop(scope: Scope, counter: string, count: number, lines: readonly string[]): string {
  const others = statements(scope.inner({ isInLoop: false, room: 0 }), 0, 1);
  return `for ${counter} in range(0, pass(${count})) ${braced([...lines, ...others])}`;
}

/** No other shape makes closures of this type, so a batch has few enough of them. */
export function chosenClosures(scope: Scope): string[] {
  const { random } = scope;
  const [steps, total, by, i] = scope.freshNames(4);
  const closure = (): string => {
    const value = random.pick([`x + ${by}`, "x * 3 % 1000", `${by} - x`, "if up { x + 1 } else { x - 1 }"]);
    return `func(int x, bool up, char mark) returns int { return ${value} }`;
  };
  const call = `${total} = ${steps}[${i} % 2](${total}, ${i} < 2, 'a')`;
  return [
    `auto ${by} = pass(${random.between(1, 9)})`,
    `auto ${steps} = [${closure()}, ${closure()}]`,
    `auto ${total} = 1`,
    loop(scope, i, random.between(2, 5), [call]),
    `show(${total})`,
  ];
}

/** The closure is too large to inline, and is called directly, since it is known. */
export function quickWaysOut(scope: Scope): string[] {
  const { random } = scope;
  const [work, items, i] = scope.freshNames(3);
  const early = (): string =>
    random.pick([
      `if n % ${random.between(2, 4)} == 0 { return n + 100 }`,
      "if n < xs.size() && xs[n] > 4 { return xs[n] }",
      `rest += ${random.between(1, 3)}`,
      "if n == 3 { xs[0] = rest }",
      "if n == 1 { show(rest) }",
    ]);
  const body = [
    "auto rest = n",
    ...random.several(1, 3, early),
    `while rest > ${random.between(1, 4)} ${braced(["xs.push_back(rest)", "show(xs)", "xs.push(n)", "rest -= 2"])}`,
    "return rest",
  ];
  return [
    `auto ${work} = func(int n, &list<int> xs) returns int ${braced(body)}`,
    `auto ${items} = [3, 5, 4, 9]`,
    loop(scope, i, 6, [`show(${work}(${i}, &${items}))`, `show(${work}(5 - ${i}, &${items}))`]),
  ];
}

export function scratchBuffers(scope: Scope): string[] {
  const { random } = scope;
  const [text, items, kept, i, j] = scope.freshNames(5);
  const step = (): string =>
    random.pick([
      `${text} += '${random.pick(["a", "é", "😀"])}'.to_string()`,
      `${text} += "${"abcdefghijklmnopqrs".slice(0, random.between(1, 19))}"`,
      `${text} += ${j}.to_string() + ","`,
      `${items}.push_back(${j})`,
      `${items}.push_back(${i})\n${items}.pop()`,
    ]);
  const round = [
    `auto ${text} = ""`,
    `list<int> ${items} = []`,
    `for ${j} in range(0, ${i} * ${random.pick([1, 9, 40])}) ${braced(random.several(2, 4, step))}`,
    random.chance(0.3) ? `${kept}.push_back(${text})` : `print(${text})`,
    // `show` would put the list in an object.
    `for ${j} in ${items} { show(${j}) }`,
  ];
  return [`list<string> ${kept} = []`, loop(scope, i, 3, round), `show(${kept})`];
}

/** A list that is made, pushed to without a loop of its own, and dropped, in each round. */
export function shortLists(scope: Scope): string[] {
  const { random } = scope;
  const [items, i, item] = scope.freshNames(3);
  const push = (): string => {
    const line = `${items}.push_back(${i} + ${random.between(1, 99)} * 10000000000)`;
    return random.chance(0.3) ? `if ${i} % ${random.between(2, 3)} == 0 { ${line} }` : line;
  };
  const round = [`list<int> ${items} = []`, ...random.several(5, 9, push), `for ${item} in ${items} { show(${item}) }`];
  return [loop(scope, i, 10, round)];
}

export function repeatedLookups(scope: Scope): string[] {
  const { random } = scope;
  const [table, copy, key, i] = scope.freshNames(4);
  const prefix = "abcdefghijklmnopqrs".slice(0, random.between(0, 19));
  const spacing = random.pick([1, 9, 1000]);
  const [type, keyOf] = random.pick<[string, (number: string) => string]>([
    ["int", (number) => number],
    ["int", (number) => `(${number}) * ${spacing} + 30`],
    ["string", (number) => `"${prefix}" + (${number}).to_string()`],
    ["tuple<int, int>", (number) => `(${number}, 7)`],
  ]);
  const step = (): string =>
    random.pick([
      `show(${table}.get(${key}))`,
      `show(${copy}.contains(${key}))`,
      `${table}[${key}] = ${table}.get_or(${key}, 0) + 1`,
      `if ${table}.contains(${key}) { ${table}[${key}] += ${i} }`,
      `if !${table}.contains(${key}) { ${table}[${key}] = 10 }\n${table}[${key}] += ${i}`,
      `${table}[${key}] = ${i}\nshow(${table}[${key}])`,
      `${table}.remove(${key})`,
      `${table}.remove(${keyOf(`${i} % 2`)})`,
      `${copy} = ${table}`,
    ]);
  const round = [`auto ${key} = ${keyOf(`${i} % 3`)}`, ...random.several(3, 7, step), `show(${table}.get(${key}))`];
  return [
    `map<${type}, int> ${table} = {${keyOf("0")}: 5, ${keyOf("1")}: 6}`,
    `auto ${copy} = ${table}`,
    loop(scope, i, 5, round),
    `show(${table})`,
  ];
}
