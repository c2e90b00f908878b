import { expect, test } from "vitest";
import { series } from "../support/series.ts";
import { diagnosticsOf } from "./support.ts";

const variants = `enum E { ${series(1_000, (i) => `V${i}(int)`, ", ")} }`;

test.each([
  ["a literal of 100,000 elements", `auto items = [${series(100_000, String, ", ")}]`],
  ["a match over 1,000 variants", `${variants}\nmatch V0(1) { ${series(1_000, (i) => `V${i}(_) { }`)} }`],
  [
    "1,000 pairs of variants",
    `${variants}\nmatch (V0(1), V1(1)) { ${series(1_000, (i) => `(V${i}, V${i}) { }`)} _ { } }`,
  ],
  ["1,000 guards", `match 1 { ${series(1_000, (i) => `n if n == ${i} { }`)} _ { } }`],
])("%s checks", async (_, source) => {
  expect(await diagnosticsOf(source)).toEqual([]);
});

test("a match whose tree would be exponential is refused", async () => {
  const arm = (i: number) => `V(${series(60, (at) => (at % 30 === i ? "true" : "_"), ", ")}) { }`;
  const source = `enum E { V(${series(60, () => "bool", ", ")}) }
    func f(E e) returns void { match e { ${series(30, arm)} _ { } } }`;
  expect(await diagnosticsOf(source)).toEqual(["2 E0910"]);
});

test.each([
  ["variables", `auto a0 = 1  ${series(60, (i) => `auto a${i + 1} = (a${i}, a${i})`)}`],
  [
    "later statements",
    `${series(61, (i) => `auto a${i} = none`)} ${series(60, (i) => `a${i} = some((a${i + 1}, a${i + 1}))`)}`,
  ],
  [
    "generic calls",
    `${series(60, (i) => `func f${i}<T>(T a) returns void { f${i + 1}((a, a)) }`)} func f60<T>(T a) returns void { }`,
  ],
])("a type that doubles through %s is refused once", async (_, source) => {
  expect(await diagnosticsOf(source)).toEqual(["1 E0911"]);
});
