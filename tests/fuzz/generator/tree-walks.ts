// Functions that go down a recursive enum, by recursion and in loops, and that return, store, rebuild or change what
// they find. Some are given a tree that nothing else holds.
import type { Random } from "./random.ts";
import { braced } from "./statements.ts";

export function treeWalks(random: Random, prefix: string): { functions: string; body: string } {
  const [tree, grow, walk, total] = ["Tree", "grow", "walk", "total"].map((name) => `${name}_${prefix}`);
  const [nil, word, fork, wrap] = ["Nil", "Word", "Fork", "Wrap"].map((name) => `${tree}.${name}`);
  const part = (): string => random.pick(["left", "right", "node", "other"]);
  const made = (): string =>
    random.pick([part(), part(), `${wrap}(${part()})`, `${fork}(${part()}, ${part()})`, `${grow}(n % 3)`]);
  const inner = (): string => `${walk}(${random.pick(["left", "right"])}, ${made()}, n + 1)`;
  const descent = (): string => {
    const arms = [`Fork(a, b) { at = if n % 2 == 0 { a } else { b } }`, "Wrap(a) { at = a }", "_ { break }"];
    const early = random.chance(0.5) ? [`if ${total}(at) % 5 == 0 { return at }`] : [];
    return braced([
      `auto at = ${made()}`,
      `while true ${braced([...early, `match at ${braced(arms)}`])}`,
      "other = at",
    ]);
  };
  const step = (): string =>
    random.pick([
      descent,
      () => `other = ${inner()}`,
      () => `show(${total}(${inner()}))`,
      () => `if n % 3 == 2 { return ${made()} }`,
    ])();
  const arms = [
    `Fork(left, right) ${braced([...random.several(1, 2, step), `return ${random.pick([inner, made])()}`])}`,
    `Wrap(left) { return ${walk}(left, ${random.pick(["other", `${wrap}(other)`])}, n + 1) }`,
    `Word(text) { return ${random.pick(["node", "other", `${word}(text + "!")`])} }`,
    "Nil { return other }",
  ];
  const functions = [
    `enum ${tree} ${braced(["Nil", "Word(string text)", `Fork(${tree} left, ${tree} right)`, `Wrap(${tree} inner)`])}`,
    `func ${grow}(int n) returns ${tree} ${braced([
      `if n <= 0 { return if n == 0 { ${word}("w" + pass(n).to_string()) } else { ${nil} } }`,
      `return ${fork}(${grow}(n - 1), ${wrap}(${grow}(n - 2)))`,
    ])}`,
    `func ${total}(${tree} node) returns int ${braced([
      `return match node ${braced([
        "Nil { 1 }",
        "Word(text) { text.length() }",
        `Fork(left, right) { (${total}(left) * 3 + ${total}(right)) % 1009 }`,
        `Wrap(left) { ${total}(left) + 7 }`,
      ])}`,
    ])}`,
    `func ${walk}(${tree} node, ${tree} other, int n) returns ${tree} ${braced([`match node ${braced(arms)}`])}`,
  ];
  const body = [
    `auto shared = ${grow}(pass(3))`,
    `auto first = ${walk}(shared, ${grow}(2), pass(0))`,
    `auto second = ${walk}(${grow}(pass(4)), shared, pass(1))`,
    `show([${total}(${grow}(pass(5))), ${total}(first), ${total}(second), ${total}(shared)])`,
  ];
  return { functions: functions.join("\n"), body: braced(body) };
}
