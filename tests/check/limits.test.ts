import { expect, test } from "vitest";
import { diagnosticsOf, times } from "./support.ts";

const variants = `enum E { ${times(1_000, (i) => `V${i}(int)`, ", ")} }`;

test.each([
  ["a literal of 100,000 elements", `auto items = [${times(100_000, String, ", ")}]`],
  ["a match over 1,000 variants", `${variants}\nmatch V0(1) { ${times(1_000, (i) => `V${i}(_) { }`)} }`],
  [
    "1,000 pairs of variants",
    `${variants}\nmatch (V0(1), V1(1)) { ${times(1_000, (i) => `(V${i}, V${i}) { }`)} _ { } }`,
  ],
  ["1,000 guards", `match 1 { ${times(1_000, (i) => `n if n == ${i} { }`)} _ { } }`],
])("%s checks", async (_, source) => {
  expect(await diagnosticsOf(source)).toEqual([]);
});

test("a match whose tree would be exponential is refused", async () => {
  const arm = (i: number) => `V(${times(60, (at) => (at % 30 === i ? "true" : "_"), ", ")}) { }`;
  const source = `enum E { V(${times(60, () => "bool", ", ")}) }
    func f(E e) returns void { match e { ${times(30, arm)} _ { } } }`;
  expect(await diagnosticsOf(source)).toEqual(["2 E0910"]);
});

test.each([
  ["variables", `auto a0 = 1  ${times(60, (i) => `auto a${i + 1} = (a${i}, a${i})`)}`],
  [
    "later statements",
    `${times(61, (i) => `auto a${i} = none`)} ${times(60, (i) => `a${i} = some((a${i + 1}, a${i + 1}))`)}`,
  ],
  [
    "generic calls",
    `${times(60, (i) => `func f${i}<T>(T a) returns void { f${i + 1}((a, a)) }`)} func f60<T>(T a) returns void { }`,
  ],
])("a type that doubles through %s is refused once", async (_, source) => {
  expect(await diagnosticsOf(source)).toEqual(["1 E0911"]);
});
