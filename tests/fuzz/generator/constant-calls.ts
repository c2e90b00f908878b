// Calls on constants, which the compiler may run: powers, loops and recursion, some of which overflow.
import type { Random } from "./random.ts";

export function constantCalls(random: Random, prefix: string): { functions: string; body: string } {
  const [sum, fall, small, large] = ["sum", "fall", "SMALL", "LARGE"].map((name) => `${prefix}_${name}`);
  const constants = computedConstants(random, prefix);
  const step = random.pick(["total * 3 + i", "total - i * i", "(total + 7) / 2", "total.bit_xor(i) % 11"]);
  const functions = [
    `func ${sum}(int n, int total) returns int {\nfor i in range(0, n) { total = ${step} }\nreturn total\n}`,
    `func ${fall}(int n) returns int {\nreturn match n {\n0 { 1 }\n1 { -2 }\n_ { n * ${fall}(n - 2) }\n}\n}`,
    constants.functions,
  ];
  const call = (): string =>
    random.pick([
      `${random.between(2, 12)} ** ${random.between(3, 19)}`,
      `${sum}(${random.between(0, 44)}, ${random.between(0, 9)})`,
      `${fall}(${random.between(0, 36)})`,
      `${sum}(${small}, ${large})`,
    ]);
  return { functions: functions.join("\n"), body: `${constants.body}\nshow(${call()})\nshow(${call()})` };
}

/** One constant that is worked out from another. */
export function computedConstants(random: Random, prefix: string): { functions: string; body: string } {
  const functions = [
    `const int ${prefix}_SMALL = 3 ** ${random.between(3, 9)} % 10`,
    `const int ${prefix}_LARGE = ${random.between(2, 9)} ** ${prefix}_SMALL + ${random.between(0, 7)}`,
    // With a second user, it cannot become a local of the top-level code.
    `func ${prefix}_tell(int n) returns void {\nif n > 0 { ${prefix}_tell(n - 1) }\nshow(keep(${prefix}_LARGE))\n}`,
  ];
  return { functions: functions.join("\n"), body: `${prefix}_tell(keep(1))` };
}
