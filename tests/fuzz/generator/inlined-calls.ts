// Calls that are inlined only by a rule of their own: of small loops, queries, lookups and slow paths.
import type { Generated } from "./index.ts";
import type { Random } from "./random.ts";

export function inlinedCalls(random: Random, prefix: string): Generated {
  return random.pick([smallLoops, queries, lookups, slowPaths])(random, prefix);
}

export function smallLoops(random: Random, prefix: string): Generated {
  const [digits, both, i] = ["digits", "both", "i"].map((name) => `${prefix}_${name}`);
  const step = random.pick(["sum = sum + n % 10", "sum = sum + 4611686018427387904 * (n % 2)"]);
  const functions = [
    `func ${digits}(int n, int sum) returns int {\nwhile n > 0 {\n${step}\nn /= 10\n}\nreturn sum\n}`,
    `func ${both}(int n) returns int {\nreturn ${digits}(n, 0) - ${digits}(n / 3, 1)\n}`,
  ];
  const body = `for ${i} in range(0, keep(4)) { show(${both}(${i} * ${random.between(1, 999)})) }`;
  return { functions: functions.join("\n"), body };
}

/** Too large to be inlined for its size alone. */
export function queries(random: Random, prefix: string): Generated {
  const [near, cells, i] = ["near", "cells", "i"].map((name) => `${prefix}_${name}`);
  const terms = [0, 1, 2, 3, 4].map((index) => `cells[at - ${index}] * cells[${random.between(-2, 2)}]`);
  const round = [`show(${near}(${cells}, ${i}))`, `${cells}[${i}] = ${near}(${cells}, ${i} - 1) % 9`];
  return {
    functions: `func ${near}(list<int> cells, int at) returns int {\nreturn ${terms.join(" + ")}\n}`,
    body: `auto ${cells} = range(3, keep(9))\nfor ${i} in range(0, keep(${random.pick([5, 6, 7])})) {\n${round.join("\n")}\n}`,
  };
}

export function lookups(random: Random, prefix: string): Generated {
  const [table, i] = ["table", "i"].map((name) => `${prefix}_${name}`);
  const key = `(${i} % ${random.between(2, 30)}, ${i} < 9)`;
  const body = [
    `map<tuple<int, bool>, char> ${table} = {}`,
    `for ${i} in range(0, keep(${random.between(31, 60)})) { ${table}[${key}] = 'a' }`,
    `show(${table}.size())`,
  ];
  return { functions: "", body: body.join("\n") };
}

/** Indexes text that is not ASCII. */
export function slowPaths(random: Random, prefix: string): Generated {
  const [text, i] = ["text", "i"].map((name) => `${prefix}_${name}`);
  const letters = random.several(4, 30, () => random.pick(["a", "bc", "é", "€", "😀"])).join("");
  const index = random.pick([i, i, `-1 - ${i}`, `${i} * 7 % ${text}.length()`]);
  const body = `auto ${text} = keep("é${letters}")\nfor ${i} in range(0, ${text}.length()) { show(${text}[${index}].code()) }`;
  return { functions: "", body };
}
