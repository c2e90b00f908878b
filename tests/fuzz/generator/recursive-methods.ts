// Methods that call each other on a wide `self`, as a parser's do. They read, change, swap and hand back its fields
// around the calls, in branches and loops, and now and then work on a second object.
import type { Random } from "./random.ts";
import { braced } from "./statements.ts";

const METHODS = ["first", "second"];
const NUMBERS = ["self.a", "self.b", "self.c"];

export function recursiveMethods(random: Random, prefix: string): { functions: string; body: string } {
  const name = `Walker_${prefix}`;
  const field = (): string => random.pick(NUMBERS);
  const value = (): string =>
    random.pick([field(), field(), "held", "fuel", "self.fixed", "self.items.size()", "self.text.length()"]);
  const call = (on = "self"): string => `${on}.${random.pick(METHODS)}(fuel - 1)`;
  const nested = (room: number): string => braced(random.several(1, 2, () => step(room - 1)));
  const step = (room: number): string => {
    const [one, other] = [field(), field()];
    const flat = [
      () => `${one} = (${value()} + ${value()} * 3) % 1000`,
      () => `${one}++`,
      () => `held = ${one}\n${one} = ${other}\n${other} = held`,
      () => `held = ${call()}`,
      () => `held = (${value()} + ${call()} + ${value()}) % 1000`,
      () => `self.items.push_back(${value()})`,
      () => `self.text += "<" + ${value()}.to_string()`,
      () => `if ${value()} % 5 == 0 { return ${value()} }`,
    ];
    const deep = [
      () => `if ${value()} % 2 == 0 ${nested(room)} else ${nested(room)}`,
      () => `for _ in range(0, ${value()} % 3) ${nested(room)}`,
      () => braced(["auto twin = self", `twin.fixed = ${value()}`, `held = ${call("twin")} + twin.a % 7`]),
    ];
    return random.pick(room > 0 ? [...flat, ...deep] : flat)();
  };
  const method = (each: string, index: number): string =>
    `func ${each}(int fuel) returns int ${braced([
      "self.c++",
      `if fuel <= 0 { return ${field()} }`,
      "auto held = self.fixed",
      ...random.several(1, 3, () => step(2)),
      `self.a = (self.a + self.${METHODS[1 - index]}(fuel - 1)) % 1000`,
      ...random.several(1, 2, () => step(1)),
      "return held",
    ])}`;
  const fields = ["int a", "int b", "int c", "int fixed", "list<int> items", "string text"];
  const body = [
    `auto walker = ${name}.new()`,
    `walker.fixed = pass(${random.between(1, 9)})`,
    "show(walker.first(pass(2)))",
    "show([walker.a, walker.b, walker.c] + walker.items)",
    "print(walker.text)",
  ];
  return { functions: `class ${name} ${braced([...fields, ...METHODS.map(method)])}`, body: braced(body) };
}
