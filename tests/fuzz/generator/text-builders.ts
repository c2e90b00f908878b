// Functions that put text together out of each other's results, padding, runs and numbers, and so take a destination,
// beside some that look alike but read what they have built so far.
import type { Random } from "./random.ts";
import { braced } from "./statements.ts";

const LITERALS = ['""', '"-"', '"é"', '"12345678"', '"a literal that takes three words"'];
const CHARACTER_SETS = ["0123456789", " ,-", "1ar", "a-é", " 0e€😀"];

export function textBuilders(random: Random, prefix: string): { functions: string; body: string } {
  const names = random.several(2, 3, (index) => `${prefix}_text${index}`);
  const shared = `${prefix}_shared`;
  const word = (): string => random.pick(["word", "word", random.pick(LITERALS)]);
  const call = (): string => `${random.pick(names)}(n - ${random.between(1, 2)}, ${word()})`;
  const width = (): string => random.pick(["n", "n * 7 - 9", `${random.between(0, 20)}`]);
  const slice = (): string =>
    `${random.pick(["word", shared])}[${random.pick(["n:", ":n", "1:n + 1", "-n:", "n:1", ":"])}]`;
  const fill = (): string => random.pick(["", ", '0'", ', "*"', ", 'é'"]);
  const term = (): string =>
    random.attempt([
      [3, () => random.pick(LITERALS)],
      [3, call],
      [1, word],
      [1, slice],
      [1, () => `(${slice()} ${random.pick(["==", "!="])} ${random.pick([word, slice])()}).to_string()`],
      [1, () => shared],
      [1, () => `(n * ${random.pick([1, -77, 123456789])}).to_string()`],
      [1, () => `${random.pick(['" "', '"--"', '"ab"'])}.repeat(${width()})`],
      [
        2,
        () =>
          `${random.pick(["word", "(n - 2).to_string()"])}.pad_${random.pick(["left", "right"])}(${width()}${fill()})`,
      ],
      [1, () => `(if n == 2 { ${call()} } else { ${word()} })`],
    ]) ?? "word";
  const sum = (): string => random.several(1, 3, term).join(" + ");
  const value = (): string =>
    random.pick([
      sum,
      sum,
      () => `if n % 2 == 0 { ${sum()} } else { ${sum()} }`,
      () => `match n ${braced([`1 { ${sum()} }`, `2 { return ${sum()} }`, `_ { ${sum()} }`])}`,
    ])();
  const step = (): string =>
    random.attempt([
      [4, () => `text += ${sum()}`],
      [2, () => `text = text + ${sum()}`],
      [1, () => `for piece in word.split(${random.pick(['""', '"-"', '" t"', "word"])}) { text += piece + ${term()} }`],
      [2, () => `for _ in range(0, 2) { text += ${sum()} }`],
      [2, () => `if n == ${random.between(1, 3)} { return ${random.pick(["text", `text + ${term()}`, term()])} }`],
      [1, () => `for letter in word { if letter in "${random.pick(CHARACTER_SETS)}" { text += letter.to_string() } }`],
      [1, () => `${shared} += ${random.pick(['"."', `${random.pick(names)}(0, word)`])}`],
      [
        1,
        () => random.pick(["show(text.length())", `text = ${term()} + text`, `text += ${random.pick(names)}(0, text)`]),
      ],
    ]) ?? "";
  const builder = (): string[] => [
    `auto text = ${sum()}`,
    ...random.several(1, 3, step),
    `return ${random.pick(["text", "text", `text + ${term()}`, `${term()} + text`])}`,
  ];
  const functions = names.map((name) => {
    const lines = [`if n <= 0 { return ${word()} }`, ...(random.chance(0.6) ? builder() : [`return ${value()}`])];
    return `func ${name}(int n, string word) returns string ${braced(lines)}`;
  });
  const uses = names.map((name) => `line += "<" + ${name}(pass(${random.between(1, 3)}), "a1-é ") + ">"`);
  return {
    functions: [`auto ${shared} = "s"`, ...functions].join("\n"),
    body: braced(['auto line = ""', ...uses, "print(line)", "show(line.length())", `print(${names[0]}(2, "r0"))`]),
  };
}
